import { type Code, identifier, join, js, type Literal } from '../fragments/code.ts';
import { comment, Emitter, type KernelName, render, type Surroundings } from '../fragments/emitter.ts';
import type { BlockShape } from '../runtime/columns/output.ts';
import type { Link, LinkTarget, ModuleText, PipelineInput, PipelineSpec, TableOutput } from './program.ts';
import type { GeneratorOptions, Techniques } from './techniques.ts';

/** The text of a function that takes the lane first. */
function functionText(name: Code, parameters: Code, g: Emitter, annotated = false): string {
  const lines: string[] = [];
  render(g.prologue, '  ', lines, annotated);
  render(g.body, '  ', lines, annotated);
  if (lines.some((line) => line.includes('bound['))) lines.unshift('  const { bound } = lane;');
  return [js`function ${name}(${parameters}) {`.text, ...lines, '}'].join('\n');
}

/** A pipeline under construction: its row loop, its other functions, and what its lanes hold. */
export class Pipeline implements Surroundings {
  readonly index: number;
  readonly input: PipelineInput;
  /** Writes `rows(lane, morsel, from, to)`. */
  readonly g = new Emitter(this);
  readonly steps: string[] = [];
  /** Whether the order of its rows has a meaning. */
  ordered: boolean;
  serial = false;
  local = false;
  rounds = false;
  expands = false;
  deferred: number[] | undefined;
  output: BlockShape | undefined;
  /** The function that is its `load`. */
  load: Code | undefined;
  readonly #module: ModuleBuilder;
  readonly #bound: unknown[] = [];
  readonly #links: Link[] = [];
  readonly #kept: Code[] = [];
  readonly #functions: string[] = [];
  readonly #epilogue: Code[] = [];
  readonly #closing = new Emitter(this);
  readonly #tables: Code[] = [];

  constructor(module: ModuleBuilder, index: number, input: PipelineInput, ordered: boolean) {
    this.#module = module;
    this.index = index;
    this.input = input;
    this.ordered = ordered;
  }

  get techniques(): Techniques {
    return this.#module.options.techniques;
  }

  /** Records a step whose code comes next. */
  begin(step: string): void {
    this.steps.push(step);
    this.g.note(step);
  }

  nextNumber(): number {
    return this.#module.names++;
  }

  useKernel(name: KernelName): void {
    this.#module.kernels.add(name);
  }

  bind(value: unknown): Code {
    return js`bound[${this.#bound.push(value) - 1}]`;
  }

  link(target: LinkTarget): Code {
    if ('signature' in target && target.signature.hosted?.local) this.local = true;
    this.#links.push({ ...target, index: this.#bound.length });
    return this.bind(undefined);
  }

  keep(name: Code, initial: Code): Code {
    this.#kept.push(js`${name}: ${initial}`);
    return js`lane.${name}`;
  }

  /** Adds a statement after the row loop. */
  afterRows(statement: Code): void {
    this.#epilogue.push(statement);
  }

  /** Defines a function whose first parameter is the lane, and returns its name. */
  define<Text extends string>(hint: Literal<Text>, parameters: Code, emit: (g: Emitter) => void): Code {
    const g = new Emitter(this);
    const name = g.name<Text>(hint);
    emit(g);
    this.#functions.push(functionText(name, js`lane, ${parameters}`, g));
    return name;
  }

  /** Adds to what a lane leaves when it closes. `emit` returns an expression for a list of runs. */
  leave(emit: (g: Emitter) => Code): TableOutput {
    return { pipeline: this.index, table: this.#tables.push(emit(this.#closing)) - 1 };
  }

  finish(): { readonly spec: PipelineSpec; readonly text: string; readonly entry: Code } {
    const [open, rows, close] = [
      identifier('open', this.index),
      identifier('rows', this.index),
      identifier('close', this.index),
    ];
    for (const statement of this.#epilogue) this.g.line(statement);
    this.#closing.line(js`return [${join(this.#tables)}];`);
    const fields = ['bound', 'output', ...this.#kept.map(({ text }) => text)].map((field) => `    ${field},`);
    const text = [
      [js`function ${open}(bound, memory, output) {`.text, '  return {', ...fields, '  };', '}'].join('\n'),
      ...this.#functions,
      functionText(rows, js`lane, morsel, from, to`, this.g, this.#module.options.annotated),
      functionText(close, js`lane`, this.#closing),
    ].join('\n\n');
    const load = this.load ? js` load: ${this.load},` : js``;
    const { index, steps, input, serial, local, rounds, expands, deferred, output } = this;
    return {
      spec: {
        index,
        steps,
        input,
        bound: this.#bound,
        links: this.#links,
        serial,
        local: local || undefined,
        rounds,
        expands,
        deferred,
        output,
      },
      text,
      entry: js`{ open: ${open},${load} rows: ${rows}, close: ${close} }`,
    };
  }
}

export class ModuleBuilder {
  names = 0;
  readonly kernels = new Set<KernelName>();
  readonly options: GeneratorOptions;
  readonly #pipelines: Pipeline[] = [];

  constructor(options: GeneratorOptions) {
    this.options = options;
  }

  addPipeline(input: PipelineInput, ordered: boolean): Pipeline {
    const pipeline = new Pipeline(this, this.#pipelines.length, input, ordered);
    this.#pipelines.push(pipeline);
    return pipeline;
  }

  finish(): { readonly module: ModuleText; readonly pipelines: PipelineSpec[] } {
    const finished = this.#pipelines.map((pipeline) => pipeline.finish());
    const list = ['const pipelines = [', ...finished.map(({ entry }) => `  ${entry.text},`), '];'].join('\n');
    const heading = ({ index, steps }: PipelineSpec) =>
      [`Pipeline ${index}`, ...(this.options.annotated ? steps.map((step) => `  ${step}`) : [])]
        .map(comment)
        .join('\n');
    const body = [...finished.map(({ spec, text }) => `${heading(spec)}\n\n${text}`), list].join('\n\n');
    return { module: { kernels: [...this.kernels].sort(), body }, pipelines: finished.map(({ spec }) => spec) };
  }
}

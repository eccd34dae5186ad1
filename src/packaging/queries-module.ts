/** The JavaScript of an artefact before it is bundled: each query's pipelines, and the data that says how to run them. */

import type { Link, ModuleText, PipelineSpec, Schedule, Stream } from '../codegen/program.ts';
import { type Code, identifier, join, js } from '../fragments/code.ts';
import type { KernelName } from '../fragments/emitter.ts';
import { acceptorRecipe } from '../runtime/javascript/recipes.ts';
import type { Field } from '../runtime/types/data-type.ts';
import type { Manifest, Plan, Source } from '../standalone/artefact.ts';
import type { Extras } from '../standalone/run.ts';
import { buildersCode, loaderCode, recipeCode, rowsCode } from './edges.ts';
import { Literals, memberOf } from './literals.ts';

export interface PlannedProgram extends Schedule<Source> {
  readonly module: ModuleText;
  /** Whether its sorts have ranks. */
  readonly ranks?: boolean;
}

export interface PlannedQuery extends Manifest<Plan<PlannedProgram>> {
  /** For each of `tables`, all the columns that it was declared with. */
  readonly declared: readonly (readonly Field[])[];
  /** Each use of a parameter, those that the plan has no need of too. */
  readonly parameterFields: readonly Field[];
}

const IMPORTS = `import * as builders from 'millrace:runtime/columns/builder.js';
import * as readers from 'millrace:runtime/columns/reader.js';
import * as parts from 'millrace:runtime/javascript/parts.js';
import * as kernels from 'millrace:runtime/kernels/index.js';
import * as extras from 'millrace:standalone/extras.js';
import { queryFunction } from 'millrace:standalone/query.js';
import * as lone from 'millrace:standalone/kernels.js';`;

/** Types, layouts and settings are named to save room. Join tables and dictionaries must be, since they go by identity. */
const SHARED_KEYS = ['leastBuckets', 'entries', 'layouts', 'settings', 'array'];
const shares = (value: object): boolean =>
  ('kind' in value && 'name' in value) || (!Array.isArray(value) && SHARED_KEYS.some((key) => key in value));

export const linksOf = ({ plan }: PlannedQuery): Link[] =>
  plan.programs.flatMap(({ pipelines }) => pipelines.flatMap(({ links }) => links));

function streamsIn(stream: Stream): Stream[] {
  const inputs = stream.kind === 'pipeline' ? [] : stream.kind === 'concatenation' ? stream.inputs : [stream.input];
  return [stream, ...inputs.flatMap(streamsIn)];
}

function extrasOf(query: PlannedQuery): (keyof Extras)[] {
  const { programs, late } = query.plan;
  const inputs = programs.flatMap(({ pipelines }) => pipelines.map(({ input }) => input));
  const scans = inputs.flatMap((input) => (input.kind === 'scan' ? input.scan : []));
  const roots = [
    ...programs.map(({ result }) => result),
    ...inputs.flatMap((input) => ('stream' in input ? input.stream : [])),
  ];
  const kinds = new Set([...roots.flatMap(streamsIn), ...linksOf(query), ...inputs].map(({ kind }) => kind));
  const needs: Record<keyof Extras, boolean> = {
    conformed: kinds.has('concatenation'),
    indexed: kinds.has('join') || kinds.has('stored'),
    linkAggregate: kinds.has('aggregate'),
    linkFunction: kinds.has('function') || kinds.has('routine'),
    readInput: scans.some(({ kind }) => kind === 'input'),
    readOwn: scans.some(({ kind }) => kind !== 'input'),
    sliced: kinds.has('slice'),
    subqueryValue: late.some(({ kind }) => kind !== 'parameter'),
  };
  return (Object.keys(needs) as (keyof Extras)[]).filter((name) => needs[name]);
}

const LONE_KERNELS: readonly KernelName[] = ['mergePartitions', 'PartialTable', 'SortedMerge', 'Sorter'];

function kernelsOf({ module, ranks }: PlannedProgram): Record<string, Code> {
  const kernelOf = (name: KernelName) =>
    name === 'Sorter' && ranks
      ? js`lone.DistributingSorter`
      : memberOf(LONE_KERNELS.includes(name) ? js`lone` : js`kernels`, name);
  return Object.fromEntries(module.kernels.map((name) => [name, kernelOf(name)]));
}

class ModuleWriter {
  readonly #literals = new Literals(shares);
  readonly #functions: string[] = [];

  #pipeline(spec: PipelineSpec<Source>, { declared, plan }: PlannedQuery): object {
    const { input, output } = spec;
    const scan = input.kind === 'scan' && input.scan.kind === 'input' ? input.scan : undefined;
    const fields = scan?.columns.flatMap((column) => declared[scan.table].filter(({ name }) => name === column.name));
    return {
      ...spec,
      steps: [],
      loader: fields && loaderCode(fields, spec.deferred ?? [], plan.timeZone, this.#literals),
      builders: output && buildersCode(output, this.#literals),
    };
  }

  #program(program: PlannedProgram, query: PlannedQuery): object {
    const { module, pipelines, result } = program;
    const code = identifier('program', this.#functions.length);
    const body = module.body.replace(/^(?=.)/gm, '  ');
    this.#functions.push(`function ${code.text}({ ${module.kernels.join(', ')} }) {\n${body}\n  return pipelines;\n}`);
    const written = pipelines.map((spec) => this.#pipeline(spec, query));
    return { code, kernels: kernelsOf(program), pipelines: written, result };
  }

  query(query: PlannedQuery, index: number): string {
    const literals = this.#literals;
    const { declared, parameterFields, plan, source, ...manifest } = query;
    const acceptors = plan.late.map(({ kind, type }) =>
      kind === 'parameter' ? recipeCode(acceptorRecipe(type, plan.timeZone), literals) : js`undefined`,
    );
    const written = literals.of({
      ...manifest,
      source: { ...source, statements: literals.named(literals.of(source.statements)) },
      plan: {
        ...plan,
        programs: plan.programs.map((program) => this.#program(program, query)),
        acceptors: js`() => [${join(acceptors)}]`,
        addRows: rowsCode(plan.fields, plan.programs[0].result.shape.layouts, query.int64, literals),
      },
    });
    const extras = literals.of(Object.fromEntries(extrasOf(query).map((name) => [name, memberOf(js`extras`, name)])));
    return js`export const query${index} = /* @__PURE__ */ queryFunction(${written}, ${extras});`.text;
  }

  finish(queries: readonly string[]): string {
    const shared = join(this.#literals.declarations, js`\n`).text;
    return `${[IMPORTS, ...this.#functions, shared, ...queries].join('\n\n')}\n`;
  }
}

/** Exports the function of each query, as `query0` and so on. */
export function queriesModule(queries: readonly PlannedQuery[]): string {
  const writer = new ModuleWriter();
  return writer.finish(queries.map((query, i) => writer.query(query, i)));
}

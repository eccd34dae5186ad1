/** An aggregate over frames, at a cost for each row that does not grow with the frame unless the state does. */
import type { WindowCall } from '../../compiler/plan/window.ts';
import { type Code, join, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asBoxed, fromBoxed } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { type Place, placeAt, RecordLayout, recordArrays } from '../../fragments/record.ts';
import type { InlineAggregate } from '../../functions/aggregate-definition.ts';
import type { ResolvedAggregate } from '../../functions/resolve-aggregate.ts';
import type { Standing } from '../../functions/windows/definition.ts';
import { SHORT_FRAME } from '../../runtime/kernels/frames.ts';
import type { Pipeline } from '../module.ts';
import type { Partition } from './walk.ts';

type Result = (at: Standing<Code>) => Operand;
type Arguments = (row: Code) => Operand[];

/** The records of inline states: the running one, one to combine others in, then the suffixes, the shortest first. */
const [RUNNING, COMBINED, SUFFIXES] = [0, 1, 2];

class States {
  readonly #g: Emitter;
  readonly #stride: number;
  readonly #arrays;

  constructor(g: Emitter, { stride }: RecordLayout) {
    this.#g = g;
    this.#stride = stride;
    this.#arrays = recordArrays(
      g,
      g.keep('states', () => js`new ${g.kernel('Records')}(memory, ${stride})`),
    );
  }

  /** Forgets every state, and makes room for so many suffixes. */
  restart(suffixes?: Code): void {
    const { owner, words, doubles } = this.#arrays;
    this.#g.line(js`${owner}.reset();`);
    if (suffixes) {
      this.#g.line(js`${owner}.reserve(${SUFFIXES} + ${suffixes});`);
      this.#g.line(js`${words} = ${owner}.words;`);
      this.#g.line(js`${doubles} = ${owner}.doubles;`);
    }
    this.emptied(js`${RUNNING}`);
  }

  at(index: Code): Place {
    return placeAt(this.#arrays, this.#baseOf(index));
  }

  emptied(index: Code): Place {
    const base = this.#baseOf(index);
    this.#g.for(base, js`${base} + ${this.#stride}`, (i) => this.#g.line(js`${this.#arrays.words}[${i}] = 0;`));
    return placeAt(this.#arrays, base);
  }

  #baseOf(index: Code): Code {
    return this.#g.const('base', js`(${index}) * ${this.#stride}`);
  }
}

/** For frames that all start with the partition. `add` emits the adding of a row to the state. */
function running(g: Emitter, state: InlineAggregate, states: States, add: (place: Place, row: Code) => void): Result {
  const added = g.let('added', js`0`);
  states.restart();
  const place = states.at(js`${RUNNING}`);
  return ({ frameEnd }) => {
    g.block(js`for (; ${added} < ${frameEnd}; ${added}++)`, () => add(place, added));
    return state.result(g, place);
  };
}

/**
 * The two-stack method. Each row before `split` has the state of the rows from it up to there, and a running
 * state has those from there on. When the frame starts past `split`, its rows become the suffixes: so each does once.
 */
function sliding(g: Emitter, state: InlineAggregate, states: States, argsAt: Arguments, rounds: boolean): Result {
  const [split, added] = [g.let('split', js`0`), g.let('added', js`0`)];
  const suffix = (row: Code) => js`${SUFFIXES - 1} + ${split} - ${row}`;
  states.restart();
  return ({ frameFirst, frameEnd }) => {
    g.if(js`${frameFirst} > ${split}`, () => {
      const afresh = js`${frameEnd} - ${frameFirst} <= ${SHORT_FRAME} ? ${frameFirst} : ${frameEnd}`;
      g.line(js`${split} = ${added} = ${rounds ? afresh : frameEnd};`);
      states.restart(js`${split} - ${frameFirst}`);
      const row = g.name('row');
      g.block(js`for (let ${row} = ${split} - 1; ${row} >= ${frameFirst}; ${row}--)`, () => {
        const place = states.emptied(suffix(row));
        state.add(g, place, argsAt(row));
        g.if(js`${row} + 1 < ${split}`, () => state.merge(g, place, states.at(js`${suffix(row)} - 1`)));
      });
    });
    const back = states.at(js`${RUNNING}`);
    g.block(js`for (; ${added} < ${frameEnd}; ${added}++)`, () => state.add(g, back, argsAt(added)));
    g.if(js`${frameFirst} < ${split}`, () => {
      const combined = states.emptied(js`${COMBINED}`);
      state.merge(g, combined, states.at(suffix(frameFirst)));
      state.merge(g, combined, back);
    });
    return state.result(g, states.at(js`${frameFirst} < ${split} ? ${COMBINED} : ${RUNNING}`));
  };
}

/** For an aggregate that has no inline form. */
function withObjects(
  pipeline: Pipeline,
  { g, size }: Partition,
  { signature, binding }: ResolvedAggregate,
  argsAt: Arguments,
): Result {
  const frames = g.keep(
    'frames',
    () => js`new ${g.kernel('FrameAggregator')}(${pipeline.link({ kind: 'aggregate', signature })})`,
  );
  const rows = g.const('rows', js`${frames}.open()`);
  g.for(js`0`, size, (row) => g.line(js`${rows}.push([${join(argsAt(row).map((arg) => asBoxed(g, arg)))}]);`));
  return ({ frameFirst, frameEnd }) => fromBoxed(g, binding.type, js`${frames}.resultOf(${frameFirst}, ${frameEnd})`);
}

/** Emits what is needed at the start of a partition, and gives what emits the result for a frame. */
export function openAggregate(
  pipeline: Pipeline,
  partition: Partition,
  aggregate: ResolvedAggregate,
  call: WindowCall,
  maxRows: number,
): Result {
  const { g, read } = partition;
  const { binding } = aggregate;
  const argsAt: Arguments = (row) => call.args.map((arg) => read(arg, row));
  const slides = call.frame.start > -Infinity;
  const overDistinct = slides ? undefined : binding.overDistinct;

  // A state is planned from the forms of its arguments, which are read for that in a scope that is never placed.
  const layout = new RecordLayout();
  const state = g.within(g.branch(), () => {
    const [plan, args] = [{ g, layout, maxRows }, argsAt(js`0`)];
    return overDistinct
      ? overDistinct.inner.inline?.(plan, overDistinct.select(g, args).args)
      : binding.inline?.(plan, args);
  });
  if (!state) return withObjects(pipeline, partition, aggregate, argsAt);
  const states = new States(g, layout);
  if (slides) return sliding(g, state, states, argsAt, Boolean(binding.rounds));
  if (!overDistinct) return running(g, state, states, (place, row) => state.add(g, place, argsAt(row)));

  const seen = g.const('seen', js`new Set()`);
  return running(g, state, states, (place, row) => {
    const { when, args } = overDistinct.select(g, argsAt(row));
    g.if(when, () => {
      const values = args.map((arg) => asBoxed(g, arg));
      const key = js`${g.kernel('identityKey')}(${values.length === 1 ? values[0] : js`[${join(values)}]`})`;
      g.if(js`${seen}.size < ${seen}.add(${key}).size`, () => state.add(g, place, args));
    });
  });
}

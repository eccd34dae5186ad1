/** One call into generated code cannot be interrupted, so loops that may run for long look up from their work. */
import { type Code, js } from '../fragments/code.ts';
import type { Emitter } from '../fragments/emitter.ts';
import { BATCH_ROWS } from '../runtime/pipeline.ts';

/** Emits a test that holds once for every batch's worth of times that it is reached in one call. */
export function oncePerBatch(g: Emitter): Code {
  const rounds = g.within(g.prologue, () => g.let('rounds', js`0`));
  return js`(${rounds} = (${rounds} + 1) & ${BATCH_ROWS - 1}) === 0`;
}

/** For the top of a loop that makes many rows of one. It throws if the lane should stop. */
export function emitPoll(g: Emitter): void {
  const workspace = g.keep('workspace', () => js`memory`);
  g.line(js`if (${oncePerBatch(g)}) ${workspace}.poll();`);
}

/** A loop that polls between stretches of its rounds. Even a rare call inside a tight loop slows it by half. */
export function emitPolledLoop(g: Emitter, from: Code, to: Code, emit: (index: Code) => void): void {
  const workspace = g.keep('workspace', () => js`memory`);
  const budget = g.within(g.prologue, () => g.let('budget', js`${BATCH_ROWS}`));
  const index = g.name('i');
  g.block(js`for (let ${index} = ${from}; ${index} < ${to}; )`, () => {
    g.if(js`${budget} === 0`, () => {
      g.line(js`${budget} = ${BATCH_ROWS};`);
      g.line(js`${workspace}.poll();`);
    });
    const stop = g.const('stop', js`Math.min(${to}, ${index} + ${budget})`);
    g.line(js`${budget} -= ${stop} - ${index};`);
    g.block(js`for (; ${index} < ${stop}; ${index}++)`, () => emit(index));
  });
}

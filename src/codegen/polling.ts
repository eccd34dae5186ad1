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

import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { placeAt, type RecordLayout, recordArrays } from '../../fragments/record.ts';
import type { GroupStates } from './grouping.ts';

/** Packs a table's object states, so that another thread can read them. */
export function emitFreeze(g: Emitter, table: Code, layout: RecordLayout, { freeze }: GroupStates): void {
  if (!freeze) return;
  const arrays = recordArrays(g, table);
  g.for(js`0`, js`${table}.count`, (i) => freeze(g, placeAt(arrays, g.const('base', js`${i} * ${layout.stride}`))));
}

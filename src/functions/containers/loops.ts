/** Loops over the elements of one row's arrays. */
import { all, type Code, js, TRUE } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import type { Operand } from '../../fragments/operand.ts';
import { type Place, RecordLayout } from '../../fragments/record.ts';
import type { Range } from '../../runtime/types/integers.ts';
import type { AggregateBinding } from '../aggregate-definition.ts';

/** Offsets are 32-bit integers, so this holds any position or length. */
export const POSITIONS: Range = { min: 0, max: 0x7fffffff };

interface Stretch {
  readonly start: Code;
  readonly end: Code;
}

/** The position of the first or last element that passes, or -1. */
export function emitSearch(
  g: Emitter,
  { start, end }: Stretch,
  which: 'first' | 'first, testing all' | 'last',
  test: (position: Code) => Code,
): Code {
  const found = g.let('found', js`-1`);
  g.for(start, end, (at) => {
    const passes = all([test(at), which === 'first, testing all' ? js`${found} < 0` : TRUE]);
    g.if(passes, () => g.line(which === 'first' ? js`${found} = ${at}; break;` : js`${found} = ${at};`));
  });
  return found;
}

export function emitCount(g: Emitter, { start, end }: Stretch, test: (position: Code) => Code): Code {
  const count = g.let('count', js`0`);
  g.for(start, end, (at) => g.line(js`${count} += +(${test(at)});`));
  return count;
}

/** Declares a variable for each field, set to zero; undefined if the record needs a heap for strings. */
export function localPlace(g: Emitter, layout: RecordLayout): Place | undefined {
  if (layout.strings.length > 0) return undefined;
  const variables = new Map(layout.fields.map(({ offset }) => [offset, g.let('state', js`0`)]));
  return { owner: js`undefined`, at: ({ offset }) => variables.get(offset) as Code };
}

export const loopHead = (at: Code, start: Code, end: Code): Code =>
  js`for (let ${at} = ${start}; ${at} < ${end}; ${at}++) {`;

/** The aggregate of the values at each position, if it has an inline form. It must not be bound as `ungrouped`. */
export function emitReduction(
  g: Emitter,
  binding: AggregateBinding,
  { start, end }: Stretch,
  valuesAt: (position: Code) => readonly Operand[],
): Operand | undefined {
  const [layout, body, at] = [new RecordLayout(), g.branch(), g.name('i')];
  const values = g.within(body, () => valuesAt(at));
  const state = g.within(body, () => binding.inline?.({ g, layout, maxRows: POSITIONS.max }, values));
  const place = state && localPlace(g, layout);
  if (!state || !place) return undefined;
  g.within(body, () => state.add(g, place, values));
  g.nest([loopHead(at, start, end), body]);
  return state.result(g, place);
}

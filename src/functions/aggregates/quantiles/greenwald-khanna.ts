/** Greenwald and Khanna's summary: some of the values, each with bounds on its rank. */
import { compareValues, defaultValue } from '../../../runtime/types/value.ts';
import type { Numeric } from '../../arithmetic/numeric.ts';
import { NUMBERS_AND_TIMES } from '../argument-kinds.ts';
import { integerParameter } from '../parameter-values.ts';
import { type Method, summary } from './method.ts';

const MOST_WAITING = 50_000;
const MOST_UNCOMPRESSED = 10_000;

/** The least rank of a value is `gap` more than that of the one before, and its greatest is `doubt` more again. */
type Entry = readonly [value: Numeric, gap: number, doubt: number];

/** `count` values are summed up in the entries, which are never changed in place. */
type Sketch = { readonly entries: readonly Entry[]; readonly count: number; readonly waiting: Numeric[] };

function withWaiting({ entries, count, waiting }: Sketch, error: number): Sketch {
  const merged: Entry[] = [];
  let next = 0;
  for (const [i, value] of waiting.toSorted(compareValues).entries()) {
    while (next < entries.length && entries[next][0] <= value) merged.push(entries[next++]);
    const isEnd = merged.length === 0 || (next === entries.length && i === waiting.length - 1);
    merged.push([value, 1, isEnd ? 0 : Math.floor(2 * error * (count + i + 1))]);
  }
  return { entries: merged.concat(entries.slice(next)), count: count + waiting.length, waiting: [] };
}

/** Drops each entry whose gap the next can take on within the error. The two ends stay. */
function compressed({ entries, count }: Sketch, error: number): Sketch {
  const kept = entries.slice(-1);
  for (let i = entries.length - 2; i >= 0; i--) {
    const [value, gap, doubt] = kept[kept.length - 1];
    const joined = gap + entries[i][1];
    if (i > 0 && joined + doubt < 2 * error * count) kept[kept.length - 1] = [value, joined, doubt];
    else kept.push(entries[i]);
  }
  return { entries: kept.reverse(), count, waiting: [] };
}

const settled = (sketch: Sketch, error: number): Sketch =>
  sketch.waiting.length === 0 ? sketch : compressed(withWaiting(sketch, error), error);

/** An entry that falls among the other side's entries takes on that side's doubt. */
function union(a: Sketch, b: Sketch, error: number): Sketch {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const entries: Entry[] = [];
  let [i, j] = [0, 0];
  while (i < a.entries.length && j < b.entries.length) {
    const fromFirst = a.entries[i][0] < b.entries[j][0];
    const added = (fromFirst ? j : i) > 0 ? Math.floor(2 * error * (fromFirst ? b : a).count) : 0;
    const [value, gap, doubt] = fromFirst ? a.entries[i++] : b.entries[j++];
    entries.push([value, gap, doubt + added]);
  }
  const all = entries.concat(a.entries.slice(i), b.entries.slice(j));
  return compressed({ entries: all, count: a.count + b.count, waiting: [] }, error);
}

function quantileOf({ entries, count }: Sketch, error: number, level: number): Numeric {
  const [last] = entries[entries.length - 1];
  if (level <= error) return entries[0][0];
  if (level >= 1 - error) return last;
  const slack = Math.floor(entries.reduce((most, [, gap, doubt]) => Math.max(most, gap + doubt), 0) / 2);
  const rank = Math.ceil(level * count);
  let least = 0;
  for (const [value, gap, doubt] of entries) {
    least += gap;
    if (least + doubt - slack <= rank && rank <= least + slack) return value;
  }
  return last;
}

export const GREENWALD_KHANNA: Method = {
  suffix: 'GK',
  how: 'whose rank is off by at most the count of values over the first parameter',
  takes: [NUMBERS_AND_TIMES],
  accuracy: '100',
  answers: ['4', '25'],
  bind([{ type }], context, parameters) {
    const error = 1 / integerParameter(context, parameters, 0);
    return summary<Sketch>({
      type,
      rounds: true,
      create: () => ({ entries: [], count: 0, waiting: [] }),
      add(sketch, [value]) {
        if (Number.isNaN(value) || sketch.waiting.push(value as Numeric) < MOST_WAITING) return sketch;
        const grown = withWaiting(sketch, error);
        return grown.entries.length < MOST_UNCOMPRESSED ? grown : compressed(grown, error);
      },
      merge: (sketch, other) => union(settled(sketch, error), settled(other, error), error),
      reader(sketch) {
        const whole = settled(sketch, error);
        return (level) => (whole.count === 0 ? defaultValue(type) : quantileOf(whole, error, level));
      },
    });
  },
};

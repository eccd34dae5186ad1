/** Quantiles of durations in milliseconds: exact while they are few, then from a histogram of fixed size. */
import { pooled } from '../../../runtime/array-pool.ts';
import { FLOAT32 } from '../../../runtime/types/data-type.ts';
import { NATIVE_NUMBERS_AND_TIMES, UNSIGNED } from '../argument-kinds.ts';
import { append, emptyList } from '../double-list.ts';
import { fed, stored } from '../feeding.ts';
import { WANG_MIXER } from '../mixers.ts';
import { type Method, type Summary, summary } from './method.ts';
import { rankAt, select } from './select.ts';

/** Shorter durations have a bin each, and longer ones share a bin with COARSE others. */
const FINE = 1024;
const COARSE = 16;
/** Any longer duration counts as this one, in the last bin. */
const LONGEST = 30_000;
const BINS = FINE + (LONGEST - FINE) / COARSE + 1;

const MOST_LISTED = 5672;
const MOST_LISTED_BY_WEIGHT = 31;

/** A DoubleList of durations; or HISTOGRAM in place of the count, and then the weight in each bin. */
type Timings = Float64Array;
const HISTOGRAM = -1;

const isDuration = (value: number): boolean => value >= 0 && value <= 2 ** 63;
const durationOf = (value: number): number => (value < LONGEST ? value | 0 : LONGEST);

/** Counts from 1. A mask takes the place of a branch on the value, which would be hard to predict. */
function binOf(duration: number): number {
  const past = (duration - FINE) & ~((duration - FINE) >> 31);
  return 1 + duration - past + (past >> 4);
}

function asHistogram(timings: Timings): Timings {
  if (timings[0] === HISTOGRAM) return timings;
  const bins = pooled(Float64Array, 1 + BINS);
  bins[0] = HISTOGRAM;
  for (let i = 1; i <= timings[0]; i++) bins[binOf(timings[i])]++;
  return bins;
}

function take(timings: Timings, value: number): Timings {
  if (!isDuration(value)) return timings;
  if (timings[0] === HISTOGRAM) {
    timings[binOf(durationOf(value))]++;
    return timings;
  }
  const list = append(timings, durationOf(value));
  return list[0] > MOST_LISTED ? asHistogram(list) : list;
}

function takeWeighted(timings: Timings, value: number, weight: number): Timings {
  if (!isDuration(value)) return timings;
  if (timings[0] !== HISTOGRAM && weight < MOST_LISTED_BY_WEIGHT && timings[0] + weight <= MOST_LISTED_BY_WEIGHT) {
    let list = timings;
    for (let i = 0; i < weight; i++) list = append(list, durationOf(value));
    return list;
  }
  const bins = asHistogram(timings);
  bins[binOf(durationOf(value))] += weight;
  return bins;
}

/** ClickHouse shifts a coarse bin's value by its hash, so that results do not all look round. */
function valueOfBin(bin: number): number {
  if (bin < FINE) return bin;
  const coarse = bin - FINE;
  return bin === BINS - 1
    ? LONGEST
    : FINE + coarse * COARSE + ((WANG_MIXER.mix(coarse, 0)[0] >>> 0) % COARSE) - COARSE / 2;
}

function quantileOf(timings: Timings, level: number): number {
  const count = timings[0];
  if (count === 0) return Number.NaN;
  if (count !== HISTOGRAM) return select(timings, 1, count, rankAt(level, count) + 1);
  let total = 0;
  for (let bin = 1; bin <= BINS; bin++) total += timings[bin];
  const wanted = Math.max(1, Math.ceil(total * level));
  for (let bin = 0, reached = 0; bin < BINS; bin++) {
    reached += timings[bin + 1];
    if (reached >= wanted) return valueOfBin(bin);
  }
  return Number.NaN;
}

function timing(isWeighted: boolean): Summary {
  const step = isWeighted ? takeWeighted : take;
  return summary<Timings>({
    type: FLOAT32,
    create: emptyList,
    ...(isWeighted
      ? fed<Timings>([stored(0), stored(1)], (timings, row) => takeWeighted(timings, row[0], row[1]))
      : fed<Timings>([stored(0)], (timings, row) => take(timings, row[0]))),
    merge(timings, other) {
      let merged = other[0] === HISTOGRAM ? asHistogram(timings) : timings;
      if (other[0] === HISTOGRAM) for (let bin = 1; bin <= BINS; bin++) merged[bin] += other[bin];
      else for (let i = 1; i <= other[0]; i++) merged = step(merged, other[i], 1);
      return merged;
    },
    reader: (timings) => (level) => quantileOf(timings, level),
  });
}

export const TIMING_METHODS: readonly Method[] = [
  {
    suffix: 'Timing',
    how: 'of whole milliseconds up to 30,000; among over 5,672 values, those from 1,024 on are within about 16',
    takes: [NATIVE_NUMBERS_AND_TIMES],
    answers: ['4', '25'],
    bind: () => timing(false),
  },
  {
    suffix: 'TimingWeighted',
    how: 'as quantileTiming finds it, where the second argument says how many times a value counts',
    takes: [NATIVE_NUMBERS_AND_TIMES, UNSIGNED],
    answers: ['9', '36'],
    bind: () => timing(true),
  },
];

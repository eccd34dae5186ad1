/** Quantiles of a sample of bounded size, which holds every value until it is full. */
import { FLOAT64 } from '../../../runtime/types/data-type.ts';
import { NATIVE_NUMBERS_AND_TIMES, NUMBERS_AND_TIMES, UNSIGNED } from '../argument-kinds.ts';
import { append, appendPair, copyOf, type DoubleList, emptyList, fieldsOf, truncate } from '../double-list.ts';
import { fed, stored, words } from '../feeding.ts';
import { MURMUR_MIXER } from '../mixers.ts';
import { goesToOther, placeFor } from '../reservoir.ts';
import { estimateType, fromDouble, type Method, summary } from './method.ts';
import { interpolated } from './select.ts';

const SAMPLE_SIZE = 8192;

/** A DoubleList whose count goes on past SAMPLE_SIZE, while its items stop there. */
type Reservoir = Float64Array;

function take(sample: Reservoir, value: number): Reservoir {
  if (Number.isNaN(value)) return sample;
  if (sample[0] < SAMPLE_SIZE) return append(sample, value);
  const place = placeFor(++sample[0]);
  if (place < SAMPLE_SIZE) sample[place + 1] = value;
  return sample;
}

function mergeReservoirs(sample: Reservoir, other: Reservoir): Reservoir {
  if (other[0] <= SAMPLE_SIZE) {
    let merged = sample;
    for (let i = 1; i <= other[0]; i++) merged = take(merged, other[i]);
    return merged;
  }
  if (sample[0] <= SAMPLE_SIZE) return mergeReservoirs(other, sample);
  for (let i = 1; i <= SAMPLE_SIZE; i++) if (goesToOther(i, sample[0], other[0])) sample[i] = other[i];
  sample[0] += other[0];
  return sample;
}

/** Pairs of a value and the hash of its key. Only the hashes that end in `degree` zero bits are kept. */
type Thinned = [pairs: DoubleList, degree: number];

const passes = (hash: number, degree: number): boolean => hash % 2 ** degree === 0;

function thin(state: Thinned, degree: number): void {
  const [pairs] = state;
  let kept = 0;
  for (let i = 1; i < pairs[0]; i += 2) {
    if (!passes(pairs[i + 1], degree)) continue;
    pairs[++kept] = pairs[i];
    pairs[++kept] = pairs[i + 1];
  }
  truncate(pairs, kept);
  state[1] = degree;
}

function offer(state: Thinned, value: number, hash: number): Thinned {
  if (Number.isNaN(value) || !passes(hash, state[1])) return state;
  state[0] = appendPair(state[0], value, hash);
  while (state[0][0] > 2 * SAMPLE_SIZE) thin(state, state[1] + 1);
  return state;
}

/** A hash of 0 would pass at every degree, so it stands as 2^32, which ends in as many zeros as a hash can. */
const takeKeyed = (state: Thinned, row: Float64Array): Thinned =>
  offer(state, row[0], MURMUR_MIXER.mix(row[1] | 0, row[2] | 0)[0] >>> 0 || 2 ** 32);

export const SAMPLED_METHODS: readonly Method[] = [
  {
    suffix: '',
    how: 'interpolated in a sample of up to 8,192 values',
    differs: 'Past 8,192 values the sample is another one, and is the same each time for rows in the same order.',
    takes: [NUMBERS_AND_TIMES],
    answers: ['5.25', '22.75'],
    bind([given]) {
      const type = estimateType(given.type, FLOAT64);
      const convert = fromDouble(type);
      return summary<Reservoir>({
        type,
        orderSensitive: true,
        create: emptyList,
        ...fed<Reservoir>([stored(0)], (sample, row) => take(sample, row[0])),
        merge: mergeReservoirs,
        reader(sample) {
          const count = Math.min(sample[0], SAMPLE_SIZE);
          const items = copyOf(sample, count);
          return (level) => convert(interpolated(items, count, level));
        },
      });
    },
  },
  {
    suffix: 'Deterministic',
    how: 'interpolated in a sample of up to 8,192 values, chosen by the hash of the second argument',
    takes: [NATIVE_NUMBERS_AND_TIMES, UNSIGNED],
    answers: ['5.25', '22.75'],
    bind([given]) {
      const type = estimateType(given.type, FLOAT64);
      const convert = fromDouble(type);
      return summary<Thinned>({
        type,
        create: () => [emptyList(), 0],
        ...fed([stored(0), words(1)], takeKeyed),
        merge(state, [pairs, degree]) {
          if (degree > state[1]) thin(state, degree);
          for (let i = 1; i < pairs[0]; i += 2) offer(state, pairs[i], pairs[i + 1]);
          return state;
        },
        reader([pairs]) {
          const items = fieldsOf(pairs, 2)[0].reduce(append, emptyList());
          return (level) => convert(interpolated(items, items[0], level));
        },
      });
    },
  },
];

/** Quantiles from all the values. Their order means nothing, so finding one may change it. */
import { fail } from '../../../runtime/errors.ts';
import type { Packable } from '../../../runtime/records/packing.ts';
import { type DataType, FLOAT64 } from '../../../runtime/types/data-type.ts';
import { integerShape, usesBigInt } from '../../../runtime/types/integers.ts';
import { compareValues, type Value } from '../../../runtime/types/value.ts';
import type { Numeric } from '../../arithmetic/numeric.ts';
import { NATIVE_NUMBERS_AND_TIMES, NUMBERS_AND_TIMES } from '../argument-kinds.ts';
import { append, appendAll, appendPair, type DoubleList, emptyList } from '../double-list.ts';
import { fed, withRemainder } from '../feeding.ts';
import { fromDouble, type Method, type Summary, summary } from './method.ts';
import { rankAt, select } from './select.ts';

/** Gives a level's quantile from the count of values, which is not 0, and the value at each rank from 0. */
type Rule = (level: number, count: number, at: (rank: number) => Numeric) => Value;

/** The nearest double to each value. If some differ from theirs, also pairs of that double and the remainder. */
type Doubles = DoubleList | [nearest: DoubleList, inexact: DoubleList];

const partsOf = (state: Doubles): [DoubleList, DoubleList] => (Array.isArray(state) ? state : [state, emptyList()]);

function take(state: Doubles, row: Float64Array): Doubles {
  if (Number.isNaN(row[0])) return state;
  if (row[1] === 0 && !Array.isArray(state)) return append(state, row[0]);
  const parts = partsOf(state);
  parts[0] = append(parts[0], row[0]);
  if (row[1] !== 0) parts[1] = appendPair(parts[1], row[0], row[1]);
  return parts;
}

function mergeDoubles(state: Doubles, other: Doubles): Doubles {
  const [own, added] = [partsOf(state), partsOf(other)];
  const [nearest, inexact] = [appendAll(own[0], added[0]), appendAll(own[1], added[1])];
  return inexact[0] === 0 ? nearest : [nearest, inexact];
}

/** Rounding keeps order, so only the values that share the double at this rank need their remainders. */
function integerAt(nearest: DoubleList, inexact: DoubleList, rank: number): bigint {
  const count = nearest[0];
  const found = select(nearest, 1, count, rank + 1);
  if (inexact[0] === 0) return BigInt(found);
  let [below, equal] = [0, 0];
  for (let i = 1; i <= count; i++) {
    below += +(nearest[i] < found);
    equal += +(nearest[i] === found);
  }
  const remainders = new Float64Array(equal);
  for (let i = 1, next = 0; i < inexact[0]; i += 2) if (inexact[i] === found) remainders[next++] = inexact[i + 1];
  return BigInt(found) + BigInt(select(remainders, 0, equal - 1, rank - below));
}

function exactly(given: DataType, type: DataType, rule: Rule): Summary<Packable> {
  const empty = fromDouble(type)(Number.NaN);
  const readerOf = (count: number, at: (rank: number) => Numeric) => (level: number) =>
    count === 0 ? empty : rule(level, count, at);
  if ((integerShape(given)?.bits ?? 0) > 64) {
    return summary<bigint[]>({
      type,
      create: () => [],
      add(list, [value]) {
        list.push(value as bigint);
        return list;
      },
      merge: (list, other) => list.concat(other),
      reader(list) {
        list.sort(compareValues);
        return readerOf(list.length, (rank) => list[rank]);
      },
    });
  }
  const isBig = usesBigInt(given);
  return summary<Doubles>({
    type,
    create: emptyList,
    ...fed([withRemainder(0)], take),
    merge: mergeDoubles,
    reader(state) {
      const [nearest, inexact] = partsOf(state);
      return readerOf(nearest[0], (rank) =>
        isBig ? integerAt(nearest, inexact, rank) : select(nearest, 1, nearest[0], rank + 1),
      );
    },
  });
}

function picking(rankOf: (level: number, count: number) => number): Pick<Method, 'takes' | 'bind'> {
  return {
    takes: [NUMBERS_AND_TIMES],
    bind: ([{ type }]) => exactly(type, type, (level, count, at) => at(rankOf(level, count))),
  };
}

/** Interpolates at a position that counts from 1. */
function interpolating(positionOf: (level: number, count: number) => number): Pick<Method, 'takes' | 'bind'> {
  const rule: Rule = (level, count, at) => {
    const position = positionOf(level, count);
    const whole = Math.floor(position);
    if (whole < 1 || whole >= count) return Number(at(whole < 1 ? 0 : count - 1));
    const lower = Number(at(whole - 1));
    return lower + (position - whole) * (Number(at(whole)) - lower);
  };
  return { takes: [NATIVE_NUMBERS_AND_TIMES], bind: ([{ type }]) => exactly(type, FLOAT64, rule) };
}

export const EXACT_METHODS: readonly Method[] = [
  {
    suffix: 'Exact',
    how: 'that is one of the values, all of which are kept',
    answers: ['4', '25'],
    ...picking(rankAt),
  },
  {
    suffix: 'ExactLow',
    how: 'as quantileExact finds it, but the median of an even count is the lower of the middle two',
    answers: ['4', '25'],
    ...picking((level, count) => (level === 0.5 ? Math.floor((count - 1) / 2) : rankAt(level, count))),
  },
  {
    suffix: 'ExactHigh',
    how: 'that is one of the values; the median of an even count is the higher of the middle two',
    answers: ['4', '25'],
    ...picking(rankAt),
  },
  {
    suffix: 'ExactInclusive',
    how: "interpolated among all the values as a spreadsheet's PERCENTILE.INC does",
    hasNoMedian: true,
    answers: ['5.25', '22.75'],
    ...interpolating((level, count) => level * (count - 1) + 1),
  },
  {
    suffix: 'ExactExclusive',
    how: "interpolated among all the values as a spreadsheet's PERCENTILE.EXC does",
    hasNoMedian: true,
    answers: ['3.25', '27.75'],
    ...interpolating((level, count) =>
      level > 0 && level < 1
        ? level * (count + 1)
        : fail('BAD_ARGUMENTS', 'An exclusive quantile needs a level between 0 and 1'),
    ),
  },
];

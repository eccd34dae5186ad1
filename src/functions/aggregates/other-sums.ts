/** Sums in another type, by another method, or by key. */

import { js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asDouble, asWords, numberOperand, wrappedOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { fail } from '../../runtime/errors.ts';
import type { Packable } from '../../runtime/records/packing.ts';
import { type DataType, intType, tupleType, UINT64 } from '../../runtime/types/data-type.ts';
import { narrowerTo } from '../../runtime/types/floats.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import { identityKey, type Value } from '../../runtime/types/value.ts';
import { type AggregateBinding, type AggregateFunction, aggregate } from '../aggregate-definition.ts';
import { expectKind } from '../arguments.ts';
import { INT32_RANGE, type Numeric } from '../arithmetic/numeric.ts';
import type { List } from '../containers/aligned.ts';
import { accurateAttempt } from '../conversion/accurate.ts';
import type { Argument, BindContext } from '../definition.ts';
import { expectKinds, NUMBERS, NUMBERS_AND_ENUMS } from './argument-kinds.ts';
import { COUNT } from './count.ts';
import { bindMappedArrays, type Fold, type Folding } from './mapped-arrays.ts';
import { expectParameters } from './parameter-values.ts';
import { bindRecurrence, type Recurrence } from './recurrence.ts';
import { bindSum } from './sum.ts';

/** The same aggregate, with its result converted. Without `emit`, it has no inline form. */
function converted(
  inner: AggregateBinding,
  type: DataType,
  run: (result: Numeric) => Value,
  emit?: (g: Emitter, result: Operand) => Operand,
): AggregateBinding {
  return {
    ...inner,
    type,
    result: (state) => run(inner.result(state) as Numeric),
    inline(plan, operands) {
      const state = emit && inner.inline?.(plan, operands);
      return state && emit && { ...state, result: (g, place) => emit(g, state.result(g, place)) };
    },
  };
}

const bindNarrowSum: AggregateFunction['bind'] = (args, context) => {
  const given = expectKind(context, args, 0, 'Int', 'Float', 'Decimal', 'Enum');
  const sum = bindSum(args, context);
  if (given.name === sum.type.name) return sum;
  if (given.kind === 'Float') {
    const narrow = (g: Emitter) => (given.brain ? g.kernel('toBFloat16') : js`Math.fround`);
    const emit = (g: Emitter, total: Operand) => numberOperand(g, given, js`${narrow(g)}(${asDouble(g, total)})`);
    return converted(sum, given, (total) => narrowerTo(given)(total as number), emit);
  }
  const type = given.kind === 'Decimal' ? given : intType(given.bits, given.kind === 'Enum' || given.signed);
  const narrow = (g: Emitter, total: Operand) => wrappedOperand(g, type, asWords(g, total).low, INT32_RANGE);
  return converted(sum, type, integerWrapper(type), type.bits <= 32 ? narrow : undefined);
};

const bindSumCount: AggregateFunction['bind'] = (args, context) => {
  expectKinds(context, args, NUMBERS);
  const sum = bindSum(args, { ...context, ungrouped: false });
  const type = tupleType([sum.type, UINT64]);
  return aggregate<[total: Packable, count: number]>({
    type,
    rounds: sum.rounds,
    create: () => [sum.create(), 0],
    add: ([total, count], values) => [sum.add(total, values), count + 1],
    merge: (a, b) => [sum.merge(a[0], b[0]), a[1] + b[1]],
    result: ([total, count]) => [sum.result(total), BigInt(count)],
    inline(plan, operands) {
      const total = sum.inline?.(plan, operands);
      const count = total && COUNT.inline?.(plan, []);
      if (!total || !count) return undefined;
      const both = [total, count];
      return {
        presence: count.presence,
        add(g, state, values) {
          for (const part of both) part.add(g, state, values);
        },
        merge(g, into, from) {
          for (const part of both) part.merge(g, into, from);
        },
        result: (g, state) => ({ type, form: 'tuple', fields: both.map((part) => part.result(g, state)) }),
      };
    },
  });
};

/** After the count come the total, and by how much rounding has made it too large. */
const KAHAN: Recurrence = {
  size: 3,
  add([count, total, excess], [x]) {
    const corrected = x.minus(excess);
    const sum = total.plus(corrected);
    return [count.plus(1), sum, sum.minus(total).minus(corrected)];
  },
  merge([count, total, excess], [added, other, otherExcess]) {
    // Knuth's two-sum, since neither total need be the larger.
    const raw = total.plus(other);
    const taken = raw.minus(total);
    const lost = total.minus(raw.minus(taken)).plus(other.minus(taken)).minus(excess).minus(otherExcess);
    const sum = raw.plus(lost);
    return [count.plus(added), sum, sum.minus(raw).minus(lost)];
  },
};

function keyFilter(context: BindContext, parameters: readonly Argument[]): Folding['filter'] {
  expectParameters(context, parameters, 1);
  const [{ type, constant }] = parameters;
  if (type.kind !== 'Array')
    return fail('ILLEGAL_TYPE_OF_ARGUMENT', `The parameter of ${context.name} must be an array of keys`);
  const listed = constant as List;
  return (key) => {
    const converted = listed.length === 0 ? [] : listed.map(accurateAttempt(type.element, key, context));
    const kept = new Set(converted.flatMap((value) => (value === undefined ? [] : [identityKey(value)])));
    return (value) => kept.has(identityKey(value));
  };
}

interface ByKey extends Omit<Folding, 'filter'> {
  readonly fold: Fold;
  readonly filters?: true;
}

function byKey(name: string, how: ByKey, description: string, answer: string): AggregateFunction {
  const rows = "values('k Array(UInt8), v Array(UInt8)', ([1, 2], [200, 5]), ([3, 1], [7, 100]))";
  return {
    name,
    description,
    example: [`SELECT ${name}${how.filters ? '([1, 3])' : ''}(k, v) FROM ${rows}`, answer],
    arity: [1, Infinity],
    parameters: how.filters ? 1 : 0,
    bind: (args, context, parameters) =>
      bindMappedArrays(args, context, { ...how, filter: how.filters && keyFilter(context, parameters) }),
  };
}

export const OTHER_SUMS: readonly AggregateFunction[] = [
  {
    name: 'sumWithOverflow',
    description: "The total in the values' own type, in which it wraps.",
    example: ['SELECT sumWithOverflow(toUInt8(number)) FROM numbers(99, 3)', '44'],
    arity: [1, 1],
    bind: bindNarrowSum,
  },
  {
    name: 'sumCount',
    description: 'The total and the count of the values, as a tuple.',
    example: ['SELECT sumCount(number) FROM numbers(5)', '(10,5)'],
    arity: [1, 1],
    nulls: 'skip',
    bind: bindSumCount,
  },
  {
    name: 'sumKahan',
    description: "The total as a Float64, by Kahan's method, which makes up for rounding.",
    example: ['SELECT sumKahan(number * 0 + 0.2) FROM numbers(15)', '3'],
    arity: [1, 1],
    bind(args, context) {
      expectKinds(context, args, NUMBERS_AND_ENUMS);
      return args[0].type.kind === 'Decimal'
        ? bindSum(args, context)
        : bindRecurrence(KAHAN, args, ([, total]) => total);
    },
  },
  byKey(
    'sumMappedArrays',
    { fold: 'sum' },
    'From arrays of keys and of values, the keys in order and their totals, without those whose totals are 0. On arrays, sumMap is this.',
    '([1,2,3],[300,5,7])',
  ),
  byKey(
    'minMappedArrays',
    { fold: 'min' },
    'From arrays of keys and of values, the keys in order and the least value of each. On arrays, minMap is this.',
    '([1,2,3],[100,5,7])',
  ),
  byKey(
    'maxMappedArrays',
    { fold: 'max' },
    'From arrays of keys and of values, the keys in order and the greatest value of each. On arrays, maxMap is this.',
    '([1,2,3],[200,5,7])',
  ),
  byKey(
    'sumMapWithOverflow',
    { fold: 'sum', overflows: true },
    "Like sumMappedArrays, in the values' own type, in which totals wrap.",
    '([1,2,3],[44,5,7])',
  ),
  byKey(
    'sumMapFiltered',
    { fold: 'sum', filters: true },
    'Like sumMappedArrays, for only the keys in the parameter.',
    '([1,3],[300,7])',
  ),
  byKey(
    'sumMapFilteredWithOverflow',
    { fold: 'sum', filters: true, overflows: true },
    'Like sumMapWithOverflow, for only the keys in the parameter.',
    '([1,3],[44,7])',
  ),
];

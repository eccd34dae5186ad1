/** Arrays as series, in which an element's neighbours matter. */
import { fail } from '../../runtime/errors.ts';
import { unequalArguments } from '../../runtime/kernels/arrays.ts';
import {
  arrayType,
  type DataType,
  DECIMAL_DIGITS,
  decimalType,
  FLOAT64,
  intType,
  UINT32,
} from '../../runtime/types/data-type.ts';
import { integerShape, integerWrapper } from '../../runtime/types/integers.ts';
import { defaultValue, identityKey, type Value } from '../../runtime/types/value.ts';
import { constantInteger, expectKind, illegalArgument } from '../arguments.ts';
import { doubleReader, type Numeric, nextWidth } from '../arithmetic/numeric.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { type Walk, type WalkBinding, walking } from '../higher-order/walk.ts';
import { bindNamed } from '../states/index.ts';
import { bindCall } from '../states/state-type.ts';
import { elementTypes, type List } from './aligned.ts';

function differenceType({ result, context }: Walk): DataType {
  if (result.kind === 'Float') return FLOAT64;
  if (result.kind === 'Decimal') return decimalType(DECIMAL_DIGITS[result.bits], result.scale);
  if (result.kind === 'DateTime64') return decimalType(DECIMAL_DIGITS[64], result.scale);
  const shape = /^(Int|Date(32|Time)?)$/.test(result.kind) ? integerShape(result) : undefined;
  if (!shape) fail('ILLEGAL_TYPE_OF_ARGUMENT', `${context.name} cannot take elements of ${result.name}`);
  return intType(nextWidth(shape.bits), true);
}

function bindDifferences(walk: Walk): WalkBinding {
  const type = differenceType(walk);
  const wrap = integerWrapper(type);
  const minus = (a: Numeric, b: Numeric) =>
    type.kind === 'Float' ? Number(a) - Number(b) : wrap(BigInt(a) - BigInt(b));
  return {
    type: arrayType(type),
    run: (values) =>
      values.map((value, i) => (i === 0 ? defaultValue(type) : minus(value as Numeric, values[i - 1] as Numeric))),
  };
}

function bindRunningFloor({ result, context }: Walk): WalkBinding {
  expectKind(context, [{ type: result }], 0, 'Int', 'Float', 'Decimal');
  const { type } = bindCall({ name: 'sum', parameters: [] }, [result], context);
  const [zero, wrap] = [defaultValue(type) as Numeric, integerWrapper(type)];
  return {
    type: arrayType(type),
    run(values) {
      let sum = zero;
      return (values as Numeric[]).map((value) => {
        sum = type.kind === 'Float' ? Number(sum) + Number(value) : wrap(BigInt(sum) + BigInt(value));
        if (sum < 0) sum = zero;
        return sum;
      });
    },
  };
}

function autocorrelation(values: readonly number[], lags: number): number[] {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const offsets = values.map((value) => value - mean);
  const covariance = (lag: number) => offsets.slice(lag).reduce((sum, offset, i) => sum + offset * offsets[i], 0);
  const variance = covariance(0);
  return offsets.slice(0, lags).map((_, lag) => covariance(lag) / variance);
}

const depthOf = (type: DataType): number => (type.kind === 'Array' ? 1 + depthOf(type.element) : 0);

/** Takes `[depth at which counting starts again,] array [, its depth], ...`. */
function rankedArguments(args: readonly Argument[], context: BindContext) {
  const depthAt = (index: number) => {
    const depth = args[index]?.type.kind === 'Int' ? constantInteger(context, args, index) : undefined;
    return depth === undefined || depth > 0 ? depth : fail('BAD_ARGUMENTS', 'A depth must be positive');
  };
  const arrays = args.flatMap(({ type }, at) => {
    if (type.kind === 'Int' && args[at - 1]?.type.kind !== 'Int') return [];
    const depth = depthAt(at + 1) ?? depthOf(expectKind(context, args, at, 'Array'));
    return depth <= depthOf(type) ? { at, depth } : fail('BAD_ARGUMENTS', `${type.name} is not ${depth} arrays deep`);
  });
  const [restart, deepest] = [depthAt(0) ?? 1, Math.max(0, ...arrays.map(({ depth }) => depth))];
  if (restart > deepest) fail('BAD_ARGUMENTS', `${context.name} needs an array that is at least ${restart} deep`);
  return { arrays, restart, deepest };
}

function ranked(kind: 'Uniq' | 'Dense', output: string): ScalarFunction {
  return {
    name: `arrayEnumerate${kind}Ranked`,
    description: `Like arrayEnumerate${kind}, for nested arrays: takes the depth at which to start again, and arrays, each with the depth to look to.`,
    example: [`SELECT arrayEnumerate${kind}Ranked(1, [[7, 8], [7]], 2)`, output],
    arity: [1, Infinity],
    bind(args, context) {
      const { arrays, restart, deepest } = rankedArguments(args, context);
      const number = (values: List, level: number, outer: Map<unknown, number>): Value => {
        if (level > deepest) {
          const key = identityKey(values);
          outer.set(key, kind === 'Uniq' ? (outer.get(key) ?? 0) + 1 : (outer.get(key) ?? outer.size + 1));
          return outer.get(key) ?? 0;
        }
        const seen = level === restart ? new Map() : outer;
        const lists = values.filter((_, i) => arrays[i].depth >= level) as List[];
        if (lists.some(({ length }) => length !== lists[0].length)) unequalArguments(context.name);
        const inside = (at: number) =>
          values.map((value, i) => (arrays[i].depth >= level ? (value as List)[at] : value));
        return lists[0].map((_, at) => number(inside(at), level + 1, seen));
      };
      return {
        type: Array.from({ length: deepest }).reduce<DataType>((type) => arrayType(type), UINT32),
        canThrow: true,
        run: (...values: Value[]) =>
          number(
            arrays.map(({ at }) => values[at]),
            1,
            new Map(),
          ),
      };
    },
  };
}

export const SERIES_FUNCTIONS: readonly ScalarFunction[] = [
  walking({
    name: 'arrayCompact',
    description: "Drops each element that equals the one before, or whose lambda's result does.",
    example: ['SELECT arrayCompact([7, 7, 8, 7])', '[7,8,7]'],
    lambda: 'optional',
    bind: ({ source }) => ({
      type: source,
      run: (keys, items) =>
        items.filter((_, i) => i === 0 || !Object.is(identityKey(keys[i]), identityKey(keys[i - 1]))),
    }),
  }),
  walking({
    name: 'arrayDifference',
    description: 'Each element less the one before; 0 for the first.',
    example: ['SELECT arrayDifference([5, 8, 6])', '[0,3,-2]'],
    lambda: 'optional',
    bind: bindDifferences,
  }),
  walking({
    name: 'arrayCumSumNonNegative',
    description: 'Running totals that never fall below zero.',
    example: ['SELECT arrayCumSumNonNegative([2, -5, 3])', '[2,0,3]'],
    lambda: 'optional',
    bind: bindRunningFloor,
  }),
  {
    name: 'arrayAutocorrelation',
    description: 'How a series correlates with itself at each lag from 0, or at so many lags.',
    example: ['SELECT arrayAutocorrelation([1, 3, 1, 3], 2)', '[1,-0.75]'],
    arity: [1, 2],
    bind(args, context) {
      const read = doubleReader(
        expectKind(
          context,
          [{ type: expectKind(context, args, 0, 'Array').element }],
          0,
          'Int',
          'Float',
          'Decimal',
          'Nothing',
        ),
      );
      if (args.length > 1) expectKind(context, args, 1, 'Int');
      return {
        type: arrayType(FLOAT64),
        canThrow: args.length > 1,
        run: (list: Numeric[], lags: Numeric = Infinity) =>
          lags < 0
            ? fail('BAD_ARGUMENTS', 'The number of lags cannot be negative')
            : autocorrelation(list.map(read), Number(lags)),
      };
    },
  },
  ranked('Uniq', '[[1,1],[2]]'),
  ranked('Dense', '[[1,2],[1]]'),
  {
    name: 'arrayReduceInRanges',
    description: 'Like arrayReduce, once for each range of the elements. A range is a position and a length.',
    example: ["SELECT arrayReduceInRanges('max', [(1, 2), (2, 3)], [4, 1, 2, 3])", '[4,3]'],
    arity: [3, Infinity],
    bind(args, context) {
      const [range, ...types] = elementTypes(context, args, 1);
      if (range.kind !== 'Tuple' || range.elements.map(({ kind }) => kind).join() !== 'Int,Int')
        illegalArgument(context, args, 1, 'an array of pairs of integers');
      const inner = bindNamed(args, types, context);
      return {
        type: arrayType(inner.type),
        canThrow: true,
        run(_: string, ranges: Numeric[][], ...lists: List[]) {
          const { length } = lists[0];
          if (lists.some((list) => list.length !== length)) unequalArguments(context.name);
          return ranges.map(([position, count]) => {
            const start = position > 0 ? Number(position) - 1 : length + Number(position);
            let state = inner.create();
            for (let at = start; at >= 0 && at < Math.min(start + Number(count), length); at++)
              state = inner.add(
                state,
                lists.map((list) => list[at]),
              );
            return inner.result(state);
          });
        },
      };
    },
  },
];

/** Functions of the rows so far, which windows have replaced. */
import { fail } from '../../runtime/errors.ts';
import type { Packable } from '../../runtime/records/packing.ts';
import { type DataType, FLOAT64, intType, nullable, UINT32, withoutNull } from '../../runtime/types/data-type.ts';
import { integerShape, integerWrapper } from '../../runtime/types/integers.ts';
import { defaultValue, identityKey, type Value } from '../../runtime/types/value.ts';
import { expectKind, illegalArguments } from '../arguments.ts';
import { type Numeric, nextWidth } from '../arithmetic/numeric.ts';
import type { BindContext, ScalarFunction } from '../definition.ts';
import { bindState } from './state-type.ts';

const SETTING = 'allow_deprecated_error_prone_window_functions';
const RUNNING = {
  stateful: true,
  differs: 'It goes on through all rows, where ClickHouse starts again with each block.',
} as const;

function expectAllowed({ name, settings }: BindContext): void {
  if (!settings[SETTING])
    fail('DEPRECATED_FUNCTION', `Use a window function in place of ${name}, or set ${SETTING} = 1`);
}

function differenceType(type: DataType): DataType | undefined {
  const shape = /^(Int|Date|Date32|DateTime)$/.test(type.kind) ? integerShape(type) : undefined;
  return shape ? intType(nextWidth(shape.bits), true) : type.kind === 'Float' ? FLOAT64 : undefined;
}

function difference(suffix: string, first: string, answer: string): ScalarFunction {
  const name = `runningDifference${suffix}`;
  return {
    ...RUNNING,
    name,
    description: `A number less that of the row before; on the first row, ${first}. Needs \`${SETTING}\`.`,
    example: [`SELECT ${name}(number * number) FROM numbers(2, 2) SETTINGS ${SETTING} = 1`, answer],
    arity: [1, 1],
    nulls: 'own',
    exactType: true,
    bind(args, context) {
      expectAllowed(context);
      const [{ type: given }] = args;
      const type = differenceType(withoutNull(given)) ?? illegalArguments(context, args);
      const wrap = integerWrapper(type);
      const minus = (a: Numeric, b: Numeric) =>
        type.kind === 'Float' ? Number(a) - Number(b) : wrap(BigInt(a) - BigInt(b));
      let last: Numeric | undefined = suffix ? 0 : undefined;
      function run(value: Numeric | null): Value {
        if (value === null) return null;
        const result = last === undefined ? defaultValue(type) : minus(value, last);
        last = value;
        return result;
      }
      return { type: given.kind === 'Nullable' ? nullable(type) : type, run };
    },
  };
}

export const RUNNING_FUNCTIONS: readonly ScalarFunction[] = [
  difference('', '0', '0\n5'),
  difference('StartingWithFirstValue', 'the number itself', '4\n5'),
  {
    ...RUNNING,
    name: 'runningAccumulate',
    description: `The result of the states so far, or of those since a second argument last changed. Needs \`${SETTING}\`.`,
    example: [
      `SELECT runningAccumulate(initializeAggregation('sumState', number)) FROM numbers(2, 2) SETTINGS ${SETTING} = 1`,
      '2\n5',
    ],
    arity: [1, 2],
    nulls: 'own',
    exactType: true,
    bind(args, context) {
      expectAllowed(context);
      const { binding, codec } = bindState(expectKind(context, args, 0, 'AggregateFunction'), context);
      let [state, group]: [Packable, Value] = [binding.create(), null];
      function run(added: string, key: Value = null): Value {
        if (identityKey(key) !== group) [state, group] = [binding.create(), identityKey(key)];
        state = binding.merge(state, codec.decode(added));
        // A result may share its arrays with the state, which the next row changes.
        return structuredClone(binding.result(state));
      }
      return { type: binding.type, canThrow: true, run };
    },
  },
  {
    ...RUNNING,
    name: 'runningConcurrency',
    description: 'How many events are under way when this one starts, given starts in rising order and ends.',
    example: ['SELECT runningConcurrency(toDate(number), toDate(number + 2)) FROM numbers(3)', '1\n2\n2'],
    arity: [2, 2],
    bind(args, context) {
      const [start, end] = [0, 1].map((i) => expectKind(context, args, i, 'Date', 'DateTime', 'DateTime64'));
      if (start.name !== end.name) illegalArguments(context, args);
      let ends: Numeric[] = [];
      function run(from: Numeric, to: Numeric): number {
        if (from > to) fail('INCORRECT_DATA', 'An event cannot end before it starts');
        ends = [...ends, to].filter((time) => time > from);
        return ends.length;
      }
      return { type: UINT32, canThrow: true, run };
    },
  },
];

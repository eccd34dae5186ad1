/** Aggregates that make an array or a string of all the values, in their order. */
import { fail } from '../../../runtime/errors.ts';
import { arrayType, type DataType, FLOAT64, STRING } from '../../../runtime/types/data-type.ts';
import { integerWrapper } from '../../../runtime/types/integers.ts';
import type { Value } from '../../../runtime/types/value.ts';
import type { AggregateBinding, AggregateFunction } from '../../aggregate-definition.ts';
import { expectKind } from '../../arguments.ts';
import type { Numeric } from '../../arithmetic/numeric.ts';
import type { List } from '../../containers/aligned.ts';
import { conversion } from '../../conversion/convert.ts';
import { withoutNulls } from '../../resolve.ts';
import { bindArray } from '../collect.ts';
import { overElements } from '../element-combinators.ts';
import { integerParameter, textParameter } from '../parameter-values.ts';
import { bindSum } from '../sum.ts';
import { skippingNulls } from '../wrappers.ts';

/** An aggregate with the state of groupArray, and another result. */
function fromList(list: AggregateBinding, type: DataType, finish: (values: List) => Value): AggregateBinding {
  return { ...list, type, result: (state) => finish(list.result(state) as List) };
}

const bindConcat: AggregateFunction['bind'] = ([value, second], context, parameters) => {
  if (second && typeof second.constant !== 'string')
    fail('ILLEGAL_TYPE_OF_ARGUMENT', `The second argument of ${context.name} must be a constant string`);
  const separator =
    (second?.constant as string | undefined) ?? (parameters.length > 0 ? textParameter(context, parameters, 0) : '');
  const list = bindArray([value], context, parameters.slice(1));
  const { run: write } = conversion(value.type, STRING, context);
  return {
    ...fromList(list, STRING, (values) => values.map((item) => write(item)).join(separator)),
    add: (state, [item]) => list.add(state, [item]),
  };
};

/** Each is a difference of two running totals, as in ClickHouse, which decides how floats round. */
function movingSums<Total extends Numeric>(values: readonly Total[], window: number): Total[] {
  const running = [...values] as number[];
  for (let i = 1; i < running.length; i++) running[i] += running[i - 1];
  return running.map((total, i) => (i < window ? total : total - running[i - window])) as Total[];
}

function moving(name: string, description: string, answer: string, averages: boolean): AggregateFunction {
  return {
    name,
    description,
    example: [`SELECT ${name}(2)(number * 3) FROM numbers(1, 4)`, answer],
    arity: [1, 1],
    parameters: 1,
    nulls: 'skip',
    bind(args, context, parameters) {
      const total = bindSum(args, context).type;
      const window = parameters.length > 0 ? integerParameter(context, parameters, 0) : undefined;
      const list = bindArray(args, context, []);
      if (total.kind === 'Float' || (averages && total.kind !== 'Decimal')) {
        return fromList(list, arrayType(FLOAT64), (values) => {
          const size = window ?? values.length;
          return movingSums(values.map(Number), size).map((sum) => (averages ? sum / size : sum));
        });
      }
      const wrap = integerWrapper(total);
      return fromList(list, arrayType(total), (values) => {
        const size = window ?? values.length;
        const sums = movingSums(
          values.map((value) => BigInt(value as Numeric)),
          size,
        );
        return sums.map((sum) => wrap(averages ? sum / BigInt(size) : sum));
      });
    },
  };
}

export const WHOLE_LISTS: readonly AggregateFunction[] = [
  {
    name: 'groupConcat',
    aliases: ['group_concat', 'string_agg'],
    description:
      'The values as text, joined by the first parameter or the second argument; the second parameter limits how many.',
    example: ["SELECT groupConcat('+', 3)(number) FROM numbers(7, 5)", '7+8+9'],
    arity: [1, 2],
    parameters: 2,
    bind: bindConcat,
  },
  {
    name: 'array_concat_agg',
    anyCase: true,
    description: 'The arrays joined into one, as by groupArrayArray.',
    example: ['SELECT array_concat_agg([number, 9]) FROM numbers(2)', '[0,9,1,9]'],
    arity: [1, 1],
    parameters: 1,
    bind(args, context, parameters) {
      const type = expectKind(context, args, 0, 'Array').element;
      const elements = skippingNulls(bindArray([withoutNulls({ type })], context, parameters), [{ type }]);
      return overElements(elements, context.name);
    },
  },
  moving(
    'groupArrayMovingSum',
    'For each row, the total of the values up to it; with a parameter, of only the last so many.',
    '[3,9,15,21]',
    false,
  ),
  moving(
    'groupArrayMovingAvg',
    'What groupArrayMovingSum gives, over the size of the window, which by default is the count of rows.',
    '[1.5,4.5,7.5,10.5]',
    true,
  ),
];

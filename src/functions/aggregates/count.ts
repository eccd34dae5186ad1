import { js } from '../../fragments/code.ts';
import { numberOperand } from '../../fragments/forms.ts';
import { UINT64 } from '../../runtime/types/data-type.ts';
import { type AggregateFunction, aggregate } from '../aggregate-definition.ts';
import { distinct, skippingNulls } from './wrappers.ts';

export const COUNT = aggregate<number>({
  type: UINT64,
  create: () => 0,
  add: (count) => count + 1,
  merge: (count, other) => count + other,
  result: (count) => BigInt(count),
  inline({ layout, maxRows }) {
    const narrow = maxRows <= 0x7fffffff;
    const count = layout.add(narrow ? 'word' : 'double');
    const range = { min: 0, max: Math.min(maxRows, Number.MAX_SAFE_INTEGER) };
    return {
      presence: count,
      add: (g, state) =>
        g.line(narrow ? js`${state.at(count)} = (${state.at(count)} + 1) | 0;` : js`${state.at(count)} += 1;`),
      merge: (g, into, from) => g.line(js`${into.at(count)} += ${from.at(count)};`),
      result: (g, state) => numberOperand(g, UINT64, state.at(count), range),
    };
  },
});

const countDistinct: AggregateFunction['bind'] = (args) => distinct(skippingNulls(COUNT, args));

export const COUNTS: readonly AggregateFunction[] = [
  {
    name: 'count',
    anyCase: true,
    description: 'How many rows there are, or how many where the argument is not NULL.',
    example: ['SELECT count() FROM numbers(5)', '5'],
    arity: [0, 1],
    nulls: 'own',
    bind: (args) => skippingNulls(COUNT, args),
  },
  {
    name: 'uniqExact',
    aliases: ['countDistinct'],
    description:
      'Exactly how many different values, or combinations of values, there are. The form `count(DISTINCT x)`.',
    example: ['SELECT uniqExact(number % 3) FROM numbers(10)', '3'],
    arity: [1, Infinity],
    nulls: 'own',
    bind: countDistinct,
  },
  {
    name: 'uniq',
    description: 'How many different values there are.',
    differs: 'Exact, as uniqExact is, where ClickHouse estimates large counts.',
    example: ['SELECT uniq(number % 3) FROM numbers(10)', '3'],
    arity: [1, Infinity],
    nulls: 'own',
    bind: countDistinct,
  },
];

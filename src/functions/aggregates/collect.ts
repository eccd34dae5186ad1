/** Aggregates that gather values into an array. */
import { arrayType } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { type AggregateFunction, aggregate } from '../aggregate-definition.ts';
import { integerParameter } from './parameter-values.ts';
import { distinct } from './wrappers.ts';

export const bindArray: AggregateFunction['bind'] = ([{ type }], context, parameters) => {
  const limit = parameters.length > 0 ? integerParameter(context, parameters, 0) : Infinity;
  const append = (list: Value[], values: readonly Value[]) => {
    for (let i = 0; i < values.length && list.length < limit; i++) list.push(values[i]);
    return list;
  };
  return aggregate<Value[]>({
    type: arrayType(type),
    orderSensitive: true,
    create: () => [],
    add: append,
    merge: append,
    result: (list) => list,
  });
};

export const COLLECTORS: readonly AggregateFunction[] = [
  {
    name: 'groupArray',
    aliases: ['array_agg'],
    description: 'The values as an array; with a parameter, only that many.',
    example: ['SELECT groupArray(2)(number) FROM numbers(5)', '[0,1]'],
    arity: [1, 1],
    parameters: 1,
    nulls: 'skip',
    bind: bindArray,
  },
  {
    name: 'groupUniqArray',
    description: 'The different values as an array, in no set order; with a parameter, only that many.',
    example: ['SELECT length(groupUniqArray(number % 2)) FROM numbers(5)', '2'],
    arity: [1, 1],
    parameters: 1,
    nulls: 'skip',
    bind: (args, context, parameters) => distinct(bindArray(args, context, parameters)),
  },
];

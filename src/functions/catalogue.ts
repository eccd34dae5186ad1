/** Every function, by name. A new family is a line in one of the two lists. */
import type { AggregateFunction } from './aggregate-definition.ts';
import { AGGREGATE_FUNCTIONS } from './aggregates/index.ts';
import { ARITHMETIC_FUNCTIONS } from './arithmetic/index.ts';
import { COMPARISON_FUNCTIONS } from './comparison/index.ts';
import { CONTAINER_FUNCTIONS } from './containers/index.ts';
import { CONVERSION_FUNCTIONS } from './conversion/index.ts';
import { DATE_FUNCTIONS } from './dates/index.ts';
import type { DerivedFunction, ScalarFunction } from './definition.ts';
import { HIGHER_ORDER_FUNCTIONS } from './higher-order/index.ts';
import { INTROSPECTION_FUNCTIONS } from './introspection/index.ts';
import { LOGIC_FUNCTIONS } from './logic/index.ts';
import { lookup } from './lookup.ts';
import { MATH_FUNCTIONS } from './maths/index.ts';
import { RANDOM_FUNCTIONS } from './random/index.ts';
import { ROUNDING_FUNCTIONS } from './rounding/index.ts';
import { STATE_FUNCTIONS } from './states/index.ts';
import { STRING_FUNCTIONS } from './strings/index.ts';

export const SCALARS: readonly (ScalarFunction | DerivedFunction)[] = [
  ...ARITHMETIC_FUNCTIONS,
  ...COMPARISON_FUNCTIONS,
  ...CONTAINER_FUNCTIONS,
  ...CONVERSION_FUNCTIONS,
  ...DATE_FUNCTIONS,
  ...HIGHER_ORDER_FUNCTIONS,
  ...INTROSPECTION_FUNCTIONS,
  ...LOGIC_FUNCTIONS,
  ...MATH_FUNCTIONS,
  ...RANDOM_FUNCTIONS,
  ...ROUNDING_FUNCTIONS,
  ...STATE_FUNCTIONS,
  ...STRING_FUNCTIONS,
];

export const AGGREGATES: readonly AggregateFunction[] = AGGREGATE_FUNCTIONS;

export const findScalar = lookup(SCALARS);
export { findAggregate } from './find-aggregate.ts';

export function functionNames(): string[] {
  return [...SCALARS, ...AGGREGATES].flatMap(({ name, aliases = [] }) => [name, ...aliases]);
}

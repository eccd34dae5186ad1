/** Every function, by name. A new family is a line in one of the two lists. */
import type { AggregateFunction } from './aggregate-definition.ts';
import { COMBINATORS } from './aggregates/combinators.ts';
import { AGGREGATE_FUNCTIONS } from './aggregates/index.ts';
import { ARITHMETIC_FUNCTIONS } from './arithmetic/index.ts';
import { COMPARISON_FUNCTIONS } from './comparison/index.ts';
import { CONTAINER_FUNCTIONS } from './containers/index.ts';
import { CONVERSION_FUNCTIONS } from './conversion/index.ts';
import { DATE_FUNCTIONS } from './dates/index.ts';
import type { DerivedFunction, Documented, ScalarFunction } from './definition.ts';
import { INTROSPECTION_FUNCTIONS } from './introspection/index.ts';
import { LOGIC_FUNCTIONS } from './logic/index.ts';
import { MATH_FUNCTIONS } from './maths/index.ts';
import { RANDOM_FUNCTIONS } from './random/index.ts';
import type { AggregateName } from './resolve-aggregate.ts';
import { ROUNDING_FUNCTIONS } from './rounding/index.ts';
import { STRING_FUNCTIONS } from './strings/index.ts';

export const SCALARS: readonly (ScalarFunction | DerivedFunction)[] = [
  ...ARITHMETIC_FUNCTIONS,
  ...COMPARISON_FUNCTIONS,
  ...CONTAINER_FUNCTIONS,
  ...CONVERSION_FUNCTIONS,
  ...DATE_FUNCTIONS,
  ...INTROSPECTION_FUNCTIONS,
  ...LOGIC_FUNCTIONS,
  ...MATH_FUNCTIONS,
  ...RANDOM_FUNCTIONS,
  ...ROUNDING_FUNCTIONS,
  ...STRING_FUNCTIONS,
];

export const AGGREGATES: readonly AggregateFunction[] = AGGREGATE_FUNCTIONS;

function lookup<Definition extends Documented>(
  definitions: readonly Definition[],
): (name: string) => Definition | undefined {
  const exact = new Map<string, Definition>();
  const anyCase = new Map<string, Definition>();
  for (const definition of definitions) {
    exact.set(definition.name, definition);
    if (definition.anyCase) anyCase.set(definition.name.toLowerCase(), definition);
    for (const alias of definition.aliases ?? []) anyCase.set(alias.toLowerCase(), definition);
  }
  return (name) => exact.get(name) ?? anyCase.get(name.toLowerCase());
}

export const findScalar = lookup(SCALARS);
const findPlainAggregate = lookup(AGGREGATES);

export function findAggregate(name: string): AggregateName | undefined {
  const definition = findPlainAggregate(name);
  if (definition) return { definition, combinators: [] };
  for (const combinator of COMBINATORS) {
    const inner = name.endsWith(combinator.suffix) && findAggregate(name.slice(0, -combinator.suffix.length));
    if (inner) return { definition: inner.definition, combinators: [...inner.combinators, combinator] };
  }
  return undefined;
}

export function functionNames(): string[] {
  return [...SCALARS, ...AGGREGATES].flatMap(({ name, aliases = [] }) => [name, ...aliases]);
}

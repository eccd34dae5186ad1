/** Every function, by name. Those that most queries and the engine itself need are here from the start. */
import { AGGREGATE_FUNCTIONS } from './aggregates/index.ts';
import { ARITHMETIC_FUNCTIONS } from './arithmetic/index.ts';
import { COMPARISON_FUNCTIONS } from './comparison/index.ts';
import { CONTAINER_FUNCTIONS } from './containers/index.ts';
import { CONVERSION_FUNCTIONS } from './conversion/index.ts';
import { DATE_FUNCTIONS } from './dates/index.ts';
import type { Families } from './family.ts';
import { PLAIN_AGGREGATES } from './find-aggregate.ts';
import { HIGHER_ORDER_FUNCTIONS } from './higher-order/index.ts';
import { INTROSPECTION_FUNCTIONS } from './introspection/index.ts';
import { LOGIC_FUNCTIONS } from './logic/index.ts';
import { Lookup } from './lookup.ts';
import { MATH_FUNCTIONS } from './maths/index.ts';
import { RANDOM_FUNCTIONS } from './random/index.ts';
import { ROUNDING_FUNCTIONS } from './rounding/index.ts';
import { STATE_FUNCTIONS } from './states/index.ts';
import { STRING_FUNCTIONS } from './strings/index.ts';

export const CORE: Families = {
  scalars: [
    ['Arithmetic', ARITHMETIC_FUNCTIONS],
    ['Comparison', COMPARISON_FUNCTIONS],
    ['Containers', CONTAINER_FUNCTIONS],
    ['Conversion', CONVERSION_FUNCTIONS],
    ['Dates and times', DATE_FUNCTIONS],
    ['Containers', HIGHER_ORDER_FUNCTIONS],
    ['Introspection', INTROSPECTION_FUNCTIONS],
    ['Logic and nulls', LOGIC_FUNCTIONS],
    ['Maths', MATH_FUNCTIONS],
    ['Random', RANDOM_FUNCTIONS],
    ['Rounding', ROUNDING_FUNCTIONS],
    ['Aggregate states', STATE_FUNCTIONS],
    ['Strings', STRING_FUNCTIONS],
  ],
  aggregates: AGGREGATE_FUNCTIONS,
};

const scalars = new Lookup(CORE.scalars.flatMap(([, family]) => family));
let library: Families | undefined;

export const hasLibrary = (): boolean => library !== undefined;

/** Adds all the other functions. They take too long to load for every process to do so. */
export async function loadLibrary(): Promise<Families> {
  const { LIBRARY } = await import('./library.ts');
  if (!library) {
    scalars.add(LIBRARY.scalars.flatMap(([, family]) => family));
    PLAIN_AGGREGATES.add(LIBRARY.aggregates);
    library = LIBRARY;
  }
  return library;
}

/** These grow when the library is loaded. */
export const SCALARS: Readonly<typeof scalars.all> = scalars.all;
export const AGGREGATES: Families['aggregates'] = PLAIN_AGGREGATES.all;

export const findScalar = scalars.find;
export { findAggregate } from './find-aggregate.ts';

export function functionNames(): string[] {
  return [...SCALARS, ...AGGREGATES].flatMap(({ name, aliases = [] }) => [name, ...aliases]);
}

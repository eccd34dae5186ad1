/** What an aggregate's name means. */

import { fail } from '../runtime/errors.ts';
import type { AggregateFunction } from './aggregate-definition.ts';
import type { AggregateName } from './aggregates/combinator.ts';
import { COMBINATORS } from './aggregates/combinators.ts';
import { AGGREGATE_FUNCTIONS } from './aggregates/index.ts';
import { Lookup } from './lookup.ts';

export const PLAIN_AGGREGATES = new Lookup(AGGREGATE_FUNCTIONS);

const MOST_COMBINATORS = 32;

/** `own` has a program's own aggregates. */
export function findAggregate(
  name: string,
  own?: ReadonlyMap<string, AggregateFunction>,
  depth = 0,
): AggregateName | undefined {
  const definition = own?.get(name) ?? PLAIN_AGGREGATES.find(name);
  if (definition) return { definition, combinators: [] };
  for (const combinator of depth < MOST_COMBINATORS ? COMBINATORS : []) {
    const inner =
      name.endsWith(combinator.suffix) && findAggregate(name.slice(0, -combinator.suffix.length), own, depth + 1);
    if (inner) return { definition: inner.definition, combinators: [...inner.combinators, combinator] };
  }
  return undefined;
}

export function requireAggregate(name: string, own?: ReadonlyMap<string, AggregateFunction>): AggregateName {
  return findAggregate(name, own) ?? fail('UNKNOWN_AGGREGATE_FUNCTION', `Unknown aggregate function ${name}`);
}

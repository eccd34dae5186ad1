import type { AggregateFunction } from './aggregate-definition.ts';
import type { DerivedFunction, ScalarFunction } from './definition.ts';

export type Family = readonly (ScalarFunction | DerivedFunction)[];

export interface Families {
  /** Each with the title of its page in the reference, which several may share. */
  readonly scalars: readonly (readonly [title: string, family: Family])[];
  readonly aggregates: readonly AggregateFunction[];
}

/** A program's own functions, by name. */
export interface OwnFunctions {
  readonly scalars: ReadonlyMap<string, ScalarFunction>;
  readonly aggregates: ReadonlyMap<string, AggregateFunction>;
}

/** The QueryPlan: a tree of steps, each of which gives rows of some columns. */
import type { ResolvedAggregate } from '../../functions/resolve-aggregate.ts';
import type { Table } from '../../runtime/table.ts';
import type { Column, Expr } from './expression.ts';

export type Step = Scan | Filter | Project | ArrayJoin | Aggregate | Sort | Limit | Distinct;

export interface QueryPlan {
  readonly root: Step;
  /** The names of the root's columns. */
  readonly names: readonly string[];
}

/** A column and what computes it. A column that is passed on is its own expression. */
export interface Definition {
  readonly column: Column;
  readonly expr: Expr;
}

export interface Scan {
  readonly kind: 'scan';
  readonly table: Table;
  /** Each column with its position among the table's fields, ascending. */
  readonly reads: readonly { readonly column: Column; readonly field: number }[];
  /** Rows after this many are not needed. The scan may still give them. */
  readonly limit?: number;
}

export interface Filter {
  readonly kind: 'filter';
  readonly input: Step;
  readonly condition: Expr;
}

/** Gives exactly the defined columns. */
export interface Project {
  readonly kind: 'project';
  readonly input: Step;
  readonly definitions: readonly Definition[];
}

/** A row for each position of some arrays of equal length: the input's columns, then the elements. */
export interface ArrayJoin {
  readonly kind: 'arrayJoin';
  readonly input: Step;
  /** Each element's column, and the array that it comes from. */
  readonly arrays: readonly Definition[];
  /** Empty arrays give one row of default values instead of none. */
  readonly left: boolean;
}

export interface AggregateCall {
  readonly column: Column;
  readonly function: ResolvedAggregate;
  readonly args: readonly Expr[];
}

/** Gives the keys, then the aggregates. Without keys there is always one row. */
export interface Aggregate {
  readonly kind: 'aggregate';
  readonly input: Step;
  readonly keys: readonly Definition[];
  readonly aggregates: readonly AggregateCall[];
}

export interface SortKey {
  readonly expr: Expr;
  readonly descending: boolean;
  /** NULL and NaN come first, whatever the direction. */
  readonly nullsFirst: boolean;
}

/** Rows that tie keep their order. */
export interface Sort {
  readonly kind: 'sort';
  readonly input: Step;
  readonly keys: readonly SortKey[];
  /** Gives only this many rows. */
  readonly limit?: number;
}

export interface Limit {
  readonly kind: 'limit';
  readonly input: Step;
  /** Infinity for an offset alone. */
  readonly limit: number;
  readonly offset: number;
}

/** Keeps the first row of each combination of keys. */
export interface Distinct {
  readonly kind: 'distinct';
  readonly input: Step;
  readonly keys: readonly Expr[];
  /** Rows after this many are not needed. The step may still give them. */
  readonly limit?: number;
}

export const passedOn = (column: Column): Definition => ({ column, expr: column });

/** The QueryPlan: a tree of steps, each of which gives rows of some columns. */
import type { ResolvedAggregate } from '../../functions/resolve-aggregate.ts';
import type { Condition, Table } from '../../runtime/table.ts';
import type { Column, Expr } from './expression.ts';
import type { Fill } from './fill.ts';
import type { Window } from './window.ts';

export type Step =
  | Scan
  | Filter
  | Project
  | ArrayJoin
  | Join
  | Union
  | Aggregate
  | MergeAggregates
  | Window
  | Sort
  | Fill
  | Limit
  | LimitBy;

export interface QueryPlan {
  readonly root: Step;
  /** The names of the root's columns. */
  readonly names: readonly string[];
  /** The names that `*` leaves out. */
  readonly hidden?: ReadonlySet<string>;
  /** Gives the row of WITH TOTALS, in columns of the same types. */
  readonly totals?: Step;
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
  /** The table's partition key, in the columns that the scan had when it was analysed. */
  readonly partitionBy?: readonly Expr[];
  readonly pruning?: Pruning;
  readonly condition?: Condition;
}

/** What stands for the least and the greatest value of a field among some rows. */
export interface Bounded {
  readonly field: number;
  /** True where the two are not known. */
  readonly unknown: Column;
  readonly least: Expr;
  readonly greatest: Expr;
}

/** A condition on what is known of some rows. Where it does not hold, none of them is needed. */
export interface Pruning {
  readonly condition: Expr;
  readonly bounded: readonly Bounded[];
  /** What stands for each value of the partition key. */
  readonly partition: readonly Column[];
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

export interface JoinKey {
  /** Both have one type, but for Nullable. */
  readonly left: Expr;
  readonly right: Expr;
  /** NULL matches NULL. */
  readonly nullSafe?: boolean;
}

/**
 * The right input is stored, and each left row looks for its matches there: the rows whose keys are
 * equal and for which the condition holds. Gives the left columns, the right ones, then the mark. A
 * row that is given without a partner has default values for the other side, so the columns of such a side are never constant.
 */
export interface Join {
  readonly kind: 'join';
  readonly left: Step;
  readonly right: Step;
  readonly keys: readonly JoinKey[];
  readonly condition?: Expr;
  /** Only the nearest right row for which `left relation right` holds is a match. The right input is sorted by its side, ascending. */
  readonly asof?: JoinKey & { readonly relation: '<' | '<=' | '>' | '>=' };
  /** Which of a left row's matches are given. */
  readonly pairs: 'all' | 'first' | 'none';
  /** Whether a left row without a match is given. */
  readonly keepsLeft: boolean;
  /** Which right rows are given on their own, after the pairs. */
  readonly keepsRight: 'none' | 'unmatched' | 'matched' | 'all';
  /** A UInt8: whether the row has a match. */
  readonly mark?: Column;
  /** No step above reads the right columns: all that matters is whether there is a match. */
  readonly testsOnly?: boolean;
  /** The right keys are few enough to be worth filtering the left input by, as it is read. */
  readonly filtersLeft?: boolean;
}

/** The rows of each input in turn. The inputs' columns are its own, by position. */
export interface Union {
  readonly kind: 'union';
  readonly inputs: readonly Step[];
  readonly columns: readonly Column[];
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
  /** The aggregates' columns hold states, and a group may have several rows. Only a merge reads those. */
  readonly partial?: boolean;
}

/** Combines the states of each group, and gives the keys and results in the columns of its input. */
export interface MergeAggregates {
  readonly kind: 'mergeAggregates';
  readonly input: Aggregate;
}

export interface SortKey {
  readonly expr: Expr;
  readonly descending: boolean;
  /** NULL and NaN come first, whatever the direction. */
  readonly nullsFirst: boolean;
  /** Strings are ordered as this locale has it. */
  readonly collation?: string;
}

/** Rows that tie keep their order. */
export interface Sort {
  readonly kind: 'sort';
  readonly input: Step;
  readonly keys: readonly SortKey[];
  /** Gives only this many rows. */
  readonly limit?: number;
  readonly tallied?: Limit['tallied'];
}

export interface Limit {
  readonly kind: 'limit';
  readonly input: Step;
  /** Infinity for an offset alone. */
  readonly limit: number;
  readonly offset: number;
  /** Its input's rows count as rows before a limit: those that it happens to be given, or all of them. */
  readonly tallied?: 'given' | 'all';
}

/** Keeps some of the first rows of each combination of keys. DISTINCT keeps one. */
export interface LimitBy {
  readonly kind: 'limitBy';
  readonly input: Step;
  readonly keys: readonly Expr[];
  readonly count: number;
  readonly offset: number;
  /** Rows after this many are not needed. The step may still give them. */
  readonly limit?: number;
}

/**
 * Makes a table of the input's rows, with one more field: a function's answer for the last column or, with `isList`, its
 * answers for each element of that.
 */
export type Fetcher = (input: Step, isList: boolean) => Table;

export const isInner = ({ pairs, keepsLeft, keepsRight }: Join): boolean =>
  pairs === 'all' && !keepsLeft && keepsRight === 'none';

export function distinctStep(input: Step, keys: readonly Expr[]): LimitBy {
  return { kind: 'limitBy', input, keys, count: 1, offset: 0 };
}

export const passedOn = (column: Column): Definition => ({ column, expr: column });

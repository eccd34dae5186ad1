import type { QueryContext, ScalarFunction } from '../../functions/definition.ts';
import type { DictionaryAccess } from '../../functions/dictionaries/access.ts';
import type { OwnFunctions } from '../../functions/family.ts';
import type { Table } from '../../runtime/table.ts';
import type { DataType, Field } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { Row } from '../plan/evaluate.ts';
import type { Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import type { LateValue } from '../plan/late.ts';
import type { QueryPlan, Step } from '../plan/step.ts';
import type { CompilerSettings } from '../settings.ts';
import type * as ast from '../syntax/ast.ts';
import type { Restriction } from './restrictions.ts';
import type { ColumnSchema } from './schema.ts';
import type { Scope } from './scope.ts';
import type { StoredRows } from './stored-rows.ts';

export interface TypedValue {
  readonly type: DataType;
  readonly value: Value;
}

/** Of a table function or an engine. */
export interface TableArgument extends TypedValue {
  /** Set if it is written `key = value`. */
  readonly key?: string;
  /** It is a word without quotes, which may name a collection. */
  readonly isBare?: boolean;
  /** It is the SQL of a table function's call. */
  readonly isCall?: boolean;
}

/** A setting's name and new value; no value means its default. */
export type SettingChange = readonly [name: string, value: TypedValue | undefined];

export interface View {
  /** The text that the query's positions refer to. */
  readonly sql: string;
  readonly query: ast.Query;
  /** Where its table names are looked up. */
  readonly database: string;
  /** With none, it has those of its query. */
  readonly fields: readonly ColumnSchema[];
}

/** What follows a table in FROM. */
export interface Modifiers {
  readonly final?: 'required' | 'if possible';
  readonly sample?: ast.TableReference['sample'];
  /** Applies PREWHERE to the rows that FINAL is about to fold. */
  beforeFinal?(rows: QueryPlan): Step;
}

/** Rows that are made of those of other tables. */
export interface ComposedRows {
  readonly fields: readonly Field[];
  plan(scope: Scope, modifiers: Modifiers): QueryPlan;
}

export type Readable = Table | View | StoredRows | ComposedRows;

/** What a table function gives if it stands for a table of the catalog. */
export interface RestrictedRows {
  readonly whole: Readable;
  readonly restriction: Restriction | undefined;
}

/**
 * All that analysis knows of the world. It does no I/O itself: a method that needs some throws, and
 * whoever runs the analysis does the work and starts it again.
 */
export interface Environment {
  readonly context: QueryContext;
  readonly settings: CompilerSettings;
  readonly own: OwnFunctions;
  withSettings(changes: readonly SettingChange[]): Environment;
  /** With `QUERY_SETTINGS` at their defaults. */
  forOwnQuery(): Environment;
  inDatabase(database: string): Environment;
  table(database: string | undefined, name: string): Readable;
  /** Undefined if all of the table may be read. */
  restriction(database: string | undefined, name: string): Restriction | undefined;
  /** It may also be a view with parameters, which alone can have a database. */
  tableFunction(name: string, args: readonly TableArgument[], database?: string): Readable | RestrictedRows;
  /** For a function that reads a format: its table, with these fields in place of those of its structure. */
  rowsOfFunction(name: string, args: readonly TableArgument[], fields: readonly Field[]): Table;
  /** Whether the one takes a call of the other as its second argument. */
  carriesCall(outer: string, inner: string): boolean;
  /** The name may have a database before a dot. */
  dictionary(name: string, build: ExpressionBuilder, isJoinTable?: boolean): DictionaryAccess<Expr>;
  parameter(name: string, type: DataType): Value;
  /** In an artefact, what stands for a value that is not known until it runs. Undefined for one that is to be had now. */
  late(value: LateValue, build: ExpressionBuilder): Expr | undefined;
  /** A function that gives its arguments as a row of these fields in a format. */
  rowFormatter(format: string, fields: readonly Field[], keepsNewline: boolean): ScalarFunction;
  /** From CREATE FUNCTION. */
  userFunction(name: string): ast.Lambda | undefined;
  /** The rows of a plan, now. */
  rows(plan: Step, build: ExpressionBuilder): readonly Row[];
  /** Analyses a subquery, unless an earlier attempt has found it to be a constant. Many would otherwise take quadratic time. */
  settled(build: ExpressionBuilder, analyse: () => Expr): Expr;
  /** A table of a plan's rows. The plan runs once, when the table is first read. */
  materialise(name: string, plan: Step, build: ExpressionBuilder): Table;
  /** A table of the first plan's rows, then of those that the next plan gives on the rows just added, until there are none. */
  recursion(name: string, first: Step, next: (previous: Table) => Step, build: ExpressionBuilder): Table;
}

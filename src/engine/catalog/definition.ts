/** What CREATE TABLE, VIEW and DICTIONARY declare. Expressions are kept as SQL. */

import type { TableSchema } from '../../compiler/analyzer/insert-plan.ts';
import type { ColumnSchema } from '../../compiler/analyzer/schema.ts';
import type { DictionaryClauses, Index, Projection, TargetKind, TtlRule } from '../../compiler/syntax/ast.ts';
import { parseDataType } from '../../runtime/types/parse-type.ts';
import type { Notation } from '../../storage/formats/text/notation.ts';

export type QualifiedName = readonly [database: string, table: string];

export interface EngineDefinition {
  readonly name: string;
  readonly args: readonly string[];
  readonly orderBy?: readonly string[];
  /** The positions in the sorting key that have DESC. */
  readonly descending?: readonly number[];
  readonly primaryKey?: readonly string[];
  readonly partitionBy?: readonly string[];
  readonly sampleBy?: string;
  readonly ttl?: readonly TtlRule[];
  /** In the old syntax, the arguments as written. The fields above say what they mean. */
  readonly oldArgs?: readonly string[];
  /** For a table that is made AS a table function. */
  readonly call?: string;
  readonly settings: readonly (readonly [name: string, value: string])[];
}

/** As SQL. */
export const tableSetting = ({ settings }: EngineDefinition, name: string): string | undefined =>
  settings.find(([other]) => other === name)?.[1];

export const isSwitchedOn = (engine: EngineDefinition, name: string): boolean =>
  /^'?([1-9]|true)/i.test(tableSetting(engine, name) ?? '');

/** The sorting key as the items of an ORDER BY. */
export const orderingOf = ({ orderBy = [], descending }: EngineDefinition): string[] =>
  orderBy.map((sql, i) => (descending?.includes(i) ? `${sql} DESC` : sql));

export interface ViewDefinition {
  readonly sql: string;
  /** Where its table names are looked up. */
  readonly database: string;
  /** For a materialized view: the table whose inserts feed it. */
  readonly source?: QualifiedName;
  /** For a materialized view with TO. One without holds its rows itself, with its own engine. */
  readonly target?: QualifiedName;
  /** For a materialized view that was made on a server: the user with whose rights it reads. */
  readonly definer?: string;
}

export interface DictionaryDefinition extends DictionaryClauses<string> {
  /** Where the names in its source are looked up. */
  readonly database: string;
  /** If it was made on a server: the user with whose rights it reads. */
  readonly definer?: string;
  /** It is from a server's configuration, and is never stored. */
  readonly isConfigured?: true;
}

/** One without a database is an inner table, which is wherever its owner is. */
export interface Target {
  readonly database?: string;
  readonly name: string;
}

export interface TableDefinition extends TableSchema {
  readonly engine: EngineDefinition;
  readonly view?: ViewDefinition;
  readonly dictionary?: DictionaryDefinition;
  /** The tables that hold the rows of a TimeSeries table. */
  readonly targets?: Readonly<Record<TargetKind, Target>>;
  readonly indexes?: readonly Index[];
  readonly projections?: readonly Projection[];
  readonly comment?: string;
  /** For columns that were inferred from text: how each was written there. */
  readonly notations?: readonly Notation[];
  /** The zone in which its keys are computed: that of the session which created it. */
  readonly timeZone: string;
}

/** A definition as JSON, with types by name. Part of the format on disk. */
export type StoredDefinition = Omit<TableDefinition, 'columns'> & {
  /** Where `indexes` is absent, it may have some. */
  readonly textIndexes?: readonly Index[];
  readonly columns: readonly (Omit<ColumnSchema, 'type'> & { readonly type: string })[];
};

export function toStoredDefinition(definition: TableDefinition): StoredDefinition {
  return { ...definition, columns: definition.columns.map((column) => ({ ...column, type: column.type.name })) };
}

export function fromStoredDefinition({ textIndexes, ...stored }: StoredDefinition): TableDefinition {
  return {
    indexes: textIndexes,
    ...stored,
    columns: stored.columns.map((column) => ({ ...column, type: parseDataType(column.type) })),
  };
}

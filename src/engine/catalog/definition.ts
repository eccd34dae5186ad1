/** What CREATE TABLE, VIEW and DICTIONARY declare. Expressions are kept as SQL. */

import type { TableSchema } from '../../compiler/analyzer/insert-plan.ts';
import type { ColumnSchema } from '../../compiler/analyzer/schema.ts';
import type { TextIndex } from '../../compiler/analyzer/text-indexes.ts';
import type { DictionaryClauses, TargetKind } from '../../compiler/syntax/ast.ts';
import { parseDataType } from '../../runtime/types/parse-type.ts';
import type { Notation } from '../../storage/formats/text/notation.ts';

export type QualifiedName = readonly [database: string, table: string];

export interface EngineDefinition {
  readonly name: string;
  readonly args: readonly string[];
  readonly orderBy?: readonly string[];
  readonly primaryKey?: readonly string[];
  readonly partitionBy?: readonly string[];
  readonly sampleBy?: string;
  readonly settings: readonly (readonly [name: string, value: string])[];
}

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
  readonly textIndexes?: readonly TextIndex[];
  readonly comment?: string;
  /** For columns that were inferred from text: how each was written there. */
  readonly notations?: readonly Notation[];
  /** The zone in which its keys are computed: that of the session which created it. */
  readonly timeZone: string;
}

/** A definition as JSON, with types by name. Part of the format on disk. */
export type StoredDefinition = Omit<TableDefinition, 'columns'> & {
  readonly columns: readonly (Omit<ColumnSchema, 'type'> & { readonly type: string })[];
};

export function toStoredDefinition(definition: TableDefinition): StoredDefinition {
  return { ...definition, columns: definition.columns.map((column) => ({ ...column, type: column.type.name })) };
}

export function fromStoredDefinition(stored: StoredDefinition): TableDefinition {
  return { ...stored, columns: stored.columns.map((column) => ({ ...column, type: parseDataType(column.type) })) };
}

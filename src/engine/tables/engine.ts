/** What it takes to define a table engine. */

import type { Readable } from '../../compiler/analyzer/environment.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type { AlterActionOf } from '../../compiler/syntax/ast.ts';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { fail } from '../../runtime/errors.ts';
import type { TextField } from '../../storage/formats/text/notation.ts';
import type { Signature } from '../../storage/outside/parameters.ts';
import type { EngineDefinition, TableDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { SessionEnvironment } from '../environment.ts';
import type { StatementContext } from '../statements/context.ts';

export interface TableEngine {
  readonly name: string;
  readonly arity: readonly [min: number, max: number];
  /** `sorted` takes every key of the MergeTree family, `partitioned` only PARTITION BY, and `primary` only PRIMARY KEY. */
  readonly keys?: 'sorted' | 'partitioned' | 'primary';
  /** The privilege that it takes to make a table which reaches outside the database. */
  readonly source?: string;
  /** From this position on, its arguments name columns, and are not constants. */
  readonly namesColumnsFrom?: number;
  /** The columns of a table that declares none. */
  inferFields?(engine: EngineDefinition, environment: SessionEnvironment): readonly TextField[];
  /** Set if its arguments may hold secrets, or name a collection. */
  readonly signature?: Signature;
  /** Table settings of its own, each with whether ALTER can change it. */
  readonly settings?: ReadonlyMap<string, { readonly isAlterable: boolean }>;
  /** Refuses a definition that it cannot work with. `before` is the one that is being altered. */
  check?(definition: TableDefinition, scope: Scope, before?: TableDefinition): void;
  open(entry: TableEntry): TableInstance;
}

export interface TableInstance {
  /** Called during analysis, so any I/O goes through `environment.fetch`. */
  readable(environment: SessionEnvironment): Readable;
  /** Absent if the table cannot be inserted into. `upstream` has the tables that the rows have come through. */
  sink?(context: StatementContext, upstream: readonly TableEntry[]): Promise<Sink>;
  truncate?(context: StatementContext): Promise<void>;
  /** UPDATE and DELETE, for a table whose rows are not in parts. */
  mutate?(context: StatementContext, action: AlterActionOf<'update' | 'delete'>): Promise<void>;
  /** Set if it feeds its materialized views by itself, and inserts do not. It is called whenever they may have changed. */
  watchViews?(): void;
  /** Set if it holds rows for another table. Passes them on, so that it can be altered or closed. */
  flush?(): Promise<void>;
  /** Called before DETACH. */
  detach?(): Promise<void>;
  /** Whether its columns can be altered by changing the definition alone. */
  readonly holdsNoRows?: boolean;
  /** Called once when a durable table is opened, to clear away what a crash left. */
  recover?(): Promise<void>;
  close?(): Promise<void>;
  /** Runs a task now, or later if queries are still reading the table's files. */
  whenUnread?(task: () => Promise<void>): Promise<void>;
}

/** Takes the rows of one insert: the stored columns, in their order. Nothing shows until `commit`. */
export interface Sink {
  /** The block is valid only until this resolves. */
  add(block: Block): Promise<void>;
  /** Does all the work that can fail, short of making the rows visible. */
  prepare(): Promise<void>;
  commit(): Promise<void>;
  /** Called after any failure, also of `commit`. It never fails. */
  abort(): Promise<void>;
}

const nothing = async () => {};

/** It drops the rows. */
export const NO_SINK: Sink = { add: nothing, prepare: nothing, commit: nothing, abort: nothing };

/** An engine's argument, which is a string, a number or a bare word, as text. */
export function argumentText(sql: string): string {
  const node = parseExpression(sql);
  if (node.kind === 'identifier') return node.parts.join('.');
  if (node.kind !== 'literal' || node.value.kind === 'null')
    return fail('BAD_ARGUMENTS', `Expected a name or a string, not ${sql}`);
  return node.value.kind === 'string' ? decodeUtf8(node.value.value) : String(node.value.value);
}

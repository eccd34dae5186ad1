/** The syntax trees of statements. Those of expressions and queries are in ast.ts. */
import type { AccessStatement } from './access/ast.ts';
import type {
  Alter,
  CollectionChange,
  CreateDatabase,
  CreateDictionary,
  CreateFunction,
  CreateTable,
  CreateView,
  DerivedTable,
  Expression,
  Identifier,
  Located,
  Matcher,
  Name,
  PartitionChoice,
  Query,
  Setting,
  TableFunction,
  TableName,
  TableReference,
} from './ast.ts';

export type Statement =
  | QueryStatement
  | Explain
  | Describe
  | CreateTable
  | CreateView
  | CreateDatabase
  | CreateFunction
  | CreateDictionary
  | CollectionChange
  | Insert
  | Drop
  | Truncate
  | SetStatement
  | Use
  | Alter
  | Optimize
  | Check
  | Rename
  | Attachment
  | Show
  | ShowCreate
  | Exists
  | System
  | Kill
  | AccessStatement;

/** The trailing `FORMAT x` and `SETTINGS` of a statement that returns rows. */
export interface OutputClauses extends Located {
  readonly outfile?: Outfile;
  readonly format?: string;
  readonly settings: readonly Setting[];
}

export interface Outfile {
  readonly path: string;
  /** Without one, a file that exists is an error. */
  readonly mode?: 'APPEND' | 'TRUNCATE';
  readonly andStdout: boolean;
  readonly compression?: string;
}

export interface QueryStatement extends OutputClauses {
  readonly kind: 'query';
  readonly query: Query;
}

export interface Explain extends OutputClauses {
  readonly kind: 'explain';
  /** PLAN when none is written. */
  readonly what: 'AST' | 'SYNTAX' | 'PLAN' | 'PIPELINE' | 'CODE' | 'ANALYZE' | 'COMPARE';
  readonly options: readonly Setting[];
  readonly statement: Statement;
}

export interface Describe extends OutputClauses {
  readonly kind: 'describe';
  readonly table: TableReference | TableFunction | DerivedTable;
}

export interface Insert extends Located {
  readonly kind: 'insert';
  readonly table: TableReference | TableFunction;
  /** For a table function: a file for each value. */
  readonly partitionBy?: Expression;
  readonly columns?: readonly (Identifier | Matcher)[];
  readonly settings: readonly Setting[];
  readonly source:
    | { readonly kind: 'query'; readonly query: Query }
    /** An undefined cell is `DEFAULT`. */
    | { readonly kind: 'values'; readonly rows: readonly (readonly (Expression | undefined)[])[] }
    | { readonly kind: 'infile'; readonly path: string; readonly compression?: string; readonly format?: string }
    /** `FORMAT name` and the text after it, which may be empty. */
    | { readonly kind: 'format'; readonly format: string; readonly data: string };
}

export interface Drop extends Located {
  readonly kind: 'drop';
  readonly what: 'TABLE' | 'VIEW' | 'DICTIONARY' | 'DATABASE' | 'FUNCTION';
  /** A database's or function's name is in `table`. */
  readonly names: readonly TableName[];
  readonly ifExists: boolean;
  readonly ifEmpty?: true;
  readonly temporary: boolean;
}

export interface Truncate extends Located {
  readonly kind: 'truncate';
  /** Set if the name is a database's: its tables are emptied, or dropped. */
  readonly every?: 'ALL TABLES FROM' | 'DATABASE';
  readonly name: TableName;
  readonly ifExists: boolean;
}

export interface SetStatement extends Located {
  readonly kind: 'set';
  readonly settings: readonly Setting[];
}

export interface Use extends Located {
  readonly kind: 'use';
  readonly database: Name;
}

export interface Optimize extends Located {
  readonly kind: 'optimize';
  readonly name: TableName;
  readonly partition?: PartitionChoice;
  readonly final: boolean;
  readonly cleanup?: true;
  /** Empty for every column. */
  readonly deduplicateBy?: readonly Expression[];
  readonly settings: readonly Setting[];
}

export interface Check extends OutputClauses {
  readonly kind: 'check';
  readonly name: TableName;
  readonly partition?: PartitionChoice;
}

export interface Rename extends Located {
  readonly kind: 'rename';
  readonly what: 'TABLE' | 'DATABASE';
  readonly exchange: boolean;
  /** A database's name is in `table`. */
  readonly pairs: readonly { readonly from: TableName; readonly to: TableName; readonly ifExists?: true }[];
}

export interface Attachment extends Located {
  readonly kind: 'attach' | 'detach';
  readonly what: 'TABLE' | 'DICTIONARY' | 'DATABASE';
  readonly name: TableName;
  readonly optional: boolean;
  readonly permanently: boolean;
}

export interface Show extends OutputClauses {
  readonly kind: 'show';
  readonly what:
    | 'DATABASES'
    | 'TABLES'
    | 'DICTIONARIES'
    | 'NAMED COLLECTIONS'
    | 'TEMPORARY TABLES'
    | 'COLUMNS'
    | 'INDEXES'
    | 'ENGINES'
    | 'SETTINGS'
    | 'CHANGED SETTINGS'
    | 'FUNCTIONS'
    | 'PROCESSLIST'
    | 'USERS'
    | 'ROLES'
    | 'CURRENT ROLES'
    | 'ENABLED ROLES'
    | 'ROW POLICIES'
    | 'QUOTAS'
    | 'QUOTA'
    | 'SETTINGS PROFILES';
  /** A database for TABLES, in `table`; a table for COLUMNS and INDEXES. */
  readonly from?: TableName;
  readonly full?: true;
  /** LIKE arrives as a condition on `name`. */
  readonly where?: Expression;
  readonly limit?: Expression;
}

interface AboutOne extends OutputClauses {
  readonly temporary?: true;
  readonly what: 'TABLE' | 'VIEW' | 'DICTIONARY' | 'DATABASE';
  readonly name: TableName;
}

export interface ShowCreate extends AboutOne {
  readonly kind: 'showCreate';
}

export interface Exists extends AboutOne {
  readonly kind: 'exists';
}

export interface System extends Located {
  readonly kind: 'system';
  readonly action:
    | 'STOP MERGES'
    | 'START MERGES'
    | 'STOP TTL MERGES'
    | 'START TTL MERGES'
    | 'FLUSH LOGS'
    | 'RELOAD CONFIG'
    | 'RELOAD USERS'
    | 'RELOAD DICTIONARY'
    | 'RELOAD DICTIONARIES'
    | 'DROP FILESYSTEM CACHE';
  readonly name?: TableName;
}

export interface Kill extends OutputClauses {
  readonly kind: 'kill';
  /** KILL MUTATION */
  readonly ofMutations?: true;
  /** A condition on system.processes. */
  readonly where: Expression;
  readonly mode: 'ASYNC' | 'SYNC' | 'TEST';
}

/** The syntax trees of statements. Those of expressions and queries are in ast.ts. */
import type { AccessStatement } from './access/ast.ts';
import type {
  DerivedTable,
  Expression,
  Identifier,
  Lambda,
  Located,
  Matcher,
  Name,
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

export interface ColumnDefinition extends Located {
  readonly name: string;
  /** As written, with `NULL` and `NOT NULL` applied. Absent when it follows from the default. */
  readonly type?: string;
  readonly default?: {
    readonly kind: 'DEFAULT' | 'MATERIALIZED' | 'ALIAS' | 'EPHEMERAL';
    readonly expression?: Expression;
  };
  readonly comment?: string;
  readonly codec?: readonly Expression[];
  readonly ttl?: Expression;
  /** Each of these two is the SQL between its brackets. */
  readonly statistics?: string;
  readonly settings?: string;
  readonly notNull?: true;
}

/** One rule of a table's TTL. Its expressions are SQL, as the catalog keeps them. */
export interface TtlRule {
  readonly time: string;
  /** `TO DISK ...`, `TO VOLUME ...` or `RECOMPRESS ...`, which leave the rows as they are. */
  readonly storage?: string;
  readonly where?: string;
  readonly groupBy?: readonly string[];
  readonly set?: readonly (readonly [column: string, value: string])[];
}

export interface EngineClause extends Located {
  /** Absent when only keys are given. */
  readonly name?: string;
  readonly args: readonly Expression[];
  readonly orderBy?: Expression;
  /** The positions in the sorting key that have DESC. */
  readonly descending?: readonly number[];
  readonly primaryKey?: Expression;
  readonly partitionBy?: Expression;
  readonly sampleBy?: Expression;
  readonly ttl?: readonly TtlRule[];
  readonly settings: readonly Setting[];
}

export type TargetKind = 'samples' | 'tags' | 'metrics';

/** Where a TimeSeries table keeps one kind of row: in a table that exists, or in an inner one with these parts. */
export interface TargetClause extends Located {
  readonly target: TargetKind;
  readonly table?: TableName;
  readonly columns?: readonly ColumnDefinition[];
  readonly engine?: EngineClause;
}

interface Creation extends Located {
  readonly ifNotExists: boolean;
  readonly orReplace: boolean;
  /** REPLACE without CREATE OR. */
  readonly mustExist?: true;
}

export interface CreateTable extends Creation {
  readonly kind: 'createTable';
  readonly name: TableName;
  readonly temporary: boolean;
  /** ATTACH with a definition: the table takes over the files that its folder already has. */
  readonly attach?: true;
  readonly columns: readonly ColumnDefinition[];
  readonly constraints?: readonly Constraint[];
  readonly indexes?: readonly Index[];
  readonly projections?: readonly Projection[];
  readonly engine?: EngineClause;
  readonly targets?: readonly TargetClause[];
  /** `AS other_table`, `AS function()` or `AS SELECT`. */
  readonly as?: TableReference | TableFunction | DerivedTable;
  /** `EMPTY AS SELECT` */
  readonly empty: boolean;
  /** `CLONE AS other_table` */
  readonly clones?: true;
  readonly comment?: string;
}

export interface Constraint {
  readonly name: string;
  readonly check: Expression;
  /** ASSUME, which is never checked. */
  readonly assumed?: true;
}

/** Its expressions are SQL, as the catalog keeps them. */
export interface Index {
  readonly name: string;
  readonly expression: string;
  readonly type: string;
  readonly granularity?: number;
}

/** Likewise. It has a query without FROM, or else is written as an index is. */
export interface Projection {
  readonly name: string;
  readonly query?: string;
  readonly index?: Pick<Index, 'expression' | 'type'>;
  readonly settings?: string;
}

export interface CreateView extends Creation {
  readonly kind: 'createView';
  readonly name: TableName;
  readonly columns: readonly ColumnDefinition[];
  readonly indexes?: readonly Index[];
  readonly projections?: readonly Projection[];
  readonly query: Query;
  readonly temporary?: true;
  readonly comment?: string;
  readonly materialized?: { readonly to?: TableName; readonly engine?: EngineClause; readonly populate: boolean };
}

export interface CreateDatabase extends Creation {
  readonly kind: 'createDatabase';
  readonly name: Name;
  readonly engine?: EngineClause;
}

export interface CreateFunction extends Creation {
  readonly kind: 'createFunction';
  readonly name: string;
  readonly lambda: Lambda;
}

export type AttributeFlag = 'HIERARCHICAL' | 'BIDIRECTIONAL' | 'INJECTIVE' | 'IS_OBJECT_ID';

export interface DictionaryColumn<Sql = Expression> {
  readonly name: string;
  readonly type: string;
  readonly default?: Sql;
  /** In the language of the source. */
  readonly expression?: Sql;
  readonly flags: readonly AttributeFlag[];
}

/** `NAME value` or `NAME(sections)`, as in a dictionary's SOURCE and LAYOUT. The name is in lower case. */
export interface Section<Sql = Expression> {
  readonly name: string;
  readonly value?: Sql;
  readonly parts?: readonly Section<Sql>[];
}

/** The catalog keeps this too, with each expression as text. */
export interface DictionaryClauses<Sql = Expression> {
  readonly columns: readonly DictionaryColumn<Sql>[];
  readonly primaryKey: readonly string[];
  readonly source: Section<Sql>;
  readonly layout: Section<Sql>;
  /** In seconds. */
  readonly lifetime?: readonly [min: number, max: number];
  readonly range?: readonly [min: string, max: string];
  readonly settings: readonly (readonly [name: string, value: Sql])[];
}

export interface CreateDictionary extends Creation, DictionaryClauses {
  readonly kind: 'createDictionary';
  readonly name: TableName;
  readonly comment?: string;
}

export interface CollectionEntry {
  readonly key: string;
  readonly value: string;
  /** Without one, a setting decides. */
  readonly overridable?: boolean;
}

export interface CollectionChange extends Located {
  readonly kind: 'collection';
  readonly verb: 'CREATE' | 'ALTER' | 'DROP';
  readonly name: string;
  /** IF EXISTS or IF NOT EXISTS */
  readonly optional: boolean;
  readonly entries: readonly CollectionEntry[];
  readonly deleted: readonly string[];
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

/** A partition by its value or its ID, every partition, or one part by its name. */
export type PartitionChoice =
  | { readonly kind: 'value'; readonly value: Expression }
  | { readonly kind: 'id' | 'part'; readonly name: string }
  | { readonly kind: 'all' };

export type ColumnPosition = { readonly after?: string };

/** Where `optional` is set, IF EXISTS or IF NOT EXISTS was written. */
export type AlterAction = Located &
  (
    | {
        readonly kind: 'addColumn' | 'modifyColumn';
        readonly column: ColumnDefinition;
        readonly optional: boolean;
        /** FIRST is a position that is after nothing. */
        readonly position?: ColumnPosition;
      }
    | { readonly kind: 'dropColumn'; readonly name: string; readonly optional: boolean }
    | { readonly kind: 'materializeColumn'; readonly name: string; readonly optional: boolean }
    | {
        readonly kind: 'clearColumn';
        readonly name: string;
        readonly optional: boolean;
        readonly partition?: PartitionChoice;
      }
    /** `text` is the new name, the comment, or the property to remove. */
    | {
        readonly kind: 'renameColumn' | 'commentColumn' | 'removeProperty';
        readonly name: string;
        readonly text: string;
        readonly optional: boolean;
      }
    /** Changes to the SETTINGS of a column. One without a value is reset. */
    | {
        readonly kind: 'columnSettings';
        readonly name: string;
        readonly settings: readonly Setting[];
        readonly optional: boolean;
      }
    | {
        readonly kind: 'addIndex';
        readonly index: Index;
        readonly optional: boolean;
        readonly position?: ColumnPosition;
      }
    | {
        readonly kind: 'addProjection';
        readonly projection: Projection;
        readonly optional: boolean;
        readonly position?: ColumnPosition;
      }
    | { readonly kind: 'addConstraint'; readonly constraint: Constraint; readonly optional: boolean }
    | {
        readonly kind: 'dropElement';
        readonly what: 'INDEX' | 'PROJECTION' | 'CONSTRAINT';
        readonly name: string;
        readonly optional: boolean;
      }
    | {
        readonly kind: 'statistics';
        readonly verb: 'ADD' | 'MODIFY' | 'DROP';
        readonly columns: readonly string[];
        readonly types?: string;
        readonly optional: boolean;
      }
    /** Building or clearing what Millrace does not store, as `MATERIALIZE INDEX i` does. */
    | { readonly kind: 'upkeep'; readonly text: string; readonly partition?: PartitionChoice }
    /** These two remove the clause if they give none. */
    | { readonly kind: 'modifyTtl'; readonly rules?: readonly TtlRule[] }
    | { readonly kind: 'modifySampleBy'; readonly key?: Expression }
    | { readonly kind: 'materializeTtl'; readonly partition?: PartitionChoice }
    | { readonly kind: 'modifyQuery'; readonly query: Query }
    | { readonly kind: 'modifyComment'; readonly text: string }
    | { readonly kind: 'modifyOrderBy'; readonly key: Expression }
    /** A setting without a value is reset. */
    | { readonly kind: 'modifySettings'; readonly settings: readonly Setting[] }
    | {
        readonly kind: 'update';
        readonly assignments: readonly Assignment[];
        readonly where: Expression;
        readonly partition?: PartitionChoice;
      }
    | { readonly kind: 'delete'; readonly where: Expression; readonly partition?: PartitionChoice }
    | {
        readonly kind: 'dropPartition' | 'detachPartition' | 'attachPartition' | 'dropDetached';
        readonly partition: PartitionChoice;
      }
    | {
        readonly kind: 'copyPartition' | 'replacePartition' | 'movePartition';
        readonly partition: PartitionChoice;
        readonly other: TableName;
      }
  );

export type AlterActionOf<Kind extends AlterAction['kind']> = AlterAction & { readonly kind: Kind };

export interface Assignment {
  readonly name: string;
  readonly value: Expression;
}

/** `DELETE FROM` and `UPDATE` arrive as this too. */
export interface Alter extends Located {
  readonly kind: 'alter';
  readonly name: TableName;
  readonly actions: readonly AlterAction[];
  /** It was written `DELETE FROM`. */
  readonly lightweight?: true;
  readonly settings: readonly Setting[];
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

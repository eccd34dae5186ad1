/** The syntax trees of what CREATE defines. */
import type {
  DerivedTable,
  Expression,
  Lambda,
  Located,
  Name,
  Query,
  Setting,
  TableFunction,
  TableName,
  TableReference,
} from './ast.ts';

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

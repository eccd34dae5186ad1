/**
 * The syntax tree. Names are ordinary text; string literals are byte strings. Every `at` is an
 * offset into the statement's source, for error messages.
 */
export interface Located {
  readonly at: number;
}

// Expressions

export type Expression = Literal | Identifier | Call | Lambda | Subquery | Parameter | Matcher;

interface Aliased extends Located {
  readonly alias?: string;
}

export interface Literal extends Aliased {
  readonly kind: 'literal';
  readonly value: LiteralValue;
}

/** A minus sign directly before a number belongs to it. An integer beyond 64 bits is a float. */
export type LiteralValue =
  | { readonly kind: 'null' }
  | { readonly kind: 'bool'; readonly value: boolean }
  | { readonly kind: 'integer'; readonly value: bigint }
  | { readonly kind: 'float'; readonly value: number }
  | { readonly kind: 'string'; readonly value: string };

/** `a`, `t.a`, `db.t.a`, `tuple.field` */
export interface Identifier extends Aliased {
  readonly kind: 'identifier';
  readonly parts: readonly string[];
}

/** Operators and special forms are calls too, under ClickHouse's names: `a + b` is `plus(a, b)`. */
export interface Call extends Aliased {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Expression[];
  /** The first list of `quantile(0.9)(x)`. */
  readonly parameters?: readonly Expression[];
  /** Written with an operator or brackets, as `[1, 2]` is and `array(1, 2)` is not. */
  readonly operator?: true;
  readonly nulls?: 'respect' | 'ignore';
  readonly window?: WindowSpecification;
}

export interface Lambda extends Aliased {
  readonly kind: 'lambda';
  readonly parameters: readonly string[];
  readonly body: Expression;
}

export interface Subquery extends Aliased {
  readonly kind: 'subquery';
  readonly query: Query;
}

/** `{name:Type}`, with the type as written. */
export interface Parameter extends Aliased {
  readonly kind: 'parameter';
  readonly name: string;
  readonly type: string;
}

/** `*`, `t.*`, `COLUMNS('regex')` or `COLUMNS(a, b)`. */
export interface Matcher extends Aliased {
  readonly kind: 'matcher';
  readonly qualifier: readonly string[];
  readonly pattern?: string;
  readonly columns?: readonly Identifier[];
  readonly transformers: readonly Transformer[];
}

export type Transformer =
  | { readonly kind: 'except'; readonly names: readonly string[]; readonly pattern?: string; readonly strict: boolean }
  /** Each replacement's alias names the column that it replaces. */
  | { readonly kind: 'replace'; readonly replacements: readonly Expression[]; readonly strict: boolean }
  /** A lambda, or a call without arguments. */
  | { readonly kind: 'apply'; readonly function: Lambda | Call };

export interface WindowSpecification {
  /** The named window that this one is, or extends. */
  readonly base?: string;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly OrderItem[];
  readonly frame?: { readonly unit: 'ROWS' | 'RANGE' | 'GROUPS'; readonly start: FrameBound; readonly end: FrameBound };
}

/** Without an offset, PRECEDING and FOLLOWING are UNBOUNDED. */
export interface FrameBound {
  readonly side: 'PRECEDING' | 'CURRENT' | 'FOLLOWING';
  readonly offset?: Expression;
}

// Queries

export type Query = Select | SetOperation;

/** INTERSECT binds tighter than UNION and EXCEPT; a chain leans left. */
export interface SetOperation extends Located {
  readonly kind: 'setOperation';
  readonly operator: 'UNION' | 'INTERSECT' | 'EXCEPT';
  readonly quantifier?: 'ALL' | 'DISTINCT';
  readonly left: Query;
  readonly right: Query;
}

export interface Select extends Located {
  readonly kind: 'select';
  /** `WITH expression AS name` */
  readonly with: readonly Expression[];
  /** `WITH name AS (query)` */
  readonly commonTables: readonly CommonTable[];
  readonly recursive: boolean;
  readonly distinct: boolean;
  readonly columns: readonly Expression[];
  readonly from?: TableExpression;
  readonly prewhere?: Expression;
  readonly where?: Expression;
  readonly groupBy?: GroupBy;
  readonly withTotals: boolean;
  readonly having?: Expression;
  readonly windows: readonly { readonly name: string; readonly window: WindowSpecification }[];
  readonly qualify?: Expression;
  /** `ORDER BY ALL` is an item whose expression is the identifier `ALL`, in any case. */
  readonly orderBy: readonly OrderItem[];
  /** Empty for a bare INTERPOLATE. */
  readonly interpolate?: readonly { readonly column: string; readonly expression?: Expression }[];
  /** `DISTINCT ON (a)` arrives as `LIMIT 1 BY a`. */
  readonly limitBy?: { readonly limit: Expression; readonly offset?: Expression; readonly by: readonly Expression[] };
  /** Also from TOP and FETCH. */
  readonly limit?: Expression;
  readonly offset?: Expression;
  readonly withTies: boolean;
  readonly settings: readonly Setting[];
}

export interface CommonTable extends Located {
  readonly name: string;
  readonly columnNames?: readonly string[];
  readonly query: Query;
  readonly materialised?: true;
}

export type GroupBy =
  | { readonly kind: 'plain' | 'rollup' | 'cube'; readonly keys: readonly Expression[] }
  | { readonly kind: 'sets'; readonly sets: readonly (readonly Expression[])[] }
  | { readonly kind: 'all'; readonly subtotals?: 'rollup' | 'cube' };

export interface OrderItem {
  readonly expression: Expression;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
  readonly collation?: string;
  readonly fill?: {
    readonly from?: Expression;
    readonly to?: Expression;
    readonly step?: Expression;
    readonly staleness?: Expression;
  };
}

/** `SET x` alone gives true; `SET x = DEFAULT` has no value. */
export interface Setting extends Located {
  readonly name: string;
  readonly value?: Expression;
}

// FROM

export type TableExpression = TableReference | TableFunction | DerivedTable | Join | ArrayJoin;

/** A name, or `{name:Identifier}`. */
export type Name = string | Parameter;

export interface TableName extends Located {
  readonly database?: Name;
  readonly table: Name;
}

interface TableModifiers extends Aliased {
  readonly final?: true;
  readonly sample?: { readonly ratio: Expression; readonly offset?: Expression };
}

/** `FROM 'data.csv'` is a reference too. */
export interface TableReference extends TableModifiers {
  readonly kind: 'table';
  readonly name: TableName;
}

export interface TableFunction extends TableModifiers {
  readonly kind: 'tableFunction';
  /** Only a view with parameters has one. */
  readonly database?: string;
  readonly name: string;
  readonly args: readonly Expression[];
}

export interface DerivedTable extends TableModifiers {
  readonly kind: 'derived';
  readonly query: Query;
  readonly columnNames?: readonly string[];
}

/** A comma is a CROSS join. */
export interface Join extends Located {
  readonly kind: 'join';
  readonly type: 'INNER' | 'LEFT' | 'RIGHT' | 'FULL' | 'CROSS' | 'PASTE';
  readonly strictness?: 'ALL' | 'ANY' | 'SEMI' | 'ANTI' | 'ASOF';
  readonly left: TableExpression;
  readonly right: TableExpression;
  readonly on?: Expression;
  readonly using?: readonly Expression[];
  /** On all the names that the sides share. */
  readonly natural?: true;
}

export interface ArrayJoin extends Located {
  readonly kind: 'arrayJoin';
  /** Absent in `SELECT x ARRAY JOIN [1] AS x`. */
  readonly input?: TableExpression;
  readonly left: boolean;
  readonly arrays: readonly Expression[];
}

export type * from './alter-ast.ts';
export type * from './definition-ast.ts';
export type * from './statement-ast.ts';

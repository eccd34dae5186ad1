/** What the planner and both engines know of anything that has rows. */
import type { Block } from './columns/column.ts';
import type { Layout } from './columns/layout.ts';
import type { Memory } from './memory.ts';
import type { DataType, Field } from './types/data-type.ts';
import type { Range } from './types/integers.ts';
import type { Value } from './types/value.ts';

export interface Table {
  /** For plans and messages. */
  readonly name: string;
  readonly fields: readonly Field[];
  /** Whether a read can make use of a `RowsTest`. */
  readonly prunes?: boolean;
  /** Whether a read can make use of a `Condition`. */
  readonly filters?: boolean;
  /** Set if other servers give its rows, and could do more of the work. */
  readonly shards?: { readonly query: ShardQuery; with(fields: readonly Field[], query: ShardQuery): Table };
  /** Starts a read of a snapshot. The caller closes its feed. */
  read(request: ScanRequest): Promise<Reading>;
  /** A guess at its size, and what is known of the fields at these positions. */
  statistics?(fields: readonly number[]): { readonly rows: number; readonly columns?: readonly ColumnStatistics[] };
  /** A row for each stretch of its rows: their number, then the least and the greatest value of each of these fields. */
  summary?(fields: readonly number[]): Table;
  /** For a table that a query computes: that query's plan, as lines. */
  explain?(): readonly string[];
}

/** What each shard is asked, in SQL. */
export interface ShardQuery {
  /** For each field. */
  readonly values: readonly string[];
  readonly conditions: readonly string[];
  /** From GROUP BY or ORDER BY on. */
  readonly ending?: string;
  /** The external tables that it names. */
  readonly tables?: readonly SentTable[];
}

export interface SentTable {
  readonly name: string;
  readonly fields: readonly Field[];
  /** A block is valid until the next is asked for. */
  blocks(): AsyncIterable<Block>;
}

export interface ColumnStatistics {
  readonly tableRows: number;
  /** At most about this many different values. */
  readonly distinct: number;
  readonly range?: Range;
}

export interface ScanRequest {
  /** Positions in `fields`, ascending. */
  readonly wanted: readonly number[];
  /** Rows after this many will not be used. */
  readonly limit?: number;
  /** The rows that lie together with the last that is needed are of use too, for counting. */
  readonly roundsUp?: boolean;
  /** Rows that this rules out will not be used. The table may still give them. */
  readonly test?: RowsTest;
  /** Nor will those for which this does not hold. */
  readonly condition?: Condition;
}

/** What another server can be asked to test. Each value has its field's type, and is not NULL. */
export type Condition =
  | { readonly kind: 'AND' | 'OR'; readonly parts: readonly Condition[] }
  | { readonly kind: 'IN'; readonly field: number; readonly values: readonly Value[] }
  | { readonly kind: Relation; readonly field: number; readonly value: Value }
  | { readonly kind: 'IS NULL' | 'IS NOT NULL'; readonly field: number };

export type Relation = '<' | '<=' | '>' | '>=' | '<>';

/** Joins what can be said of some conditions, each undefined where nothing can. The result holds whenever they do. */
export function weakened<Part>(kind: 'AND' | 'OR', parts: readonly (Part | undefined)[]): Part[] | undefined {
  const known = parts.filter((part) => part !== undefined);
  return known.length === 0 || (kind === 'OR' && known.length < parts.length) ? undefined : known;
}

/** The least and greatest plain value of some rows, leaving out NULL and NaN; both null if there is no other value. */
export type Bounds = readonly [least: Value, greatest: Value];

/** Decides from what is known of some rows whether any could pass a scan's filter. */
export interface RowsTest {
  /** The positions of the fields whose bounds it needs. Each has a type that `hasBounds`. */
  readonly fields: readonly number[];
  /** Takes the bounds of those fields, undefined where unknown, and the values of the partition key if there is one. */
  mayHold(bounds: readonly (Bounds | undefined)[], partition: readonly Value[]): boolean;
}

/** What code is specialised to. */
export interface ScanShape {
  /** Holds the wanted columns of every portion, if need be after conversion. */
  readonly layouts: readonly Layout[];
  /** Infinity when unknown. */
  readonly maxRows: number;
  /** Whether the order of rows has a meaning, which order-sensitive aggregates must then keep. */
  readonly ordered: boolean;
}

export interface Reading extends ScanShape {
  readonly feed: Feed;
  /** About how many rows of work the read is, for choosing where to run it. */
  readonly weight: number;
  /** If the layouts are not in the order of the portions' columns: the column for each. */
  readonly order?: readonly number[];
}

export interface Feed {
  /** Set once it is known that `next` has no more to give. */
  readonly drained?: boolean;
  /** The next portion, with any fresh arrays in `memory`; undefined at the end. Never called concurrently. */
  next(memory: Memory): Promise<Portion | undefined>;
  close(): Promise<void>;
}

/** Some of a table's rows, as plain data that a worker turns into columns. */
export type Portion =
  | { readonly kind: 'blocks'; readonly blocks: readonly Block[] }
  | { readonly kind: 'numbers'; readonly first: bigint; readonly step: bigint; readonly rows: number }
  | {
      readonly kind: 'encoded';
      readonly format: string;
      readonly request: unknown;
      readonly piece: unknown;
      /** Columns after the decoded ones, each saying where the one at this position was left out. */
      readonly omissions?: readonly number[];
      /** Columns after those, each with one value on every row. */
      readonly constants?: readonly { readonly type: DataType; readonly value: Value }[];
    };

/** A feed of portions that already exist. */
export function feedOf(portions: readonly Portion[]): Feed {
  let taken = 0;
  return {
    get drained() {
      return taken >= portions.length;
    },
    next: async () => portions[taken++],
    close: async () => {},
  };
}

/** The library's public types. */
import type { Table as ArrowTable } from 'apache-arrow';

export interface QueryOptions {
  /** Values for `{name:Type}`. */
  readonly params?: Readonly<Record<string, unknown>>;
  /** For this statement only. */
  readonly settings?: Readonly<Record<string, boolean | number | bigint | string>>;
  /** For `text()` and `bytes()`, unless the statement has its own FORMAT. TabSeparated by default. */
  readonly format?: string;
  /** How `rows()` gives integers of 64 bits and more. With 'number', a value that would lose digits is an error. */
  readonly int64?: 'bigint' | 'number' | 'string';
  /** Aborting it makes the statement fail with QUERY_WAS_CANCELLED. */
  readonly signal?: AbortSignal;
  /** Called with running totals as rows are read. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface Progress {
  readonly rowsRead: number;
  readonly bytesRead: number;
}

export interface QueryStats extends Progress {
  /** Milliseconds spent parsing, analysing and optimising. */
  readonly planMs: number;
  /** Milliseconds spent generating and bundling code. */
  readonly compileMs: number;
  /** The rest of the statement's time, in milliseconds. */
  readonly runMs: number;
  readonly engine: 'compiled' | 'interpreted';
}

export interface ResultColumn {
  readonly name: string;
  /** ClickHouse's name for the type. */
  readonly type: string;
}

/** The rows of a statement, or one batch of a stream's. */
export interface QueryResult {
  readonly columns: readonly ResultColumn[];
  /** For a batch, the totals so far. */
  readonly stats: QueryStats;
  rows<Row = Record<string, unknown>>(): Row[];
  /** The batches of a stream, joined, give what the whole result would. */
  text(): string;
  bytes(): Uint8Array;
  arrow(): Promise<ArrowTable>;
}

export interface Database {
  /** Runs one statement of any kind. */
  query(sql: string, options?: QueryOptions): Promise<QueryResult>;
  /** Runs one statement, and gives its rows in batches. It works only as far ahead as they are read. */
  stream(sql: string, options?: QueryOptions): AsyncGenerator<QueryResult, void, undefined>;
  /** Cancels what is still running and frees the tables. Nothing keeps the process alive afterwards. */
  close(): Promise<void>;
}

export interface OpenOptions {
  /** The folder that keeps the database, made if need be. Without one, the database is in memory. */
  readonly path?: string;
  /** The most bytes of stored columns to keep in memory. By default, a quarter of the machine's. */
  readonly cacheSize?: number;
  /** The session's first settings, as SET would make them. */
  readonly settings?: QueryOptions['settings'];
}

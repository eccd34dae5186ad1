/** The library's public types. */
import type { Table as ArrowTable } from 'apache-arrow';
import type { MillraceError } from '../../runtime/errors.ts';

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
  /** A guess at how many rows will have been read in the end, where there is one. */
  readonly rowsExpected?: number;
}

export interface QueryStats extends Pick<Progress, 'rowsRead' | 'bytesRead'> {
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
export interface QueryResult<Shape = Record<string, unknown>> {
  readonly columns: readonly ResultColumn[];
  /** For a batch, the totals so far. */
  readonly stats: QueryStats;
  rows<Row = Shape>(): Row[];
  /** The batches of a stream, joined, give what the whole result would. */
  text(): string;
  bytes(): Uint8Array;
  arrow(): Promise<ArrowTable>;
}

export interface RunOptions<Params> extends Omit<QueryOptions, 'params'> {
  readonly params?: Params;
}

/** An array of objects, an object of arrays or typed arrays, or an Arrow table. */
export type TableData = readonly object[] | Readonly<Record<string, ArrayLike<unknown>>> | ArrowTable;

export type InsertOptions = Pick<QueryOptions, 'settings' | 'signal' | 'onProgress'>;

export interface RegisterOptions extends Pick<QueryOptions, 'signal'> {
  /** SQL types by column. The others are inferred. */
  readonly types?: Readonly<Record<string, string>>;
}

/** What a value of a SQL type arrives as. */
type ValueOf<Type> = Type extends `Nullable(${infer Inner})`
  ? ValueOf<Inner> | null
  : Type extends `Array(${infer Element})`
    ? ValueOf<Element>[]
    : Type extends `${'U' | ''}Int${8 | 16 | 32}` | `Float${32 | 64}`
      ? number
      : Type extends `${'U' | ''}Int${64 | 128 | 256}`
        ? bigint
        : Type extends 'String' | 'UUID' | `IPv${4 | 6}` | `${'FixedString' | 'Decimal' | 'Enum'}${string}`
          ? string
          : Type extends 'Bool'
            ? boolean
            : Type extends `Date${string}`
              ? Date
              : never;

type ValuesOf<Args extends readonly string[]> = { -readonly [Position in keyof Args]: ValueOf<Args[Position]> };

interface Signature<Args> {
  /** SQL types, to which the arguments are converted. */
  readonly args: Args;
  readonly returns: string;
  /** Sends its text to the worker threads. It may then use nothing but its arguments and globals. */
  readonly parallel?: boolean;
}

export interface FunctionDefinition<Args extends readonly string[] = readonly string[]> extends Signature<Args> {
  readonly run: (...args: ValuesOf<Args>) => unknown;
  /** Equal arguments give an equal result, so that calls may be saved. */
  readonly deterministic?: boolean;
}

/** `add` and `merge` return the new state, or change the first in place and return nothing. */
export interface AggregateDefinition<Args extends readonly string[] = readonly string[], State = unknown>
  extends Signature<Args> {
  /** The state of no rows. It must survive structured cloning. */
  readonly create: () => State;
  readonly add: (state: State, ...args: ValuesOf<Args>) => unknown;
  readonly merge: (state: State, other: State) => unknown;
  /** The state itself by default. */
  readonly result?: (state: State) => unknown;
}

export interface Database {
  /** Runs one statement of any kind. */
  query(sql: string, options?: QueryOptions): Promise<QueryResult>;
  /** Runs one statement, and gives its rows in batches. It works only as far ahead as they are read. */
  stream(sql: string, options?: QueryOptions): AsyncGenerator<QueryResult, void, undefined>;
  /** Runs a query of an artefact on this database's tables. */
  run<Params, Row>(
    query: (tables: never, params: Params) => Row[],
    options?: RunOptions<Params>,
  ): Promise<QueryResult<Row>>;
  /** Adds all the rows to a table or, on an error, none. A column that a row leaves out gets its default. */
  insert(table: string, data: TableData, options?: InsertOptions): Promise<void>;
  /** Makes the data a temporary table, in place of any of that name. */
  register(table: string, data: TableData, options?: RegisterOptions): Promise<void>;
  /** Lets this database's queries call a JavaScript function, in place of any of that name defined before. */
  defineFunction<const Args extends readonly string[], State = never>(
    name: string,
    definition: FunctionDefinition<Args> | AggregateDefinition<Args, State>,
  ): void;
  /** Cancels what is still running and frees the tables. Nothing keeps the process alive afterwards. */
  close(): Promise<void>;
}

export interface OpenOptions {
  /** The folder that keeps the database, made if need be. Without one, the database is in memory. */
  readonly path?: string;
  /** The most bytes of stored columns to keep in memory. By default, a quarter of the machine's. */
  readonly cacheSize?: number;
  /** The folder that keeps what is read from S3 and web servers. By default one within `path`, or without that none. */
  readonly remoteCachePath?: string;
  /** The most bytes to keep there: 1 GiB by default, and with 0 nothing. */
  readonly remoteCacheSize?: number;
  /** The session's first settings, as SET would make them. */
  readonly settings?: QueryOptions['settings'];
}

export interface CompileOptions {
  /** The folder for `NAME.mjs` and `NAME.d.mts`. Without one, nothing is written. */
  readonly out?: string;
  readonly minify?: boolean;
  /** Also writes the generated code as it was before bundling, with its comments, to `NAME.source/`. */
  readonly keepSource?: boolean;
  /** How the queries give integers of 64 bits and more. */
  readonly int64?: QueryOptions['int64'];
  /** Has the file compiled again whenever it changes, until `signal` is aborted, and is told each later outcome. */
  readonly watch?: (outcome: Artefact | MillraceError) => void;
  readonly signal?: AbortSignal;
}

export interface Artefact {
  /** The text of the ES module, and of its declarations. */
  readonly module: string;
  readonly declarations: string;
  /** The names that it exports. */
  readonly queries: readonly string[];
  /** The paths that were written. */
  readonly files: readonly string[];
}

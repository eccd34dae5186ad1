import { type Block, blockBytes } from '../../runtime/columns/column.ts';
import { copyBlock } from '../../runtime/columns/copy.ts';
import { fail, toMillraceError } from '../../runtime/errors.ts';
import { recharge } from '../../runtime/lease.ts';
import { privateMemory } from '../../runtime/memory.ts';
import type { Encoder, Summary } from '../../storage/formats/format.ts';
import { findOutputFormat } from '../../storage/formats/index.ts';
import { FORMAT_SETTINGS } from '../../storage/formats/settings.ts';
import { Catalog } from '../catalog/catalog.ts';
import { Execution } from '../execution.ts';
import { withFunction } from '../javascript/define.ts';
import { releasePool, retainPool } from '../pool/pool.ts';
import { Session } from '../session.ts';
import { changeSettings, DEFAULT_SETTINGS } from '../settings.ts';
import type { Rows } from '../statements/context.ts';
import { contextFor, execute, type Work } from '../statements/execute.ts';
import { checkData, checkFunction, checkOpenOptions, checkOptions, settingChanges } from './options.ts';
import { Result, type ResultShape } from './result.ts';
import type {
  Database,
  FunctionDefinition,
  InsertOptions,
  OpenOptions,
  QueryOptions,
  QueryResult,
  QueryStats,
  RegisterOptions,
  RunOptions,
  TableData,
} from './types.ts';

const NO_ROWS: Rows = {
  fields: [],
  blocks: [],
  format: 'Null',
  formatOptions: { settings: FORMAT_SETTINGS, timeZone: 'UTC' },
};

/** What a block's column takes besides its values. */
const COLUMN_OVERHEAD = 256;

/** Stops the statement of a stream that was dropped without being read to its end or closed. */
const dropped = new FinalizationRegistry<() => void>((stop) => stop());

/** A statement that has been started. */
interface Started {
  readonly shape: ResultShape;
  /** Whether a format was asked for, by the statement or the caller. */
  readonly formatted: boolean;
  createEncoder(): Encoder;
  /** Each is the caller's to keep. */
  readonly blocks: AsyncIterable<Block>;
  readonly trailer: Rows['trailer'];
}

export function statementOf(sql: string): Work {
  return (session, request, execution) =>
    typeof sql === 'string'
      ? execute(session, { ...request, sql }, execution)
      : fail('BAD_ARGUMENTS', 'The query must be a string');
}

function statsOf({ rowsRead, bytesRead, planMs, compileMs, startedAt, engine }: Execution): QueryStats {
  return { rowsRead, bytesRead, planMs, compileMs, runMs: performance.now() - startedAt - planMs - compileMs, engine };
}

function summaryOf({ rowsRead, bytesRead, planMs, compileMs, runMs }: QueryStats): Summary {
  return { rowsRead, bytesRead, elapsedSeconds: (planMs + compileMs + runMs) / 1000 };
}

async function* copied(blocks: Rows['blocks'], execution: Execution): AsyncGenerator<Block> {
  for await (const block of blocks) {
    yield copyBlock(block, privateMemory);
    await execution.breathe();
  }
}

export class LocalDatabase implements Database {
  readonly session: Session;
  /** Each running statement, with a function that waits until it has let go of everything. */
  readonly #running = new Map<Execution, () => Promise<unknown>>();
  #closing: Promise<void> | undefined;

  private constructor(session: Session) {
    this.session = session;
    retainPool();
  }

  static async open(options: OpenOptions): Promise<LocalDatabase> {
    checkOpenOptions(options);
    const settings = changeSettings(DEFAULT_SETTINGS, settingChanges(options.settings));
    const session = new Session(await Catalog.open(options.path, options.cacheSize));
    session.catalog.cacheRemoteObjects(options.remoteCachePath, options.remoteCacheSize);
    session.settings = settings;
    return new LocalDatabase(session);
  }

  query(sql: string, options: QueryOptions = {}): Promise<QueryResult> {
    return this.whole(statementOf(sql), options);
  }

  async run<Params, Row>(query: (tables: never, params: Params) => Row[], options: RunOptions<Params> = {}) {
    const { artefactWork, manifestOf } = await import('../artefacts/run.ts');
    checkOptions(options);
    const int64 = options.int64 ?? manifestOf(query).int64;
    return (await this.whole(artefactWork(query), { ...options, int64 } as QueryOptions)) as QueryResult<Row>;
  }

  async insert(table: string, data: TableData, options: InsertOptions = {}): Promise<void> {
    checkData('insert', table, options);
    await this.whole(
      async (...args) => (await import('../javascript/insert.ts')).insertData(contextFor(...args), table, data),
      options,
    );
  }

  async register(table: string, data: TableData, options: RegisterOptions = {}): Promise<void> {
    checkData('register', table, options);
    const { types, signal } = options;
    await this.whole(
      async (...args) => (await import('../javascript/register.ts')).register(contextFor(...args), table, data, types),
      { signal },
    );
  }

  defineFunction(name: string, definition: object): void {
    checkFunction(name, definition);
    if (this.#closing) fail('ABORTED', 'The database is closed');
    this.session.own = withFunction(this.session.own, name, definition as FunctionDefinition);
  }

  stream(sql: string, options: QueryOptions = {}): AsyncGenerator<QueryResult, void, undefined> {
    return this.batches(statementOf(sql), options);
  }

  async whole(work: Work, options: QueryOptions): Promise<QueryResult> {
    const results = this.#run(work, options, async function* ({ shape, blocks, createEncoder, trailer }, execution) {
      const all: Block[] = [];
      let held = 0;
      for await (const block of blocks) {
        const bytes = blockBytes(block) + block.columns.length * COLUMN_OVERHEAD;
        recharge(execution.memory, held, held + bytes);
        held += bytes;
        all.push(block);
      }
      const trailing = await trailer?.();
      const stats = statsOf(execution);
      yield new Result(shape, all, stats, () => {
        const encoder = createEncoder();
        return [...all.map((block) => encoder.write(block)), encoder.end({ ...summaryOf(stats), ...trailing })];
      });
    });
    for await (const result of results) return result;
    return fail('QUERY_WAS_CANCELLED', 'The database was closed');
  }

  batches(work: Work, options: QueryOptions): AsyncGenerator<Result, void, undefined> {
    // The registry must not reach the stream, or it would never be collected.
    const begun: { execution?: Execution } = {};
    const stream = this.#run(
      work,
      options,
      async function* ({ shape, blocks, createEncoder, formatted, trailer }, execution) {
        begun.execution = execution;
        // A format may have a header and a footer, so it must see every block. The default has no header.
        const encoder = createEncoder();
        for await (const block of blocks) {
          const bytes = formatted ? encoder.write(block) : undefined;
          yield new Result(shape, [block], statsOf(execution), () => [bytes ?? encoder.write(block)]);
        }
        const trailing = await trailer?.();
        const stats = statsOf(execution);
        const footer = encoder.end({ ...summaryOf(stats), ...trailing });
        if (footer.length > 0) yield new Result(shape, [], stats, () => [footer]);
      },
    );
    dropped.register(stream, () => begun.execution?.cancel('The stream was dropped'));
    return stream;
  }

  close(): Promise<void> {
    this.#closing ??= this.#close();
    return this.#closing;
  }

  async #close(): Promise<void> {
    for (const execution of this.#running.keys()) execution.cancel('The database was closed');
    await Promise.allSettled([...this.#running.values()].map((stop) => stop()));
    await this.session.close();
    await this.session.catalog.close();
    await releasePool();
  }

  async #start(work: Work, options: QueryOptions, execution: Execution): Promise<Started> {
    const requested = options.format === undefined ? undefined : await findOutputFormat(options.format);
    const request = {
      settings: settingChanges(options.settings),
      parameters: new Map(Object.entries(options.params ?? {})),
    };
    execution.check();
    const {
      fields,
      blocks,
      format: own,
      formatOptions,
      trailer,
      startTally,
    } = (await work(this.session, request, execution)) ?? NO_ROWS;
    const format = own === undefined && requested ? requested : await findOutputFormat(own ?? 'TabSeparated');
    if (format.showsRowsBeforeLimit) startTally?.();
    return {
      shape: { fields, formatOptions, int64: options.int64 ?? 'bigint' },
      formatted: own !== undefined || requested !== undefined,
      createEncoder: () => format.createEncoder(fields, formatOptions),
      blocks: copied(blocks, execution),
      trailer,
    };
  }

  /** Gives a statement its Execution for as long as its results are read, and turns every failure into a MillraceError. */
  async *#run(
    work: Work,
    options: QueryOptions,
    results: (started: Started, execution: Execution) => AsyncGenerator<Result, void>,
  ): AsyncGenerator<Result, void> {
    checkOptions(options);
    if (this.#closing) fail('ABORTED', 'The database is closed');
    const { signal } = options;
    const execution = new Execution(options.onProgress);
    const cancel = () => execution.cancel('The query was cancelled', signal?.reason);
    if (signal?.aborted) cancel();
    signal?.addEventListener('abort', cancel);

    const start = () => this.#start(work, options, execution);
    const steps = (async function* () {
      yield* results(await start(), execution);
    })();
    const stop = async () => {
      signal?.removeEventListener('abort', cancel);
      try {
        await steps.return();
      } finally {
        execution.end();
        this.#running.delete(execution);
      }
    };
    this.#running.set(execution, stop);
    // A stream's reader may never come back, so its statement lets go of everything without waiting for it.
    let unread = false;
    execution.onStop(() => unread && stop().catch(() => {}));
    try {
      for await (const result of steps) {
        unread = true;
        yield result;
        unread = false;
        execution.check();
      }
      if (this.#closing) execution.check();
    } catch (error) {
      throw toMillraceError(error);
    } finally {
      await stop();
    }
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { fail, type MillraceError, toMillraceError } from '../../runtime/errors.ts';
import { type Client, clipped, Process, type Submission } from './process.ts';

/** A row of system.query_log. */
export interface LogEntry {
  readonly type: 'QueryStart' | 'QueryFinish' | 'ExceptionBeforeStart' | 'ExceptionWhileProcessing';
  readonly at: number;
  readonly query: Pick<Process, 'id' | 'sql' | 'kind' | 'database' | 'startedAt'> & {
    readonly client: Client;
    readonly comment: string;
  };
  readonly figures?: Figures;
  readonly error?: { readonly code: number; readonly message: string };
}

export type Figures = ReturnType<typeof figuresOf>;

export interface ErrorCount {
  readonly name: string;
  readonly code: number;
  readonly count: number;
  readonly at: number;
  readonly message: string;
}

export const EVENTS = {
  Query: 'Statements that clients have sent.',
  SelectQuery: 'Those of them that were queries.',
  InsertQuery: 'Those of them that were inserts.',
  FailedQuery: 'Those of them that failed.',
  QueryTimeMicroseconds: 'The time that they took in all.',
  PlanTimeMicroseconds: 'The part of that time that went into parsing and planning.',
  CompileTimeMicroseconds: 'The part that went into generating and compiling code.',
  SelectedRows: 'Rows read.',
  SelectedBytes: 'Bytes read, as they are in memory.',
  InsertedRows: 'Rows inserted.',
  InsertedBytes: 'Bytes inserted, as they are in memory.',
};

/** The log drops its oldest entries to stay within about this many bytes. */
const LOG_BYTES = 8 << 20;
const ENTRY_OVERHEAD = 400;

const sizeOf = ({ query: { id, sql, comment, client }, error }: LogEntry): number =>
  ENTRY_OVERHEAD +
  [id, sql, comment, client.userAgent, client.quotaKey, error?.message ?? ''].reduce(
    (sum, { length }) => sum + length,
    0,
  );

function figuresOf({ execution, seconds, resultRows, resultBytes, peakMemory }: Process) {
  const { rowsRead, bytesRead, rowsWritten, bytesWritten, planMs, compileMs, engine } = execution;
  return {
    rowsRead,
    bytesRead,
    rowsWritten,
    bytesWritten,
    planMs,
    compileMs,
    engine,
    seconds,
    resultRows,
    resultBytes,
    peakMemory,
  };
}

/** The statements that a server runs and has run. All of it is in memory. */
export class Monitor {
  readonly startedAt = Date.now();
  /** By their IDs. */
  readonly processes = new Map<string, Process>();
  /** The oldest first. */
  readonly log = new Set<LogEntry>();
  readonly errors = new Map<string, ErrorCount>();
  readonly events = new Map<keyof typeof EVENTS, number>();
  /** How many statements may run at once. Zero means any number. */
  capacity = 0;
  #logBytes = 0;

  /** Runs the work as a process, if the limits and quotas admit one. */
  async run(submission: Submission, work: (process: Process) => Promise<void>): Promise<void> {
    const process = new Process(submission);
    const { id, sql, kind, database, startedAt, client, settings } = process;
    const query = { id, sql, kind, database, startedAt, client, comment: clipped(settings.log_comment) };
    const note = (type: LogEntry['type'], figures?: Figures, error?: LogEntry['error']) =>
      settings.log_queries && this.#note({ type, at: Date.now(), query, figures, error });
    let error: MillraceError | undefined;
    try {
      if (settings.replace_running_query) await this.#displace(process);
      this.#admit(process);
      note('QueryStart');
      await work(process);
    } catch (thrown) {
      error = toMillraceError(thrown);
    }
    const wasAdmitted = this.processes.get(id) === process;
    if (wasAdmitted) this.processes.delete(id);
    process.end(error !== undefined);
    const figures = figuresOf(process);
    this.#count(kind, figures, error !== undefined);
    const type = !error ? 'QueryFinish' : wasAdmitted ? 'ExceptionWhileProcessing' : 'ExceptionBeforeStart';
    note(type, figures, error && { code: error.code, message: clipped(error.message) });
    if (error) throw error;
  }

  noteError({ codeName: name, code, message }: MillraceError): void {
    this.errors.set(name, {
      name,
      code,
      count: (this.errors.get(name)?.count ?? 0) + 1,
      at: Date.now(),
      message: clipped(message),
    });
  }

  async #displace({ id, client, settings }: Process): Promise<void> {
    const running = this.processes.get(id);
    if (running?.client.user !== client.user) return;
    running.cancel('The query was replaced by another with its ID');
    await Promise.race([
      running.ended,
      sleep(Math.min(settings.replace_running_query_max_wait_ms, 2 ** 31 - 1), undefined, { ref: false }),
    ]);
  }

  #admit(process: Process): void {
    const { id, kind, client, settings, sql } = process;
    if (this.processes.has(id))
      fail('QUERY_WITH_SAME_ID_IS_ALREADY_RUNNING', `A query with the ID ${id} is already running`);
    const check = (name: string, limit: number, count: () => number) => {
      if (limit > 0 && count() >= limit)
        fail('TOO_MANY_SIMULTANEOUS_QUERIES', `Too many queries are running: ${name} is ${limit}`);
    };
    // It takes these two to find out why the server is full, and to mend that.
    if (kind !== 'Kill' && !/^SHOW\s+PROCESSLIST\W*$/i.test(sql)) {
      const own = () => [...this.processes.values()].filter((other) => other.client.user === client.user).length;
      check('max_concurrent_queries', this.capacity, () => this.processes.size);
      check(
        'max_concurrent_queries_for_all_users',
        settings.max_concurrent_queries_for_all_users,
        () => this.processes.size,
      );
      check('max_concurrent_queries_for_user', settings.max_concurrent_queries_for_user, own);
    }
    process.start();
    this.processes.set(id, process);
  }

  #count(kind: string, figures: Figures, failed: boolean): void {
    const amounts: Record<keyof typeof EVENTS, number> = {
      Query: 1,
      SelectQuery: Number(kind === 'Select'),
      InsertQuery: Number(kind === 'Insert'),
      FailedQuery: Number(failed),
      QueryTimeMicroseconds: Math.round(figures.seconds * 1e6),
      PlanTimeMicroseconds: Math.round(figures.planMs * 1000),
      CompileTimeMicroseconds: Math.round(figures.compileMs * 1000),
      SelectedRows: figures.rowsRead,
      SelectedBytes: figures.bytesRead,
      InsertedRows: failed ? 0 : figures.rowsWritten,
      InsertedBytes: failed ? 0 : figures.bytesWritten,
    };
    for (const name of Object.keys(amounts) as (keyof typeof EVENTS)[])
      this.events.set(name, (this.events.get(name) ?? 0) + amounts[name]);
  }

  #note(entry: LogEntry): void {
    this.log.add(entry);
    this.#logBytes += sizeOf(entry);
    for (const oldest of this.#logBytes > LOG_BYTES ? this.log : []) {
      this.log.delete(oldest);
      this.#logBytes -= sizeOf(oldest);
      // A batch at a time, since a Set is slow to begin again where much has been deleted.
      if (this.#logBytes < LOG_BYTES * 0.95) break;
    }
  }
}

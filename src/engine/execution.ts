import { setImmediate } from 'node:timers/promises';
import { Arena } from '../runtime/arena.ts';
import { type Block, blockBytes } from '../runtime/columns/column.ts';
import { MillraceError } from '../runtime/errors.ts';
import { isHeld, type Lease, limitAccount, release, takeLease } from '../runtime/lease.ts';
import type { Progress } from './library/types.ts';
import { type Allowance, allowanceFor } from './limits/allowance.ts';
import { checkCount } from './limits/counts.ts';
import { MemoryWatch } from './limits/machine.ts';
import { LIMIT_SETTINGS, type LimitSettings } from './limits/settings.ts';
import { closeFile, type FileHandle, newFileHandle } from './limits/temporary-file.ts';
import { type Grant, ThreadWorkspace } from './limits/workspace.ts';
import { THREADS } from './pool/pool.ts';
import type { Profile } from './profile.ts';

/** The longest that work on the caller's thread goes on before other events get a turn, in milliseconds. */
const TURN = 8;
/** How long a stopped statement waits for its input before it leaves that behind, in milliseconds. */
const PATIENCE = 200;
const LONGEST_TIMER = 2 ** 31 - 1;

/** One run of one statement: what it has used, and whether it should go on. */
export class Execution {
  rowsRead = 0;
  bytesRead = 0;
  rowsExpected = 0;
  rowsWritten = 0;
  bytesWritten = 0;
  planMs = 0;
  compileMs = 0;
  engine: 'compiled' | 'interpreted' = 'interpreted';
  /** Set to have the work measured. */
  profile: Profile | undefined;
  /** The rows before a limit, if they are counted. */
  tally: BigInt64Array | undefined;
  limits: LimitSettings = LIMIT_SETTINGS;
  allowance: Allowance = allowanceFor(LIMIT_SETTINGS, THREADS);
  readonly startedAt = performance.now();
  /** Released on cancellation, which workers see between batches. */
  readonly running = takeLease();
  /** For memory that lasts until the statement ends, and the account of all its other leases. */
  readonly memory = takeLease();
  readonly #leases = new Set<Lease>();
  readonly #onProgress: ((progress: Progress) => void) | undefined;
  readonly #onStop = new Set<() => void>();
  readonly #atEnd: (() => void)[] = [];
  /** Waits that may have been left behind, and could still write to the statement's memory. */
  readonly #waits = new Set<Promise<unknown>>();
  readonly #watch = new MemoryWatch();
  #stopped: MillraceError | undefined;
  #timer: NodeJS.Timeout | undefined;
  #file: FileHandle | undefined;
  #workspace: ThreadWorkspace | undefined;
  #turnStartedAt = this.startedAt;

  constructor(onProgress?: (progress: Progress) => void) {
    this.#onProgress = onProgress;
  }

  /** Sets the limits of the whole statement, before any of it runs. */
  limit(settings: LimitSettings & { readonly max_threads: number }): void {
    this.limits = settings;
    this.allowance = allowanceFor(settings, Math.min(settings.max_threads || THREADS, THREADS));
    limitAccount(this.memory, this.allowance.memory);
    clearTimeout(this.#timer);
    const left = this.#deadline - performance.now();
    if (left <= LONGEST_TIMER) this.#timer = setTimeout(() => this.#timeOut(), Math.max(Math.ceil(left), 1));
  }

  /** Has the rows before a limit counted. It must come before the first row is asked for. */
  startTally(): void {
    this.tally = new BigInt64Array(new SharedArrayBuffer(BigInt64Array.BYTES_PER_ELEMENT));
  }

  addTallied(rows: number): void {
    if (this.tally) Atomics.add(this.tally, 0, BigInt(rows));
  }

  /** A lease that ends with the statement at the latest. */
  lease(): Lease {
    const lease = takeLease(this.memory);
    this.#leases.add(lease);
    return lease;
  }

  release(lease: Lease): void {
    this.#leases.delete(lease);
    release(lease);
  }

  /** Lets any thread hold memory under one of the statement's leases, and spill to its file. */
  grant(lease: Lease): Grant {
    this.#file ??= newFileHandle(new Arena(this.memory));
    return { lease, allowance: this.allowance, file: this.#file };
  }

  /** For work on the caller's thread. */
  get workspace(): ThreadWorkspace {
    this.#workspace ??= new ThreadWorkspace(this.grant(this.memory), () => this.check());
    return this.#workspace;
  }

  cancel(message: string, cause?: unknown): void {
    this.#stop(new MillraceError('QUERY_WAS_CANCELLED', message, cause === undefined ? undefined : { cause }));
  }

  /** Calls back when the statement is cancelled or runs out of time. */
  onStop(listener: () => void): void {
    if (this.#stopped) listener();
    else this.#onStop.add(listener);
  }

  /** Calls back once nothing reads on the statement's behalf any more. */
  atEnd(listener: () => void): void {
    if (isHeld(this.memory)) this.#atEnd.push(listener);
    else listener();
  }

  /** Throws if the statement has been cancelled or has run out of time. */
  check(): void {
    if (this.limits.max_execution_time > 0 && performance.now() > this.#deadline) this.#timeOut();
    if (this.#stopped) throw this.#stopped;
  }

  /** Called between pieces of work on the caller's thread, so that the event loop keeps turning. */
  async breathe(): Promise<void> {
    const now = performance.now();
    this.#watch.check(now);
    if (now - this.#turnStartedAt > TURN) {
      await setImmediate();
      this.#turnStartedAt = performance.now();
    }
    this.check();
  }

  /** Waits for what may never come, such as input from a pipe, unless the statement stops. */
  waitFor<Result>(wait: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined;
      const giveUp = () => {
        timer = setTimeout(() => reject(this.#stopped), PATIENCE);
      };
      const forget = () => {
        clearTimeout(timer);
        this.#onStop.delete(giveUp);
        this.#waits.delete(wait);
      };
      this.#waits.add(wait);
      this.onStop(giveUp);
      wait.then(forget, forget);
      wait.then(resolve, reject);
    });
  }

  addRead(rows: number, bytes: number): void {
    if (rows === 0) return;
    this.rowsRead += rows;
    this.bytesRead += bytes;
    checkCount(this.limits, 'max_rows_to_read', this.rowsRead);
    checkCount(this.limits, 'max_bytes_to_read', this.bytesRead);
    const rowsExpected =
      this.rowsExpected < Number.MAX_SAFE_INTEGER ? Math.max(this.rowsExpected, this.rowsRead) : undefined;
    this.#onProgress?.({ rowsRead: this.rowsRead, bytesRead: this.bytesRead, rowsExpected });
  }

  addWritten(block: Block): void {
    this.rowsWritten += block.rows;
    this.bytesWritten += blockBytes(block);
  }

  /** No worker may still be using the statement's memory, except on behalf of a wait that was left behind. */
  end(): void {
    clearTimeout(this.#timer);
    release(this.running);
    if (this.#waits.size > 0) {
      void Promise.allSettled(this.#waits).then(() => this.end());
      return;
    }
    // What they would stop may be serving another statement by now.
    this.#onStop.clear();
    if (this.#file) closeFile(this.#file);
    this.#file = undefined;
    for (const lease of [...this.#leases, this.memory]) release(lease);
    for (const listener of this.#atEnd.splice(0)) listener();
  }

  get #deadline(): number {
    return this.startedAt + (this.limits.max_execution_time * 1000 || Infinity);
  }

  #timeOut(): void {
    const seconds = this.limits.max_execution_time;
    this.#stop(new MillraceError('TIMEOUT_EXCEEDED', `The query has run longer than max_execution_time, ${seconds} s`));
  }

  #stop(reason: MillraceError): void {
    if (this.#stopped) return;
    this.#stopped = reason;
    release(this.running);
    for (const listener of this.#onStop) listener();
  }
}

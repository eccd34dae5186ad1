import { setImmediate } from 'node:timers/promises';
import { MillraceError } from '../runtime/errors.ts';
import { type Lease, release, takeLease } from '../runtime/lease.ts';
import type { Progress } from './library/types.ts';

/** The longest that work on the caller's thread goes on before other events get a turn, in milliseconds. */
const TURN = 8;

/** One run of one statement: what it has used, and whether it should go on. */
export class Execution {
  rowsRead = 0;
  bytesRead = 0;
  planMs = 0;
  compileMs = 0;
  engine: 'compiled' | 'interpreted' = 'interpreted';
  readonly startedAt = performance.now();
  /** Released on cancellation, which workers see between batches. */
  readonly running = takeLease();
  /** For memory that lasts until the statement ends. */
  readonly memory = takeLease();
  readonly #leases = new Set<Lease>();
  readonly #onProgress: ((progress: Progress) => void) | undefined;
  #cancelled: MillraceError | undefined;
  #turnStartedAt = this.startedAt;

  constructor(onProgress?: (progress: Progress) => void) {
    this.#onProgress = onProgress;
  }

  /** A lease that ends with the statement at the latest. */
  lease(): Lease {
    const lease = takeLease();
    this.#leases.add(lease);
    return lease;
  }

  release(lease: Lease): void {
    this.#leases.delete(lease);
    release(lease);
  }

  cancel(message: string, cause?: unknown): void {
    this.#cancelled ??= new MillraceError('QUERY_WAS_CANCELLED', message, cause === undefined ? undefined : { cause });
    release(this.running);
  }

  /** Throws if the statement has been cancelled. */
  check(): void {
    if (this.#cancelled) throw this.#cancelled;
  }

  /** Called between pieces of work on the caller's thread, so that the event loop keeps turning. */
  async breathe(): Promise<void> {
    if (performance.now() - this.#turnStartedAt > TURN) {
      await setImmediate();
      this.#turnStartedAt = performance.now();
    }
    this.check();
  }

  addRead(rows: number, bytes: number): void {
    if (rows === 0) return;
    this.rowsRead += rows;
    this.bytesRead += bytes;
    this.#onProgress?.({ rowsRead: this.rowsRead, bytesRead: this.bytesRead });
  }

  /** No worker may still be using the statement's memory. */
  end(): void {
    for (const lease of [this.running, this.memory, ...this.#leases]) release(lease);
  }
}

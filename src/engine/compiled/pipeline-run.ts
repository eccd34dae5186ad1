import type { Block } from '../../runtime/columns/column.ts';
import { fail, MillraceError } from '../../runtime/errors.ts';
import type { Lease } from '../../runtime/lease.ts';
import type { RecordRun } from '../../runtime/records/records.ts';
import type { Execution } from '../execution.ts';
import type { Thread } from '../pool/pool.ts';
import type { Measured } from '../profile.ts';
import type { Chunk, LaneReply, LaneSetup } from './lane-job.ts';
import type { SharedWork, WorkQueue } from './work-queue.ts';

let nextLane = 0;

/** A lane waits while this many of its replies have not been read, which bounds the memory of a stream. */
const UNREAD_REPLIES = 2;

/** A chunk, and what to do once it has been read. */
interface Waiting extends Chunk {
  readonly afterwards?: () => void;
}

export interface RunOptions {
  readonly execution: Execution;
  readonly queue: WorkQueue;
  readonly setup: Omit<LaneSetup, 'running'>;
  readonly lanes: number;
  readonly takeThread: () => Thread;
  /** Whether its input counts as rows read. */
  readonly scans: boolean;
  readonly measured: Measured | undefined;
  /** Aborted when the pipeline that reads this one has stopped. */
  readonly unwanted: AbortSignal | undefined;
}

/** One pipeline at work: its lanes, and the order of what they give. */
export class PipelineRun {
  readonly #options: RunOptions;
  readonly #running: Lease;
  readonly #lanes: Promise<void>[];
  readonly #tables: RecordRun[][][] = [];
  readonly #chunks = new Map<number, Waiting[]>();
  #active: number;
  #stopped = false;
  #error: { readonly thrown: unknown } | undefined;
  #wakers: (() => void)[] = [];

  constructor(options: RunOptions) {
    this.#options = options;
    this.#running = options.execution.lease();
    this.#active = options.lanes;
    if (options.unwanted?.aborted) this.#abandon();
    options.unwanted?.addEventListener('abort', this.#abandon);
    this.#lanes = Array.from({ length: options.lanes }, () => this.#lane());
  }

  /** For a pipeline without output: what each lane left. */
  async tables(): Promise<RecordRun[][][]> {
    await Promise.all(this.#lanes);
    this.#stop();
    if (this.#error) throw this.#error.thrown;
    return this.#tables;
  }

  /** The output in the order of the input. A block is valid until the next is asked for. */
  async *blocks(): AsyncGenerator<Block> {
    const { execution } = this.#options;
    try {
      for (let morsel = 0; ; ) {
        execution.check();
        const chunk = this.#chunks.get(morsel)?.shift();
        if (!chunk) {
          if (this.#error) throw this.#error.thrown;
          if (this.#active === 0) return;
          await this.#changed();
          continue;
        }
        // A failure waits its turn, so that one in rows past a LIMIT does no harm.
        if (chunk.failure) fail(chunk.failure.codeName, chunk.failure.message);
        if (chunk.block) yield chunk.block;
        if (chunk.ends) return;
        if (chunk.completes) this.#chunks.delete(morsel++);
        chunk.afterwards?.();
      }
    } finally {
      this.#stop();
      await Promise.all(this.#lanes);
    }
  }

  readonly #abandon = (): void => {
    this.#error ??= { thrown: new MillraceError('QUERY_WAS_CANCELLED', 'The rows are no longer needed') };
    this.#stop();
  };

  #stop(): void {
    this.#stopped = true;
    this.#options.unwanted?.removeEventListener('abort', this.#abandon);
    this.#options.queue.stop();
    this.#options.execution.release(this.#running);
    this.#wake();
  }

  #changed(): Promise<void> {
    return new Promise((resolve) => this.#wakers.push(resolve));
  }

  #wake(): void {
    for (const wake of this.#wakers.splice(0)) wake();
  }

  /** Never rejects, and ends only when the lane's thread has nothing of this run left to do. */
  async #lane(): Promise<void> {
    let thread: Thread | undefined;
    try {
      const first = await this.#options.queue.take();
      thread = first && this.#options.takeThread();
      if (thread) await this.#drive(thread, first);
    } catch (thrown) {
      this.#error ??= { thrown };
      this.#stop();
    }
    thread?.leave();
    this.#active--;
    this.#wake();
  }

  async #drive(thread: Thread, first: SharedWork | undefined): Promise<void> {
    const { execution, queue, scans, measured } = this.#options;
    if (measured) measured.lanes++;
    const lane = nextLane++;
    const backlog = { replies: 0 };
    let setup: LaneSetup | undefined = {
      ...this.#options.setup,
      running: [execution.running, this.#running],
    };
    let [shared, fresh] = [first, true];
    while (!this.#stopped) {
      const output = this.#options.setup.output && execution.lease();
      const work = fresh ? shared?.work : undefined;
      const reply: LaneReply = await thread.run({
        kind: 'lane',
        lane,
        setup,
        work,
        output,
        last: shared?.last ?? true,
      });
      setup = undefined;
      await execution.breathe();
      if (scans) execution.addRead(reply.rowsRead, reply.bytesRead);
      if (measured) {
        measured.rowsIn += reply.rowsRead;
        measured.rowsOut += reply.chunks.reduce((sum, { block }) => sum + (block?.rows ?? 0), 0);
        measured.rowsOut += reply.tables?.flat().reduce((sum, { count }) => sum + count, 0) ?? 0;
        measured.busyMs += reply.busyMs;
      }
      this.#receive(reply, output, backlog);
      if (reply.state === 'closed') return;
      while (backlog.replies >= UNREAD_REPLIES && !this.#stopped) await this.#changed();
      fresh = reply.state === 'idle';
      if (fresh && shared) {
        queue.leave(shared);
        shared = await queue.take();
      }
    }
  }

  #receive({ chunks, tables }: LaneReply, output: Lease | undefined, backlog: { replies: number }): void {
    const { execution } = this.#options;
    if (tables) this.#tables.push(tables);
    if (!output) {
      for (const { failure } of chunks) if (failure) fail(failure.codeName, failure.message);
      return;
    }
    const afterwards = () => {
      execution.release(output);
      backlog.replies--;
      this.#wake();
    };
    backlog.replies++;
    if (chunks.length === 0) afterwards();
    for (const chunk of chunks) {
      const waiting = this.#chunks.get(chunk.morsel) ?? [];
      waiting.push(chunk === chunks.at(-1) ? { ...chunk, afterwards } : chunk);
      this.#chunks.set(chunk.morsel, waiting);
    }
    this.#wake();
  }
}

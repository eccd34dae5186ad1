import { Arena } from '../../runtime/arena.ts';
import type { Lease } from '../../runtime/lease.ts';
import type { Memory } from '../../runtime/memory.ts';
import type { Execution } from '../execution.ts';
import type { Work } from './lane-job.ts';

/** Where a pipeline's morsels come from. */
export interface WorkFeed {
  readonly drained?: boolean;
  next(memory: Memory): Promise<Pick<Work, 'source' | 'count'> | undefined>;
  /** Makes a `next` that is under way end soon. */
  stop?(): void;
}

export interface SharedWork {
  readonly work: Work;
  /** No work follows it. */
  readonly last: boolean;
  readonly lease: Lease;
  users: number;
}

/** Hands a feed's work to lanes. Work of several morsels is shared until all are claimed. */
export class WorkQueue {
  /** How many morsels have been handed out. */
  morsels = 0;
  readonly #feed: WorkFeed;
  readonly #execution: Execution;
  #current: SharedWork | undefined;
  #ended = false;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(feed: WorkFeed, execution: Execution) {
    this.#feed = feed;
    this.#execution = execution;
  }

  /** Undefined when there is no more. Calls are served one at a time. */
  take(): Promise<SharedWork | undefined> {
    const taken = this.#turn.then(() => this.#take());
    this.#turn = taken.catch(() => this.stop());
    return taken;
  }

  /** Says that a lane has found all of the work's morsels claimed. */
  leave(shared: SharedWork): void {
    if (this.#current === shared) this.#current = undefined;
    if (--shared.users === 0) this.#execution.release(shared.lease);
  }

  stop(): void {
    this.#ended = true;
    this.#current = undefined;
    this.#feed.stop?.();
  }

  async #take(): Promise<SharedWork | undefined> {
    const current = this.#current;
    if (current && current.users < current.work.count && Atomics.load(current.work.counter, 0) < current.work.count) {
      current.users++;
      return current;
    }
    if (this.#ended || this.#feed.drained) return undefined;
    const lease = this.#execution.lease();
    const memory = new Arena(lease);
    const next = await this.#feed.next(memory);
    if (!next) {
      this.#ended = true;
      this.#execution.release(lease);
      return undefined;
    }
    const work = { ...next, first: this.morsels, counter: memory.zeroed(Int32Array, 1) };
    this.morsels += work.count;
    this.#current = { work, last: this.#feed.drained ?? false, lease, users: 1 };
    return this.#current;
  }
}

import { Arena } from '../../runtime/arena.ts';
import { heapSizeOfList } from '../../runtime/heap-size.ts';
import { accountTotal, type Lease, recharge } from '../../runtime/lease.ts';
import type { RecordShape } from '../../runtime/records/records.ts';
import { RunScanner, RunWriter } from '../../runtime/records/spilled-run.ts';
import type { Region, SpillFile, SpillReason, Workspace } from '../../runtime/workspace.ts';
import type { Allowance } from './allowance.ts';
import { heapIsFull, heapLimit } from './machine.ts';
import { type FileHandle, TemporaryFile } from './temporary-file.ts';

/** What it takes to make a workspace on any thread. Plain data. */
export interface Grant {
  readonly lease: Lease;
  readonly allowance: Allowance;
  readonly file: FileHandle;
}

/** The share of a thread's heap that estimates may reach. They are rough, and an array is there twice while it grows. */
const HEAP_SHARE = 0.5;
/** Something of this size is always worth a run on disk. */
const WORTH_SPILLING = 16 << 20;

/** The workspace of one lane, or of an interpreter. */
export class ThreadWorkspace extends Arena implements Workspace {
  readonly file: SpillFile;
  readonly portion: number;
  readonly poll: () => void;
  readonly #allowance: Allowance;
  readonly #temporaries: Region[] = [];
  readonly #onHeap = new Map<object, number>();
  #heapBytes = 0;

  constructor({ lease, allowance, file }: Grant, poll: () => void) {
    super(lease);
    this.file = new TemporaryFile(file, allowance.disk);
    this.portion = allowance.portion;
    this.poll = poll;
    this.#allowance = allowance;
  }

  region(): Region {
    return new Arena(this.lease);
  }

  temporary(): Region {
    const region = this.region();
    this.#temporaries.push(region);
    return region;
  }

  writer(shape: RecordShape): RunWriter {
    return new RunWriter(this, shape);
  }

  scanner(stride: number): RunScanner {
    return new RunScanner(this, stride);
  }

  holdObjects(owner: object, objects: readonly unknown[]): number {
    const bytes = heapSizeOfList(objects);
    this.holdOnHeap(owner, bytes);
    return bytes;
  }

  holdOnHeap(owner: object, bytes: number): void {
    const total = this.#heapBytes - (this.#onHeap.get(owner) ?? 0) + Math.ceil(bytes);
    if (total > heapLimit() * HEAP_SHARE) heapIsFull();
    recharge(this.lease, this.#heapBytes, total);
    this.#heapBytes = total;
    if (bytes > 0) this.#onHeap.set(owner, Math.ceil(bytes));
    else this.#onHeap.delete(owner);
  }

  shouldSpill(reason: SpillReason, bytes: number, growth = 0): boolean {
    const { thresholds, lanes } = this.#allowance;
    const threshold = thresholds[reason];
    if (threshold === Infinity) return false;
    // While others hold the memory, writing every little that comes would make many runs and free next to nothing.
    const isWorthIt = (limit: number) => bytes > Math.min(limit / 8, WORTH_SPILLING);
    const heapThreshold = (heapLimit() * HEAP_SHARE) / 2;
    if (this.#heapBytes > heapThreshold && isWorthIt(heapThreshold)) return true;
    return isWorthIt(threshold / lanes) && accountTotal(this.lease) + growth > threshold;
  }

  /** Gives back all but what is left for later pipelines. */
  close(): void {
    for (const region of this.#temporaries) region.reset();
    recharge(this.lease, this.#heapBytes, 0);
    this.#heapBytes = 0;
    this.#onHeap.clear();
  }
}

import type { Memory } from '../memory.ts';
import { type RecordRun, Records } from './records.ts';
import type { Compare } from './sorting.ts';

/** A record of one of the runs. */
interface Position {
  readonly run: RecordRun;
  base: number;
}

/** Samples for each share, from which its bounds are picked. */
const OVERSAMPLING = 16;

/**
 * Merges sorted runs a share at a time. Every thread derives the same bounds between the shares from
 * the same samples, so the shares can be merged side by side and follow each other in order.
 */
export class SortedMerge<Lane> extends Records {
  readonly #limit: number;
  readonly #strings: readonly number[];
  readonly #compare: Compare<Lane>;
  readonly #cut: Compare<Lane>;
  #samples: Position[] | undefined;

  /** `cut` is a coarser order than `compare`: records that are equal by it are in one share. */
  constructor(
    memory: Memory,
    stride: number,
    strings: readonly number[],
    limit: number,
    compare: Compare<Lane>,
    cut = compare,
  ) {
    super(memory, stride);
    this.#limit = limit;
    this.#strings = strings;
    this.#compare = compare;
    this.#cut = cut;
  }

  /** Fills this list with one of `count` shares, up to the limit, and returns how many records that is. */
  load(lane: Lane, runs: readonly RecordRun[], index: number, count: number): number {
    const { stride } = this;
    const [lower, upper] = [index, index + 1].map((share) => this.#bound(lane, runs, share, count));
    const heap = runs
      .map((run) => ({
        run,
        base: lower ? this.#firstFrom(lane, run, lower) : 0,
        end: upper ? this.#firstFrom(lane, run, upper) : run.count * stride,
      }))
      .filter(({ base, end }) => base < end);
    const total = Math.min(
      this.#limit,
      heap.reduce((sum, { base, end }) => sum + (end - base) / stride, 0),
    );
    this.reset();
    this.reserve(total);
    for (let i = heap.length >> 1; i >= 0; i--) this.#siftDown(lane, heap, i);
    while (this.count < total) {
      const [least] = heap;
      this.append(least.run, least.base / stride, this.#strings);
      least.base += stride;
      if (least.base === least.end) {
        heap[0] = heap[heap.length - 1];
        heap.pop();
      }
      this.#siftDown(lane, heap, 0);
    }
    return total;
  }

  #before(lane: Lane, a: Position, b: Position): boolean {
    return this.#compare(lane, a.run, a.base, b.run, b.base) < 0;
  }

  #siftDown(lane: Lane, heap: Position[], start: number): void {
    const moving = heap[start];
    let at = start;
    for (let child = at * 2 + 1; child < heap.length; child = at * 2 + 1) {
      if (child + 1 < heap.length && this.#before(lane, heap[child + 1], heap[child])) child++;
      if (!this.#before(lane, heap[child], moving)) break;
      heap[at] = heap[child];
      heap[child] = moving;
      at = child;
    }
  }

  /** The first record of a share; undefined at either end. */
  #bound(lane: Lane, runs: readonly RecordRun[], share: number, count: number): Position | undefined {
    if (share === 0 || share === count) return undefined;
    if (!this.#samples) {
      const spacing = Math.ceil(runs.reduce((sum, run) => sum + run.count, 0) / (count * OVERSAMPLING));
      this.#samples = runs.flatMap((run, r) => {
        // Staggered, or runs of like data would all be sampled at the same few values.
        const first = Math.floor((r * spacing) / runs.length) % run.count;
        return Array.from({ length: Math.ceil((run.count - first) / spacing) }, (_, i) => ({
          run,
          base: (first + i * spacing) * this.stride,
        }));
      });
      this.#samples.sort((a, b) => this.#compare(lane, a.run, a.base, b.run, b.base));
    }
    return this.#samples[Math.floor((share * this.#samples.length) / count)];
  }

  /** The first word of the run's first record that is not before the bound. */
  #firstFrom(lane: Lane, run: RecordRun, bound: Position): number {
    let [low, high] = [0, run.count];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#cut(lane, run, middle * this.stride, bound.run, bound.base) < 0) low = middle + 1;
      else high = middle;
    }
    return low * this.stride;
  }
}

/** Sorting records by numbers that stand for their keys, with few comparisons. */
import type { Memory } from '../memory.ts';
import type { RecordRun } from './records.ts';
import type { Compare, Stretch } from './stretches.ts';

/** How records are ordered. */
export interface Ordering<Lane> {
  readonly compare: Compare<Lane>;
  /**
   * A finite number that never falls as the order goes on, among records that have equal ranks at all earlier levels.
   * Records that are equal at every level are left to `compare`.
   */
  readonly rank: (lane: Lane, run: RecordRun, base: number, level: number) => number;
  readonly levels: number;
}

/** This many records are sorted by insertion. */
const FEW = 10;
/** The counts of this many buckets stay in the cache. */
const MOST_BUCKETS = 1 << 15;
/** Ranks so uneven that this many rounds do not tell them apart are left to comparisons. */
const MOST_ROUNDS = 40;

/** Spreads records over buckets by their ranks, and each full bucket again. */
export class Distribution<Lane> {
  /** The records' numbers, in order once sorted. */
  order: Int32Array = new Int32Array(0);
  /** For each number, the record's first word, and its run among `runs`. */
  bases: Int32Array = new Int32Array(0);
  origins: Int32Array = new Int32Array(0);
  runs: RecordRun[] = [];
  readonly #memory: Memory;
  readonly #ordering: Ordering<Lane>;
  #spare: Int32Array = new Int32Array(0);
  #ranks: Float64Array = new Float64Array(0);
  #counts: Int32Array = new Int32Array(0);
  /** The stretches of `order` that are not sorted yet: from, to, level and round of each. */
  readonly #pending: number[] = [];

  constructor(memory: Memory, ordering: Ordering<Lane>) {
    this.#memory = memory;
    this.#ordering = ordering;
  }

  sort(lane: Lane, stretches: readonly Stretch[], stride: number): void {
    const count = this.#list(stretches, stride);
    const pending = this.#pending;
    if (count <= FEW) this.#insert(lane, 0, count);
    else if (!this.#isSorted(lane, count)) pending.push(0, count, 0, 0);
    while (pending.length > 0) {
      const top = pending.length - 4;
      const from = pending[top];
      const to = pending[top + 1];
      const level = pending[top + 2];
      const round = pending[top + 3];
      pending.length = top;
      if (level === this.#ordering.levels || round === MOST_ROUNDS) this.#mergeSort(lane, from, to);
      else this.#spread(lane, from, to, level, round);
    }
  }

  #list(stretches: readonly Stretch[], stride: number): number {
    const count = stretches.reduce((sum, { base, end }) => sum + (end - base) / stride, 0);
    if (this.order.length < count) {
      const size = Math.ceil(count * 1.25);
      [this.order, this.bases, this.origins, this.#spare] = [0, 1, 2, 3].map(() =>
        this.#memory.allocate(Int32Array, size),
      );
      this.#ranks = this.#memory.allocate(Float64Array, size);
      this.#counts = this.#memory.allocate(Int32Array, Math.min(size, MOST_BUCKETS) + 1);
    }
    const { order, bases, origins } = this;
    this.runs = stretches.map(({ run }) => run);
    let next = 0;
    for (let origin = 0; origin < stretches.length; origin++) {
      for (let { base, end } = stretches[origin]; base < end; base += stride) {
        order[next] = next;
        bases[next] = base;
        origins[next++] = origin;
      }
    }
    return count;
  }

  #precedes(lane: Lane, a: number, b: number): boolean {
    const { runs, origins, bases } = this;
    return this.#ordering.compare(lane, runs[origins[a]], bases[a], runs[origins[b]], bases[b]) < 0;
  }

  #isSorted(lane: Lane, count: number): boolean {
    for (let i = 1; i < count; i++) if (this.#precedes(lane, i, i - 1)) return false;
    return true;
  }

  #spread(lane: Lane, from: number, to: number, level: number, round: number): void {
    const { order, runs, origins, bases } = this;
    const ranks = this.#ranks;
    const { rank } = this.#ordering;
    let least = Infinity;
    let greatest = -Infinity;
    for (let i = from; i < to; i++) {
      const value = rank(lane, runs[origins[order[i]]], bases[order[i]], level);
      ranks[i] = value;
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    const buckets = Math.min(to - from, MOST_BUCKETS);
    const scale = (buckets - 1) / (greatest - least);
    if (least === greatest) this.#pending.push(from, to, level + 1, round);
    else if (scale === Infinity) this.#mergeSort(lane, from, to);
    else {
      this.#scatter(from, to, buckets, least, scale);
      const ends = this.#counts;
      for (let bucket = 0, start = from; bucket < buckets; start = ends[bucket++]) {
        const size = ends[bucket] - start;
        if (size > FEW) this.#pending.push(start, start + size, level, round + 1);
        else if (size > 1) this.#insert(lane, start, start + size);
      }
    }
  }

  /** Leaves each bucket's end in the counts. Rounding never makes a greater rank fall in an earlier bucket. */
  #scatter(from: number, to: number, buckets: number, least: number, scale: number): void {
    const { order } = this;
    const ranks = this.#ranks;
    const counts = this.#counts;
    const spare = this.#spare;
    for (let bucket = 0; bucket <= buckets; bucket++) counts[bucket] = 0;
    counts[0] = from;
    for (let i = from; i < to; i++) counts[(((ranks[i] - least) * scale) | 0) + 1]++;
    for (let bucket = 1; bucket < buckets; bucket++) counts[bucket] += counts[bucket - 1];
    for (let i = from; i < to; i++) spare[counts[((ranks[i] - least) * scale) | 0]++] = order[i];
    for (let i = from; i < to; i++) order[i] = spare[i];
  }

  #insert(lane: Lane, from: number, to: number): void {
    const { order } = this;
    for (let i = from + 1; i < to; i++) {
      const moving = order[i];
      let at = i;
      for (; at > from && this.#precedes(lane, moving, order[at - 1]); at--) order[at] = order[at - 1];
      order[at] = moving;
    }
  }

  #mergeSort(lane: Lane, from: number, to: number): void {
    if (to - from <= FEW) {
      this.#insert(lane, from, to);
      return;
    }
    const { order } = this;
    const spare = this.#spare;
    const middle = (from + to) >>> 1;
    this.#mergeSort(lane, from, middle);
    this.#mergeSort(lane, middle, to);
    if (this.#precedes(lane, order[middle - 1], order[middle])) return;
    for (let i = from; i < middle; i++) spare[i] = order[i];
    for (let at = from, left = from, right = middle; left < middle; at++)
      order[at] = right < to && this.#precedes(lane, order[right], spare[left]) ? order[right++] : spare[left++];
  }
}

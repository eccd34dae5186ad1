import type { Workspace } from '../workspace.ts';
import { Distribution, type Ordering } from './distribution.ts';
import { type RecordRun, Records } from './records.ts';
import type { SortShape } from './sorted-writer.ts';
import { isSpilled, PageReader, pageOf, type SpilledRun } from './spilled-run.ts';
import { type Compare, mergeStretches, type Stretch } from './stretches.ts';

/** A record of one of the runs, or of its index. */
interface Position {
  readonly run: RecordRun;
  readonly base: number;
}

/** The records from one position up to another. Undefined stands for either end of them all. */
type Bounds = readonly [lower: Position | undefined, upper: Position | undefined];

/** What a share takes of a run, and how many of the run's records come before that. */
interface Taken extends Stretch {
  readonly skipped: number;
}

/** Samples for each share, from which its bounds are picked. */
const OVERSAMPLING = 16;
/** A share of more runs than the one, and no more records than the other, is sorted afresh faster than it is merged. */
const [FEW_RUNS, MOST_SORTED] = [4, 1 << 17];

/**
 * Merges sorted runs a share at a time. Every thread derives the same bounds between the shares from
 * the same samples, so the shares can be merged side by side and follow each other in order.
 */
export class SortedMerge<Lane> extends Records {
  readonly #workspace: Workspace;
  readonly #limit: number;
  readonly #strings: readonly number[];
  readonly #compare: Compare<Lane>;
  readonly #cut: Compare<Lane>;
  readonly #distribution: Distribution<Lane>;
  readonly #page: PageReader;
  /** The share's stretches of the runs on disk. */
  readonly #fetched: Records;
  #samples: Position[] | undefined;
  #reachedLimit = false;

  /** `cut` is a coarser order than the whole: records that are equal by it are in one share. */
  constructor(workspace: Workspace, shape: SortShape, limit: number, ordering: Ordering<Lane>, cut = ordering.compare) {
    super(workspace.temporary(), shape.stride);
    this.#workspace = workspace;
    this.#limit = limit;
    this.#strings = shape.strings;
    this.#compare = ordering.compare;
    this.#distribution = new Distribution(this.memory, ordering);
    this.#cut = cut;
    this.#page = new PageReader(workspace, shape.stride);
    this.#fetched = new Records(this.memory, shape.stride);
  }

  /** Fills this list with one of `count` shares, up to the limit, and returns how many records that is. */
  load(lane: Lane, runs: readonly RecordRun[], index: number, count: number): number {
    this.reset();
    // A lane claims its shares in order.
    if (this.#reachedLimit) return 0;
    const bounds = [this.#bound(lane, runs, index, count), this.#bound(lane, runs, index + 1, count)] as const;
    this.#fetched.reset();
    const taken = runs.map((run) => (isSpilled(run) ? this.#fetch(lane, run, bounds) : this.#take(lane, run, bounds)));
    const wanted = this.#limit - taken.reduce((sum, { skipped }) => sum + skipped, 0);
    const available = taken.reduce((sum, { base, end }) => sum + (end - base) / this.stride, 0);
    this.#reachedLimit = wanted <= available;
    const total = Math.max(Math.min(wanted, available), 0);
    this.reserve(total);
    const filled = taken.filter(({ base, end }) => base < end);
    if (filled.length > FEW_RUNS && available <= Math.min(MOST_SORTED, total * 4)) this.#addSorted(lane, filled, total);
    else mergeStretches(lane, filled, total, this.#compare, this);
    return total;
  }

  /** Room must be reserved. */
  add(run: RecordRun, index: number): void {
    this.append(run, index, this.#strings);
  }

  #addSorted(lane: Lane, stretches: readonly Stretch[], count: number): void {
    this.#distribution.sort(lane, stretches, this.stride);
    const { order, runs, origins, bases } = this.#distribution;
    for (let i = 0; i < count; i++) this.add(runs[origins[order[i]]], bases[order[i]] / this.stride);
  }

  #take(lane: Lane, run: RecordRun, [lower, upper]: Bounds): Taken {
    const skipped = lower ? this.#countBefore(lane, run, run.count, lower) : 0;
    const end = upper ? this.#countBefore(lane, run, run.count, upper) : run.count;
    return { run, base: skipped * this.stride, end: end * this.stride, skipped };
  }

  /** Reads only the pages that the index says may hold some of the share. */
  #fetch(lane: Lane, run: SpilledRun, bounds: Bounds): Taken {
    const [page, fetched, [lower, upper]] = [this.#page, this.#fetched, bounds];
    const pages = run.positions.length;
    const firstPage = lower ? Math.max(this.#countBefore(lane, run, pages, lower) - 1, 0) : 0;
    const endPage = upper ? this.#countBefore(lane, run, pages, upper) : pages;
    const base = fetched.count * this.stride;
    let skipped = run.firsts[firstPage];
    for (let p = firstPage; p < endPage; p++) {
      this.#workspace.poll();
      page.read(run, p);
      const { skipped: from, end } = this.#take(lane, page, bounds);
      const to = end / this.stride;
      skipped += from;
      fetched.reserve(to - from);
      for (let i = from; i < to; i++) fetched.append(page, i, this.#strings);
    }
    return { run: fetched, base, end: fetched.count * this.stride, skipped };
  }

  /** The first record of a share; undefined at either end. */
  #bound(lane: Lane, runs: readonly RecordRun[], share: number, count: number): Position | undefined {
    if (share === 0 || share === count) return undefined;
    if (!this.#samples) {
      const spacing = Math.ceil(runs.reduce((sum, run) => sum + run.count, 0) / (count * OVERSAMPLING));
      this.#samples = runs.flatMap((run, r) => {
        // Staggered, or runs of like data would all be sampled at the same few values.
        const first = Math.floor((r * spacing) / runs.length) % run.count;
        return Array.from({ length: Math.ceil((run.count - first) / spacing) }, (_, i) => {
          const record = first + i * spacing;
          return { run, base: (isSpilled(run) ? pageOf(run, record) : record) * this.stride };
        });
      });
      this.#samples.sort((a, b) => this.#compare(lane, a.run, a.base, b.run, b.base));
    }
    return this.#samples[Math.floor((share * this.#samples.length) / count)];
  }

  /** How many of the first `count` records in the run's arrays are before the bound. */
  #countBefore(lane: Lane, run: RecordRun, count: number, bound: Position): number {
    let [low, high] = [0, count];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#cut(lane, run, middle * this.stride, bound.run, bound.base) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

import type { Workspace } from '../workspace.ts';
import { type RecordRun, type RecordShape, Records } from './records.ts';
import { PAGE_BYTES, RunWriter, type SpilledRun } from './spilled-run.ts';

/** How a row that is being sorted is laid out. */
export interface SortShape extends RecordShape {
  /** Those of the strings that a comparison reads. */
  readonly keyStrings: readonly number[];
}

/** Every share of a merge reads at least a page of each run, so a share must be many pages. */
const PAGES_IN_PORTION = 32;
/** Its multiples have fractions that are evenly spread, however many are taken. */
const GOLDEN = 0.618_034;

/** Writes sorted runs with a sparse index: the arrays of such a run hold the keys of each page's first record. */
export class SortedWriter extends RunWriter {
  readonly #workspace: Workspace;
  readonly #keyStrings: readonly number[];
  readonly #index: Records;
  readonly #pageBytes: number;
  #runs = 0;

  constructor(workspace: Workspace, shape: SortShape) {
    super(workspace, shape);
    this.#workspace = workspace;
    this.#keyStrings = shape.keyStrings;
    this.#index = new Records(this.memory, shape.stride);
    this.#pageBytes = Math.min(workspace.portion / PAGES_IN_PORTION, PAGE_BYTES);
  }

  override add(run: RecordRun, index: number): void {
    // First pages differ in size, or runs of like data would all be indexed at the same few values.
    const share = this.#index.count === 1 ? (this.#runs * GOLDEN) % 1 : 1;
    if (this.bytes >= this.#pageBytes * share) this.endPage();
    super.add(run, index);
    if (this.count > 1) return;
    this.#index.reserve(1);
    this.#index.append(run, index, this.#keyStrings);
    this.#workspace.poll();
  }

  override finish(): SpilledRun {
    const { count, heapUsed } = this.#index;
    const index = new Records(this.#workspace, this.stride, count, heapUsed);
    for (let i = 0; i < count; i++) index.append(this.#index, i, this.#keyStrings);
    this.#index.reset();
    this.#runs++;
    return { ...super.finish(), words: index.words, doubles: index.doubles, heap: index.heap };
  }
}

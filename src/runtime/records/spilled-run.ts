/** Runs on disk. A run is a series of pages, each some records and then their strings, so any stretch can be read alone. */
import { BATCH_ROWS } from '../pipeline.ts';
import type { SpillFile, Workspace } from '../workspace.ts';
import { type RecordRun, type RecordShape, Records } from './records.ts';

/** Plain data. `count` is that of the records on disk; its arrays are empty, or hold an index. */
export interface SpilledRun extends RecordRun {
  readonly bytes: number;
  /** Page p holds the records from firsts[p] to firsts[p + 1]. */
  readonly firsts: readonly number[];
  readonly positions: readonly number[];
  readonly heapSizes: readonly number[];
}

export const isSpilled = (run: RecordRun): run is SpilledRun => 'positions' in run;

/** About how much memory the run takes, or would take. */
export function bytesOfRun(run: RecordRun): number {
  return isSpilled(run) ? run.bytes : run.words.byteLength + run.heap.length;
}

export const PAGE_BYTES = 1 << 16;

function partsOf({ words, heap }: RecordRun, wordCount: number, heapSize: number): Uint8Array[] {
  return [new Uint8Array(words.buffer, words.byteOffset, wordCount * 4), heap.subarray(0, heapSize)];
}

/** Writes one run after another. Its own records are those of the page being filled. */
export class RunWriter extends Records {
  /** How many records the run has so far. */
  written = 0;
  readonly #file: SpillFile;
  readonly #strings: readonly number[];
  #pages = RunWriter.#noPages();

  constructor(workspace: Workspace, { stride, strings }: RecordShape) {
    super(workspace.temporary(), stride);
    this.#file = workspace.file;
    this.#strings = strings;
  }

  static #noPages() {
    return { bytes: 0, firsts: [0], positions: [] as number[], heapSizes: [] as number[] };
  }

  add(run: RecordRun, index: number): void {
    if (this.count === BATCH_ROWS || this.bytes >= PAGE_BYTES) this.endPage();
    this.reserve(1);
    this.append(run, index, this.#strings);
    this.written++;
  }

  endPage(): void {
    if (this.count === 0) return;
    const pages = this.#pages;
    pages.positions.push(this.#file.append(partsOf(this, this.count * this.stride, this.heapUsed)));
    pages.firsts.push(this.written);
    pages.heapSizes.push(this.heapUsed);
    pages.bytes += this.bytes;
    [this.count, this.heapUsed] = [0, 0];
  }

  finish(): SpilledRun {
    this.endPage();
    const empty = { words: new Int32Array(0), doubles: new Float64Array(0), heap: new Uint8Array(0) };
    const run = { count: this.written, ...empty, ...this.#pages };
    this.reset();
    this.written = 0;
    this.#pages = RunWriter.#noPages();
    return run;
  }
}

/** The page that holds a record. */
export function pageOf({ firsts }: SpilledRun, record: number): number {
  let [low, high] = [0, firsts.length - 2];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (firsts[middle] <= record) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Holds one page at a time. */
export class PageReader extends Records {
  /** The position in its run of the page's first record. */
  first = 0;
  readonly #file: SpillFile;
  #position = -1;

  constructor(workspace: Workspace, stride: number) {
    super(workspace.temporary(), stride);
    this.#file = workspace.file;
  }

  read({ firsts, positions, heapSizes }: SpilledRun, page: number): void {
    if (positions[page] === this.#position) return;
    const count = firsts[page + 1] - firsts[page];
    this.reset();
    this.reserve(count);
    if (this.heap.length < heapSizes[page]) this.heap = this.memory.grown(this.heap, 0, heapSizes[page]);
    this.#file.read(positions[page], partsOf(this, count * this.stride, heapSizes[page]));
    [this.count, this.first, this.#position] = [count, firsts[page], positions[page]];
  }
}

/** Visits stretches of runs, whether they are in memory or on disk. */
export class RunScanner {
  readonly #workspace: Workspace;
  readonly #stride: number;
  #reader: PageReader | undefined;

  constructor(workspace: Workspace, stride: number) {
    this.#workspace = workspace;
    this.#stride = stride;
  }

  /** Gives the records from `start` to `end` a batch at a time. Record i of `records` is record `first + i` of the run. */
  scan(
    run: RecordRun,
    start: number,
    end: number,
    visit: (records: RecordRun, from: number, to: number, first: number) => void,
  ): void {
    if (!isSpilled(run)) {
      for (let from = start; from < end; from += BATCH_ROWS) visit(run, from, Math.min(from + BATCH_ROWS, end), 0);
      return;
    }
    this.#reader ??= new PageReader(this.#workspace, this.#stride);
    const page = this.#reader;
    for (let from = start; from < end; from = page.first + page.count) {
      this.#workspace.poll();
      page.read(run, pageOf(run, from));
      visit(page, from - page.first, Math.min(end - page.first, page.count), page.first);
    }
  }
}

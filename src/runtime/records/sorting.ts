import type { Region, Workspace } from '../workspace.ts';
import { type RecordRun, Records } from './records.ts';
import { SortedWriter, type SortShape } from './sorted-writer.ts';
import { type Compare, mergeStretches } from './stretches.ts';

const INSERTION_RUN = 8;

function insertionSort<Lane>(
  lane: Lane,
  run: RecordRun,
  order: Int32Array,
  from: number,
  to: number,
  compare: Compare<Lane>,
): void {
  for (let i = from + 1; i < to; i++) {
    const base = order[i];
    let at = i;
    for (; at > from && compare(lane, run, order[at - 1], run, base) > 0; at--) order[at] = order[at - 1];
    order[at] = base;
  }
}

function mergeHalves<Lane>(
  lane: Lane,
  run: RecordRun,
  source: Int32Array,
  target: Int32Array,
  from: number,
  middle: number,
  to: number,
  compare: Compare<Lane>,
): void {
  const inOrder = middle === to || compare(lane, run, source[middle - 1], run, source[middle]) < 0;
  for (let at = from, left = from, right = middle; at < to; at++) {
    const takeLeft =
      left < middle && (inOrder || right === to || compare(lane, run, source[left], run, source[right]) < 0);
    target[at] = takeLeft ? source[left++] : source[right++];
  }
}

/** The most records that are sorted at a time: few enough to stay in the cache, and to take a few milliseconds. */
const RUN_RECORDS = 32_768;

/**
 * Gathers rows and leaves them as sorted runs. When memory runs short, the runs so far become one run on disk.
 * With a small limit there is one run, of the first rows only: once it is full, `cutoff` is the first word of its
 * last record, and a row that does not beat that need not be added.
 */
export class Sorter<Lane> extends Records {
  cutoff = -1;
  readonly #workspace: Workspace;
  readonly #shape: SortShape;
  readonly #limit: number;
  readonly #compare: Compare<Lane>;
  readonly #spilled: RecordRun[] = [];
  #runs: RecordRun[] = [];
  readonly #runMemory: Region;
  #writer: SortedWriter | undefined;
  /** It gathers up to this many records, or bytes, before it sorts them. */
  readonly #quota: number;
  readonly #portion: number;
  readonly #spare: Records;
  #order: Int32Array = new Int32Array(0);
  #scratch: Int32Array = new Int32Array(0);

  constructor(workspace: Workspace, shape: SortShape, limit: number, compare: Compare<Lane>) {
    super(workspace.temporary(), shape.stride);
    this.#workspace = workspace;
    this.#shape = shape;
    this.#limit = limit;
    this.#compare = compare;
    this.#runMemory = workspace.region();
    this.#quota = limit <= RUN_RECORDS ? limit * 2 + 64 : RUN_RECORDS;
    this.#portion = Math.floor(workspace.portion);
    this.#spare = new Records(this.memory, shape.stride);
  }

  /** Makes room for more rows; the arrays and the cutoff may change. */
  prepare(lane: Lane, rows: number): void {
    if (this.count >= this.#quota || this.bytes >= this.#portion) this.#settle(lane);
    this.reserve(rows);
  }

  /** Once some runs are on disk all go there, which leaves the merge more room. */
  finish(lane: Lane): RecordRun[] {
    if (this.count > 0) this.#setAside(lane);
    if (this.#spilled.length > 0 && this.#runs.length > 0) this.#spill(lane);
    return [...this.#spilled, ...this.#runs];
  }

  #settle(lane: Lane): void {
    if (this.#limit <= RUN_RECORDS && this.bytes < this.#portion) this.#keepFirst(lane);
    else this.#setAside(lane);
  }

  /** Empties this list into another, in order and up to the limit. */
  #sortInto(lane: Lane, sorted: Records): void {
    const order = this.#sortedBases(lane);
    const kept = Math.min(this.count, this.#limit);
    sorted.reserve(kept);
    for (let i = 0; i < kept; i++) sorted.append(this, order[i] / this.stride, this.#shape.strings);
    this.reset();
  }

  #keepFirst(lane: Lane): void {
    const sorted = this.#spare;
    sorted.reset();
    this.#sortInto(lane, sorted);
    for (let i = 0; i < sorted.count; i++) this.append(sorted, i, this.#shape.strings);
    this.cutoff = (sorted.count - 1) * this.stride;
  }

  #setAside(lane: Lane): void {
    const sorted = new Records(this.#runMemory, this.stride, Math.min(this.count, this.#limit), this.heapUsed);
    this.#sortInto(lane, sorted);
    this.cutoff = -1;
    this.#runs.push(sorted.toRun());
    if (this.#workspace.shouldSpill('sorting', this.#runMemory.bytes)) this.#spill(lane);
  }

  #spill(lane: Lane): void {
    this.#writer ??= new SortedWriter(this.#workspace, this.#shape);
    const stretches = this.#runs.map((run) => ({ run, base: 0, end: run.count * this.stride }));
    const count = this.#runs.reduce((sum, run) => sum + run.count, 0);
    mergeStretches(lane, stretches, Math.min(count, this.#limit), this.#compare, this.#writer);
    this.#spilled.push(this.#writer.finish());
    this.#runs = [];
    this.#runMemory.reset();
  }

  #sortedBases(lane: Lane): Int32Array {
    const { count, stride } = this;
    if (this.#order.length < count)
      [this.#order, this.#scratch] = [0, 1].map(() => this.memory.allocate(Int32Array, count * 2));
    let [order, scratch] = [this.#order, this.#scratch];
    for (let i = 0; i < count; i++) order[i] = i * stride;
    for (let from = 0; from < count; from += INSERTION_RUN) {
      insertionSort(lane, this, order, from, Math.min(from + INSERTION_RUN, count), this.#compare);
    }
    for (let width = INSERTION_RUN; width < count; width *= 2) {
      for (let from = 0; from < count; from += width * 2) {
        mergeHalves(
          lane,
          this,
          order,
          scratch,
          from,
          Math.min(from + width, count),
          Math.min(from + width * 2, count),
          this.#compare,
        );
      }
      [order, scratch] = [scratch, order];
    }
    return order;
  }
}

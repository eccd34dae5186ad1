import type { Region, Workspace } from '../workspace.ts';
import { Distribution, type Ordering } from './distribution.ts';
import { type RecordRun, Records } from './records.ts';
import { SortedWriter, type SortShape } from './sorted-writer.ts';
import { mergeStretches } from './stretches.ts';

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
  readonly #ordering: Ordering<Lane>;
  readonly #distribution: Distribution<Lane>;
  readonly #spilled: RecordRun[] = [];
  #runs: RecordRun[] = [];
  readonly #runMemory: Region;
  #writer: SortedWriter | undefined;
  /** It gathers up to this many records, or bytes, before it sorts them. */
  readonly #quota: number;
  readonly #portion: number;
  readonly #spare: Records;

  constructor(workspace: Workspace, shape: SortShape, limit: number, ordering: Ordering<Lane>) {
    super(workspace.temporary(), shape.stride);
    this.#workspace = workspace;
    this.#shape = shape;
    this.#limit = limit;
    this.#ordering = ordering;
    this.#distribution = new Distribution(this.memory, ordering);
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
    this.#distribution.sort(lane, [{ run: this.toRun(), base: 0, end: this.count * this.stride }], this.stride);
    const { order } = this.#distribution;
    const kept = Math.min(this.count, this.#limit);
    sorted.reserve(kept);
    for (let i = 0; i < kept; i++) sorted.append(this, order[i], this.#shape.strings);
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
    mergeStretches(lane, stretches, Math.min(count, this.#limit), this.#ordering.compare, this.#writer);
    this.#spilled.push(this.#writer.finish());
    this.#runs = [];
    this.#runMemory.reset();
  }
}

import type { Memory } from '../memory.ts';
import { type RecordRun, Records } from './records.ts';

/** Orders two records, given by their first words. No two are equal. */
export type Compare<Lane> = (lane: Lane, a: RecordRun, aBase: number, b: RecordRun, bBase: number) => number;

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
 * Gathers rows and leaves them as sorted runs. With a limit there is one run, of the first rows only:
 * once it is full, `cutoff` is the first word of its last record, and a row that does not beat that need not be added.
 */
export class Sorter<Lane> extends Records {
  cutoff = -1;
  readonly #limit: number;
  readonly #strings: readonly number[];
  readonly #compare: Compare<Lane>;
  readonly #runs: RecordRun[] = [];
  #spare: Records;
  #order: Int32Array = new Int32Array(0);
  #scratch: Int32Array = new Int32Array(0);

  constructor(memory: Memory, stride: number, strings: readonly number[], limit: number, compare: Compare<Lane>) {
    super(memory, stride);
    this.#limit = limit;
    this.#strings = strings;
    this.#compare = compare;
    this.#spare = new Records(memory, stride);
  }

  /** How many records it should gather before `prepare` is called again. */
  get quota(): number {
    return this.#limit <= RUN_RECORDS ? this.#limit * 2 + 64 : RUN_RECORDS;
  }

  /** Makes room for more rows; the arrays and the cutoff may change. */
  prepare(lane: Lane, rows: number): void {
    if (this.count >= this.quota) this.#settle(lane, this.#limit > RUN_RECORDS);
    this.reserve(rows);
  }

  finish(lane: Lane): RecordRun[] {
    if (this.count > 0) this.#settle(lane, true);
    return this.#runs;
  }

  /** Sorts the records, and either keeps the first of them or sets them aside as a run. */
  #settle(lane: Lane, setAside: boolean): void {
    const order = this.#sortedBases(lane);
    const kept = Math.min(this.count, this.#limit);
    const sorted = setAside ? new Records(this.memory, this.stride) : this.#spare;
    sorted.reset();
    sorted.reserve(kept);
    for (let i = 0; i < kept; i++) sorted.append(this, order[i] / this.stride, this.#strings);
    this.reset();
    if (setAside) {
      this.#runs.push(sorted.toRun());
      return;
    }
    for (let i = 0; i < kept; i++) this.append(sorted, i, this.#strings);
    this.cutoff = (kept - 1) * this.stride;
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

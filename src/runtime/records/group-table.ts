import { clear, type Memory } from '../memory.ts';
import { BATCH_ROWS } from '../pipeline.ts';
import { doublesOver, type RecordRun, Records } from './records.ts';

/** A group's partition is the top byte of its hash. */
export const PARTITIONS = 256;

/** A run in order of partition. Partition p is the records from starts[p] to starts[p + 1]. */
export interface PartitionedRun extends RecordRun {
  readonly starts: Int32Array;
}

/** With a batch to spare, this many groups half fill 65,536 slots, and the table about fits the second-level cache. */
const FLUSH_GROUPS = 32_768 - BATCH_ROWS;
const FLUSH_BYTES = 4 << 20;
/** Looking rows up pays only if it leaves fewer groups than this share of them. */
const WORTH_PROBING = 0.7;
/** How many flushes pass before looking up is tried again. */
const FLUSHES_UNPROBED = 16;

/**
 * An open-addressing table of records whose first word is their hash. Generated code probes and
 * inserts; this class makes room. A slot holds the position of a record's first word plus one, or zero.
 *
 * A table that `flushes` stays small: when full, it is emptied into a partitioned run for a later
 * merge. A key may then be in many records, so where keys hardly repeat, `probing` stops and rows are just appended.
 */
export class GroupTable extends Records {
  slots: Int32Array;
  /** How many records fit before `prepare` must be called. */
  limit = 0;
  probing = true;
  /** Rows given since the last flush. */
  seen = 0;
  readonly flushes: boolean;
  #unprobed = 0;
  readonly #runs: PartitionedRun[] = [];

  constructor(memory: Memory, stride: number, flushes: boolean) {
    super(memory, stride);
    this.flushes = flushes;
    this.slots = memory.zeroed(Int32Array, 32);
  }

  /** Makes room for this many new groups. The arrays may be replaced, and the table emptied. */
  prepare(groups: number): void {
    if (this.flushes && (this.count >= FLUSH_GROUPS || this.heapUsed >= FLUSH_BYTES)) this.#flush();
    if (this.count + groups <= this.limit) return;
    this.reserve(groups);
    let size = this.slots.length;
    while (size < (this.count + groups) * 2) size *= 2;
    if (size > this.slots.length) this.#rehash(size);
    this.limit = Math.min(size >> 1, Math.floor(this.words.length / this.stride));
  }

  override reset(): void {
    if (this.probing && this.count > 0) clear(this.slots, this.slots.length);
    super.reset();
  }

  /** Everything that the table has been given. */
  finish(): PartitionedRun[] {
    if (this.count > 0) this.#flush();
    return this.#runs;
  }

  #rehash(size: number): void {
    const slots = this.memory.zeroed(Int32Array, size);
    const { words, stride } = this;
    const end = this.probing ? this.count * stride : 0;
    for (let base = 0; base < end; base += stride) {
      let slot = words[base] & (size - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (size - 1);
      slots[slot] = base + 1;
    }
    this.slots = slots;
  }

  #flush(): void {
    this.#runs.push(partitioned(this));
    const repeats = this.count < this.seen * WORTH_PROBING;
    this.reset();
    this.seen = 0;
    this.#unprobed = this.probing ? (repeats ? 0 : FLUSHES_UNPROBED) : this.#unprobed - 1;
    this.probing = this.#unprobed === 0;
  }
}

function countPartitions(words: Int32Array, end: number, stride: number, starts: Int32Array): void {
  for (let base = 0; base < end; base += stride) starts[(words[base] >>> 24) + 1]++;
}

function scatter(source: Int32Array, end: number, stride: number, next: Int32Array, target: Int32Array): void {
  for (let base = 0; base < end; base += stride) {
    const to = next[source[base] >>> 24]++ * stride;
    for (let i = 0; i < stride; i++) target[to + i] = source[base + i];
  }
}

export function partitioned({
  memory,
  count,
  stride,
  words: source,
  heap: strings,
  heapUsed,
}: Records): PartitionedRun {
  const starts = memory.zeroed(Int32Array, PARTITIONS + 1);
  countPartitions(source, count * stride, stride, starts);
  for (let p = 0; p < PARTITIONS; p++) starts[p + 1] += starts[p];
  const words = memory.allocate(Int32Array, count * stride);
  scatter(source, count * stride, stride, starts.slice(), words);
  const heap = memory.allocate(Uint8Array, heapUsed);
  heap.set(strings.subarray(0, heapUsed));
  return { count, words, doubles: doublesOver(words), heap, starts };
}

type Merge<Lane> = (lane: Lane, run: RecordRun, from: number, to: number) => void;

/** Fills the table with one of `count` shares of the partitions, and returns how many groups it has. */
export function mergePartitions<Lane>(
  lane: Lane,
  table: GroupTable,
  runs: readonly PartitionedRun[],
  index: number,
  count: number,
  merge: Merge<Lane>,
): number {
  const [first, end] = [index, index + 1].map((share) => Math.floor((share * PARTITIONS) / count));
  table.reset();
  for (const run of runs) {
    for (let from = run.starts[first]; from < run.starts[end]; from += BATCH_ROWS) {
      const to = Math.min(from + BATCH_ROWS, run.starts[end]);
      table.prepare(to - from);
      merge(lane, run, from, to);
    }
  }
  return table.count;
}

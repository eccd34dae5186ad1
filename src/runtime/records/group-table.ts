import { clear, type Memory } from '../memory.ts';
import type { Workspace } from '../workspace.ts';
import { doublesOver, type RecordRun, type Records } from './records.ts';
import { type GroupShape, type Merge, StateTable } from './state-table.ts';

/** A group's partition is the top byte of its hash. */
export const PARTITIONS = 256;

/** A run in order of partition. Partition p is the records from starts[p] to starts[p + 1]. */
export interface PartitionedRun extends RecordRun {
  readonly starts: Int32Array;
}

/**
 * An open-addressing table of records whose first word is their hash. Generated code probes and
 * inserts; this class makes room. A slot holds the position of a record's first word plus one, or zero.
 */
export class GroupTable<Lane> extends StateTable<Lane> {
  slots: Int32Array;
  /** How many records fit before `prepare` must be called. */
  limit = 0;
  /** Otherwise records are just appended, and the slots stay empty. */
  probing = true;

  constructor(workspace: Workspace, shape: GroupShape<Lane>) {
    super(workspace, shape, workspace.temporary());
    this.slots = this.memory.zeroed(Int32Array, 32);
  }

  /** Makes room for this many new groups. The arrays may be replaced. */
  prepare(_lane: Lane, groups: number): void {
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

export function partitioned(
  { count, stride, words: source, heap: strings, heapUsed }: Records,
  memory: Memory,
): PartitionedRun {
  const starts = memory.zeroed(Int32Array, PARTITIONS + 1);
  countPartitions(source, count * stride, stride, starts);
  for (let p = 0; p < PARTITIONS; p++) starts[p + 1] += starts[p];
  const words = memory.allocate(Int32Array, count * stride);
  scatter(source, count * stride, stride, starts.slice(), words);
  const heap = memory.allocate(Uint8Array, heapUsed);
  heap.set(strings.subarray(0, heapUsed));
  return { count, words, doubles: doublesOver(words), heap, starts };
}

/** Fills the table with one of `count` shares of the partitions, and returns how many groups it has. */
export function mergePartitions<Lane>(
  lane: Lane,
  table: GroupTable<Lane>,
  runs: readonly PartitionedRun[],
  index: number,
  count: number,
  merge: Merge<Lane>,
): number {
  const [first, end] = [index, index + 1].map((share) => Math.floor((share * PARTITIONS) / count));
  const visit = (records: RecordRun, from: number, to: number) => {
    table.prepare(lane, to - from);
    merge(lane, records, from, to);
    table.weighObjects();
  };
  table.reset();
  for (const run of runs) table.scanner.scan(run, run.starts[first], run.starts[end], visit);
  return table.count;
}

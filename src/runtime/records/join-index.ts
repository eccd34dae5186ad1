/** The stored side of a join. Its records, whose first word is their hash, lie in the order of their buckets. */
import type { Memory } from '../memory.ts';
import { PARTITIONS, type PartitionedRun, partitioned } from './group-table.ts';
import { doublesOver, type RecordRun, type RecordShape, Records } from './records.ts';

/** Plain data, in shared memory. A record's bucket is its hash shifted right, so a partition is a stretch of buckets. */
export interface JoinIndex extends RecordRun {
  readonly shift: number;
  /** Bucket b is the records from starts[b] to starts[b + 1], in the order in which they came. */
  readonly starts: Int32Array;
  /** For each bucket, the bit of each record that the next four bits of its hash name. Most keys without a match fail this small test. */
  readonly marks: Uint16Array;
}

const RUN_RECORDS = 65_536;
const MOST_BUCKET_BITS = 28;

/** Gathers one lane's records into partitioned runs. */
export class JoinRows extends Records {
  readonly #runs: PartitionedRun[] = [];

  /** Makes room for more records. The arrays may be replaced, and the list emptied. */
  prepare(records: number): void {
    if (this.count >= RUN_RECORDS) this.#flush();
    this.reserve(records);
  }

  finish(): PartitionedRun[] {
    if (this.count > 0) this.#flush();
    return this.#runs;
  }

  #flush(): void {
    this.#runs.push(partitioned(this, this.memory));
    this.reset();
  }
}

const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

/** An index with room for the runs. It is complete once every share has been filled. */
export function allocateIndex(
  runs: readonly PartitionedRun[],
  { stride }: RecordShape,
  leastBuckets: number,
  memory: Memory,
): JoinIndex {
  const count = sum(runs.map((run) => run.count));
  const bits = Math.min(Math.ceil(Math.log2(Math.max(count, leastBuckets, PARTITIONS))), MOST_BUCKET_BITS);
  const words = memory.allocate(Int32Array, count * stride);
  const starts = memory.allocate(Int32Array, 2 ** bits + 1);
  starts[2 ** bits] = count;
  const heap = memory.allocate(Uint8Array, sum(runs.map((run) => run.heap.length)));
  return {
    count,
    words,
    doubles: doublesOver(words),
    heap,
    shift: 32 - bits,
    starts,
    marks: memory.allocate(Uint16Array, 2 ** bits),
  };
}

function countBuckets(
  { starts, marks, shift }: JoinIndex,
  words: Int32Array,
  from: number,
  to: number,
  stride: number,
): void {
  for (let base = from; base < to; base += stride) {
    starts[words[base] >>> shift]++;
    marks[words[base] >>> shift] |= 1 << ((words[base] >>> (shift - 4)) & 15);
  }
}

/** Places records from the last to the first, each at the end of what is still free of its bucket. */
function place(
  { starts, shift, words: target }: JoinIndex,
  words: Int32Array,
  from: number,
  to: number,
  { stride, strings }: RecordShape,
  heapAt: number,
): void {
  for (let base = to - stride; base >= from; base -= stride) {
    const at = --starts[words[base] >>> shift] * stride;
    for (let i = 0; i < stride; i++) target[at + i] = words[base + i];
    for (let i = 0; i < strings.length; i++) {
      target[at + strings[i]] += heapAt;
      target[at + strings[i] + 1] += heapAt;
    }
  }
}

/** Fills one of `count` shares. Shares write to different memory, so threads can fill them side by side. */
export function fillIndex(
  index: JoinIndex,
  runs: readonly PartitionedRun[],
  shape: RecordShape,
  share: number,
  count: number,
): void {
  const { starts, marks } = index;
  const { stride } = shape;
  const buckets = marks.length / PARTITIONS;
  const heapsAt = [0];
  for (const [i, { heap }] of runs.entries()) {
    if (i % count === share) index.heap.set(heap, heapsAt[i]);
    heapsAt.push(heapsAt[i] + heap.length);
  }
  for (let p = Math.floor((share * PARTITIONS) / count); p < Math.floor(((share + 1) * PARTITIONS) / count); p++) {
    const [first, end] = [p * buckets, (p + 1) * buckets];
    for (let bucket = first; bucket < end; bucket++) starts[bucket] = marks[bucket] = 0;
    let filled = 0;
    for (const run of runs) {
      filled += run.starts[p];
      countBuckets(index, run.words, run.starts[p] * stride, run.starts[p + 1] * stride, stride);
    }
    for (let bucket = first; bucket < end; bucket++) {
      filled += starts[bucket];
      starts[bucket] = filled;
    }
    for (let i = runs.length - 1; i >= 0; i--)
      place(index, runs[i].words, runs[i].starts[p] * stride, runs[i].starts[p + 1] * stride, shape, heapsAt[i]);
  }
}

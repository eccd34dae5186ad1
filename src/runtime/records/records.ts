import { copyBytes } from '../bytes.ts';
import type { Memory } from '../memory.ts';

/**
 * Rows of a fixed number of 32-bit words, the stride, laid one after another. `doubles` is a view of
 * the same memory. A string is two words, its start and end in the heap. Plain data: it crosses to workers.
 */
export interface RecordRun {
  readonly count: number;
  readonly words: Int32Array;
  readonly doubles: Float64Array;
  readonly heap: Uint8Array;
}

export interface RecordShape {
  readonly stride: number;
  /** The offsets of the fields that point into the heap. */
  readonly strings: readonly number[];
}

export function doublesOver(words: Int32Array): Float64Array {
  return new Float64Array(words.buffer, words.byteOffset, words.length >> 1);
}

/** A growing list of records. Generated code reserves room, then writes `words` and advances `count` itself. */
export class Records implements RecordRun {
  count = 0;
  words: Int32Array;
  doubles: Float64Array;
  heap: Uint8Array;
  heapUsed = 0;
  resets = 0;
  /** Aggregate states that are JavaScript objects. A record holds a position here, plus one. */
  objects: unknown[] = [];
  readonly stride: number;
  readonly memory: Memory;

  constructor(memory: Memory, stride: number, capacity = 16, heapCapacity = 256) {
    this.memory = memory;
    this.stride = stride;
    this.words = memory.allocate(Int32Array, capacity * stride);
    this.doubles = doublesOver(this.words);
    this.heap = memory.allocate(Uint8Array, heapCapacity);
  }

  /** What the records and their strings take. */
  get bytes(): number {
    return this.count * this.stride * 4 + this.heapUsed;
  }

  /** Makes room for more records; `words` and `doubles` may be replaced. */
  reserve(records: number): void {
    const needed = (this.count + records) * this.stride;
    if (needed <= this.words.length) return;
    this.words = this.memory.grown(this.words, this.count * this.stride, needed);
    this.doubles = doublesOver(this.words);
  }

  /** Copies a string to the heap, which may be replaced, and returns its start. */
  putBytes(bytes: Uint8Array, start: number, end: number): number {
    const at = this.heapUsed;
    this.heapUsed = at + end - start;
    if (this.heapUsed > this.heap.length) this.heap = this.memory.grown(this.heap, at, this.heapUsed);
    copyBytes(bytes, start, end, this.heap, at);
    return at;
  }

  /** Like `putBytes`, for a string that takes the place of another. It takes the other's room too, if it can. */
  replaceBytes(oldStart: number, oldEnd: number, bytes: Uint8Array, start: number, end: number): number {
    if (oldEnd === this.heapUsed) this.heapUsed = oldStart;
    else if (end - start <= oldEnd - oldStart) {
      copyBytes(bytes, start, end, this.heap, oldStart);
      return oldStart;
    }
    return this.putBytes(bytes, start, end);
  }

  reset(): void {
    this.resets++;
    this.count = 0;
    this.heapUsed = 0;
    if (this.objects.length > 0) this.objects = [];
  }

  /** The records as they are, sharing this list's memory. */
  toRun(): RecordRun {
    return { count: this.count, words: this.words, doubles: this.doubles, heap: this.heap };
  }

  /** Appends a record of another run, with its strings, whose first words are at `strings`. Room must be reserved. */
  append(run: RecordRun, index: number, strings: readonly number[]): void {
    const { stride, words } = this;
    const [from, to] = [index * stride, this.count++ * stride];
    const source = run.words;
    for (let i = 0; i < stride; i++) words[to + i] = source[from + i];
    for (let i = 0; i < strings.length; i++) {
      const at = to + strings[i];
      words[at] = this.putBytes(run.heap, words[at], words[at + 1]);
      words[at + 1] = this.heapUsed;
    }
  }
}

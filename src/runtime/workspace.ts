/** What the engine gives a lane to work with: memory under the query's limit, and a disk for what does not fit. */
import type { Memory } from './memory.ts';
import type { RecordShape } from './records/records.ts';
import type { RunScanner, RunWriter } from './records/spilled-run.ts';

/** Memory that can be given back by itself. */
export interface Region extends Memory {
  readonly bytes: number;
  reset(): void;
}

/** A query's temporary file. What one thread has written, any can read. */
export interface SpillFile {
  /** Writes the parts one after another, and returns the position of the first. */
  append(parts: readonly Uint8Array[]): number;
  /** Fills the parts with what lies at a position. */
  read(position: number, parts: readonly Uint8Array[]): void;
}

/** Each has a threshold of its own. */
export type SpillReason = 'grouping' | 'sorting';

/**
 * What is allocated from it directly lasts as long as the plan runs. Tables of groups get from here all that serves
 * limits and the disk, so that an artefact, which has neither, holds no code for them.
 */
export interface Workspace extends Memory {
  readonly file: SpillFile;
  writer(shape: RecordShape): RunWriter;
  scanner(stride: number): Pick<RunScanner, 'scan'>;
  /** Like `holdOnHeap`, for a list of aggregate states. Returns its estimate. */
  holdObjects(owner: object, objects: readonly unknown[]): number;
  /** About how many bytes to gather or merge at a time, so that all lanes together stay well within the limit. */
  readonly portion: number;
  /** Lasts as long as the plan runs, unless it is reset. */
  region(): Region;
  /** Lasts until the lane closes, so nothing that the lane leaves may lie in it. */
  temporary(): Region;
  /** Charges an estimate of what an owner now keeps on the JavaScript heap, in place of its last. */
  holdOnHeap(owner: object, bytes: number): void;
  /** Whether to write out something of this size, given that keeping it would soon take `growth` bytes more. */
  shouldSpill(reason: SpillReason, bytes: number, growth?: number): boolean;
  /** Throws if the work should stop. Whatever may run for long calls it now and then, between two rows. */
  poll(): void;
}

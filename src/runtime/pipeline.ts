/** The contract between generated code and whatever drives it. */
import type { Column } from './columns/column.ts';
import type { Output } from './columns/output.ts';
import type { RecordRun } from './records/records.ts';
import type { Workspace } from './workspace.ts';

/** The most rows that one thread claims at a time. */
export const MORSEL_ROWS = 65_536;

/**
 * The most rows of one call into generated code. Short calls keep selection vectors in the cache, and
 * let V8 optimise the whole function once every loop in it has run, rather than in the middle of the first.
 */
export const BATCH_ROWS = 4096;

export interface Morsel {
  /** Empty when the pipeline loads its rows itself. */
  readonly columns: readonly Column[];
  /** Ascends with the order of rows across the whole input. Code that needs that order advances it. */
  sequence: number;
  /** Fills in the pipeline's deferred columns for the rows that its first filters leave. True if it has replaced `columns`. */
  complete?(selected: Int32Array, count: number): boolean;
}

/** A lane is one thread's state for one pipeline of one query. */
export interface PipelineCode<Lane = unknown> {
  open(bound: readonly unknown[], memory: Workspace, output: Pick<Output, 'rows' | 'builders'> | undefined): Lane;
  /** Merges one of `count` shares of earlier pipelines' runs, and returns how many rows that gives. */
  load?(lane: Lane, runs: readonly RecordRun[], index: number, count: number): number;
  rows(lane: Lane, morsel: Morsel, from: number, to: number): void;
  /** What the lane has gathered: a list of runs for each of the pipeline's tables. */
  close(lane: Lane): RecordRun[][];
}

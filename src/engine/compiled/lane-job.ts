/** What the scheduler and a lane say to each other. */

import type { Script } from '../../codegen/link.ts';
import type { Link } from '../../codegen/program.ts';
import type { Block } from '../../runtime/columns/column.ts';
import type { Layout } from '../../runtime/columns/layout.ts';
import type { BlockShape } from '../../runtime/columns/output.ts';
import type { Failure } from '../../runtime/errors.ts';
import type { Lease } from '../../runtime/lease.ts';
import type { PipelineCode } from '../../runtime/pipeline.ts';
import type { RecordRun } from '../../runtime/records/records.ts';
import type { Portion, Reading } from '../../runtime/table.ts';
import type { Grant } from '../limits/workspace.ts';

/** One slice of a lane's time. A lane gets its jobs one after another, on one thread. */
export interface LaneJob {
  readonly kind: 'lane';
  readonly lane: number;
  /** With the first job. */
  readonly setup?: LaneSetup;
  /** Absent to go on with the work that it has. */
  readonly work?: Work;
  /** Holds the blocks of the reply. */
  readonly output?: Lease;
  /** Close once the work has no more morsels. */
  readonly last: boolean;
}

export interface CompiledScript {
  /** Names the script in a thread's cache, and to profilers. */
  readonly url: string;
  readonly text: Script;
  /** Where code cannot be generated, what the text would give. Its lanes are then local. */
  readonly code?: PipelineCode[];
}

export interface LaneSetup {
  /** Whether the links may name functions of the library. */
  readonly usesLibrary: boolean;
  readonly script: CompiledScript;
  readonly pipeline: number;
  readonly bound: readonly unknown[];
  readonly links: readonly Link[];
  /** What the code expects of its input's columns. */
  readonly layouts: readonly Layout[];
  readonly order: Reading['order'];
  readonly output: BlockShape | undefined;
  readonly expands: boolean;
  /** The lane is done once it has written this many rows. */
  readonly limit: number;
  /** It stops when one of these ends. */
  readonly running: readonly Lease[];
  readonly grant: Grant;
}

/** Morsels that any number of lanes claim from one counter. */
export interface Work {
  readonly source: Portion | { readonly kind: 'runs'; readonly runs: readonly RecordRun[] };
  /** The number of its first morsel in the pipeline's whole input. */
  readonly first: number;
  readonly count: number;
  readonly counter: Int32Array;
}

/** Some of what one morsel gave, in order. */
export interface Chunk {
  readonly morsel: number;
  readonly block?: Block;
  readonly failure?: Failure;
  readonly completes: boolean;
  /** The lane has written all the rows that are needed, so the stream ends here. */
  readonly ends?: boolean;
}

export interface LaneReply {
  /** `paused` in its work, `idle` for want of more, or `closed` for good. */
  readonly state: 'paused' | 'idle' | 'closed';
  readonly chunks: readonly Chunk[];
  /** What it left on closing. */
  readonly tables?: RecordRun[][];
  /** The rows that it has claimed. */
  readonly rowsRead: number;
  readonly busyMs: number;
  readonly bytesRead: number;
}

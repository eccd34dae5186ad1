/** What the code generator gives: a module's text, and how to run the pipelines in it. */
import type { Limit, Scan } from '../compiler/plan/step.ts';
import type { KernelName } from '../fragments/emitter.ts';
import type { Signature } from '../functions/resolve.ts';
import type { AggregateSignature } from '../functions/resolve-aggregate.ts';
import type { BlockShape } from '../runtime/columns/output.ts';
import type { RecordShape } from '../runtime/records/records.ts';

export interface Program extends Schedule {
  readonly module: ModuleText;
}

/** `Source` is what a pipeline can scan. */
export interface Schedule<Source = Scan> {
  readonly pipelines: readonly PipelineSpec<Source>[];
  readonly result: Stream;
}

/** Defines `pipelines`, a PipelineCode for each spec. It holds nothing of the query but its shape. */
export interface ModuleText {
  readonly kernels: readonly KernelName[];
  readonly body: string;
}

export interface PipelineSpec<Source = Scan> {
  readonly index: number;
  /** The plan steps that it fuses, for EXPLAIN. */
  readonly steps: readonly string[];
  readonly input: PipelineInput<Source>;
  /** What `open` is given. The links fill the gaps. */
  readonly bound: readonly unknown[];
  readonly links: readonly Link[];
  /** One lane must see all the rows, in order. */
  readonly serial: boolean;
  /** It calls what only the caller's thread has. */
  readonly local?: boolean;
  /** The last digits of its result depend on how the rows are shared among lanes. */
  readonly rounds: boolean;
  /** The columns of its input that it reads only after calling the morsel's `complete`. */
  readonly deferred?: readonly number[];
  /** A row of input can give many. */
  readonly expands: boolean;
  /** Set if it writes blocks; otherwise it leaves runs when it closes. */
  readonly output: BlockShape | undefined;
}

export type PipelineInput<Source = Scan> =
  | { readonly kind: 'scan'; readonly scan: Source }
  | { readonly kind: 'stream'; readonly stream: Stream; readonly maxRows: number }
  | { readonly kind: 'merge'; readonly tables: readonly TableOutput[]; readonly maxShares: number }
  /** The rows that a join has stored, once the pipeline `after` has run. */
  | { readonly kind: 'stored'; readonly table: JoinTable; readonly after: number | undefined };

/** The runs from which a JoinIndex is made. */
export interface JoinTable extends RecordShape {
  readonly runs: TableOutput;
  readonly leastBuckets: number;
  /** Whether a row that finds no match is dropped, so that nothing need be read if none is stored. */
  readonly dropsMisses?: boolean;
}

/** The runs that a pipeline's lanes leave for one of its tables. */
export interface TableOutput {
  readonly pipeline: number;
  readonly table: number;
}

/** A bound value that has to be made where the lane runs. */
export type Link = { readonly index: number } & LinkTarget;

export type LinkTarget =
  | { readonly kind: 'function' | 'routine'; readonly signature: Signature }
  | { readonly kind: 'aggregate'; readonly signature: AggregateSignature }
  | { readonly kind: 'join'; readonly table: JoinTable }
  /** Only in an artefact, which puts the value in its place before the lane opens. */
  | { readonly kind: 'late'; readonly slot: number }
  /** The thread's Selector. */
  | { readonly kind: 'selector' }
  /** The statement's count of rows before a limit, as a BigInt64Array that all lanes share. */
  | { readonly kind: 'tally' }
  /** A zeroed Uint8Array that all lanes share. */
  | { readonly kind: 'shared'; readonly length: number };

/** Blocks, in order. */
export type Stream = { readonly shape: BlockShape } & (
  | {
      readonly kind: 'pipeline';
      readonly pipeline: number /** Rows after this many are not needed. */;
      readonly limit: number;
    }
  | {
      readonly kind: 'slice';
      readonly input: Stream;
      readonly offset: number;
      readonly limit: number;
      readonly tallied?: Limit['tallied'];
    }
  /** Its blocks are in their own inputs' layouts, which conform to its own. */
  | { readonly kind: 'concatenation'; readonly inputs: readonly Stream[] }
  | { readonly kind: 'select'; readonly input: Stream; readonly positions: readonly number[] }
);

/** What an artefact holds for each query. */
import type { PipelineSpec, Schedule } from '../codegen/program.ts';
import type { ColumnBuilder } from '../runtime/columns/builder.ts';
import type { Block } from '../runtime/columns/column.ts';
import type { Layout } from '../runtime/columns/layout.ts';
import type { Acceptor } from '../runtime/javascript/acceptors.ts';
import type { Int64Mode } from '../runtime/javascript/recipes.ts';
import type { Sink } from '../runtime/javascript/sinks.ts';
import type { Memory } from '../runtime/memory.ts';
import type { PipelineCode } from '../runtime/pipeline.ts';
import type { DataType, Field } from '../runtime/types/data-type.ts';

/** The key under which a query's function has its Manifest. */
export const MANIFEST = /* @__PURE__ */ Symbol.for('millrace.artefact');

export const ARTEFACT_FORMAT = 1;

export interface NamedType {
  readonly name: string;
  readonly type: string;
}

/** A table that the caller gives, with the columns that the query reads. */
export interface InputTable {
  /** Its key in the first argument. */
  readonly key: string;
  /** Empty for the one that the session uses. */
  readonly database: string;
  readonly name: string;
  readonly columns: readonly NamedType[];
}

/** The text that a query was compiled from. */
export interface QuerySource {
  /** The file's other statements, and how many of them come before the query. */
  readonly statements: readonly string[];
  readonly before: number;
  readonly sql: string;
}

/** Users keep these, so every later version must be able to run them. Only `plan` may change without a new format. */
export interface Manifest<Held = Plan> {
  readonly format: number;
  readonly name: string;
  readonly source: QuerySource;
  readonly tables: readonly InputTable[];
  readonly parameters: readonly NamedType[];
  readonly columns: readonly NamedType[];
  readonly int64: Int64Mode;
  /** Names the build of Millrace that can read `plan`. Any other compiles `source` again. */
  readonly build: string;
  readonly plan: Held;
}

export interface Plan<Held = Schedule<Source>> {
  /** The first gives the result. */
  readonly programs: readonly Held[];
  /** A link of the kind `late` names one by its position. Each comes after those that it needs. */
  readonly late: readonly LateSlot[];
  readonly fields: readonly Field[];
  readonly timeZone: string;
  /** The query's own FORMAT. */
  readonly format?: string;
}

export type LateSlot = { readonly type: DataType } & (
  | { readonly kind: 'parameter'; readonly name: string }
  | { readonly kind: 'row' | 'count' | 'rows'; readonly program: number }
);

/** What a pipeline scans. Programs are named by their position. */
export type Source = { readonly layouts: readonly Layout[] } & (
  | { readonly kind: 'input'; readonly table: number; readonly columns: readonly NamedType[] }
  | { readonly kind: 'numbers'; readonly first: bigint; readonly step: bigint; readonly rows: number }
  | { readonly kind: 'blocks'; readonly blocks: readonly Block[] }
  | { readonly kind: 'stored'; readonly program: number; readonly wanted: readonly number[] }
  | Recursion
  /** The rows that the recursion whose `next` is this program added last. */
  | { readonly kind: 'round'; readonly program: number; readonly wanted: readonly number[] }
);

export interface Recursion {
  readonly kind: 'recursion';
  readonly name: string;
  readonly first: number;
  readonly next: number;
  readonly mostRounds: number;
  readonly wanted: readonly number[];
}

/** Converts the columns of one scan. */
export interface Loader {
  sinks(): Sink[];
  /** Gives some row objects to the sinks. Returns the first row that does not fit and its column, or -1 if it is no object. */
  gather(rows: readonly unknown[], from: number, count: number, sinks: readonly Sink[]): [number, number] | undefined;
  /** The same, but it only checks the strings that the filter does not need. */
  gatherSome?: Loader['gather'];
  /** Gives the sinks those strings, for some of the rows. */
  complete?(rows: readonly unknown[], from: number, selected: Int32Array, count: number, sinks: readonly Sink[]): void;
}

/** A pipeline as it is written out, with what runs it where there is no engine. */
export interface WrittenPipeline extends PipelineSpec<Source> {
  readonly loader?: Loader;
  builders?(memory: Memory, capacity: number): ColumnBuilder[];
}

export interface WrittenProgram extends Schedule<Source> {
  readonly pipelines: readonly WrittenPipeline[];
  readonly kernels: object;
  /** Uses no name from outside, so that the engine can send its text to the workers. */
  code(kernels: object): PipelineCode[];
}

export interface WrittenPlan extends Plan<WrittenProgram> {
  /** For the slots that are parameters. */
  acceptors(): readonly (Acceptor | undefined)[];
  addRows(block: Block, list: object[]): void;
}

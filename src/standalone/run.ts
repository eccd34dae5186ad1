/** Runs an artefact's programs on the caller's thread, without waiting for anything. */

import type { JoinTable, Link, Stream, TableOutput } from '../codegen/program.ts';
import type { Block } from '../runtime/columns/column.ts';
import type { Output } from '../runtime/columns/output.ts';
import { privateMemory } from '../runtime/memory.ts';
import { BATCH_ROWS, type PipelineCode } from '../runtime/pipeline.ts';
import type { RecordRun } from '../runtime/records/records.ts';
import type { Value } from '../runtime/types/value.ts';
import type { WrittenPipeline, WrittenPlan, WrittenProgram } from './artefact.ts';
import type * as extras from './extras.ts';
import type { Batch } from './input.ts';
import { PlainWorkspace } from './workspace.ts';

/** An artefact holds only those that the query reaches. */
export type Extras = typeof extras;

/** One call of a query's function. */
export interface Call {
  readonly plan: WrittenPlan;
  readonly extras: Extras;
  readonly tables: readonly (readonly [name: string, data: object])[];
  readonly late: Value[];
  /** By program: the rows of a stored one, or the last round that a recursive one reads. */
  readonly kept: Map<number, readonly Block[]>;
  readonly now: number;
  readonly seed: number;
}

/** Thrown through generated code once it has written all the rows that are needed. */
const ENOUGH = {};

const opened = /* @__PURE__ */ new WeakMap<WrittenProgram, PipelineCode[]>();

/** One run of one program. */
export class Run {
  readonly #call: Call;
  readonly #program: WrittenProgram;
  readonly #code: PipelineCode[];
  readonly #left = new Map<number, RecordRun[][]>();
  readonly #indexes = new Map<JoinTable, RecordRun>();

  constructor(call: Call, index: number) {
    const program = call.plan.programs[index];
    this.#call = call;
    this.#program = program;
    this.#code = opened.get(program) ?? program.code(program.kernels);
    opened.set(program, this.#code);
  }

  /** Each block is in the stream's layouts, and is the caller's to keep. */
  *blocks(stream: Stream = this.#program.result): Generator<Block> {
    if (stream.kind === 'pipeline') yield* this.#pipeline(stream.pipeline, stream.limit);
    else if (stream.kind === 'concatenation') {
      for (const input of stream.inputs) yield* this.#call.extras.conformed(this.blocks(input), stream.shape.layouts);
    } else if (stream.kind === 'select') {
      for (const { rows, columns } of this.blocks(stream.input))
        yield { rows, columns: stream.positions.map((position) => columns[position]) };
    } else if (stream.limit > 0)
      yield* this.#call.extras.sliced(this.blocks(stream.input), stream.offset, stream.limit);
  }

  #tablesOf(pipeline: number): RecordRun[][] {
    // Without output, the first step is the last.
    if (!this.#left.has(pipeline)) this.#pipeline(pipeline, Infinity).next();
    return this.#left.get(pipeline) ?? [];
  }

  #runsOf(tables: readonly TableOutput[]): RecordRun[] {
    return tables.flatMap(({ pipeline, table }) => this.#tablesOf(pipeline)[table]);
  }

  #indexOf(table: JoinTable): RecordRun {
    const index = this.#indexes.get(table) ?? this.#call.extras.indexed(this.#runsOf([table.runs]), table);
    this.#indexes.set(table, index);
    return index;
  }

  #linked(link: Link): unknown {
    if (link.kind === 'late') return this.#call.late[link.slot];
    if (link.kind === 'join') return this.#indexOf(link.table);
    if (link.kind === 'shared') return new Uint8Array(link.length);
    const { linkAggregate, linkFunction } = this.#call.extras;
    return link.kind === 'aggregate'
      ? linkAggregate(link, this.#call)
      : 'signature' in link && linkFunction(link, this.#call);
  }

  *#morsels({ input, loader }: WrittenPipeline, code: PipelineCode, lane: unknown): Generator<Batch> {
    const { readInput, readOwn } = this.#call.extras;
    if (input.kind === 'stream') yield* this.blocks(input.stream);
    else if (input.kind === 'scan') {
      const { scan } = input;
      if (scan.kind !== 'input') yield* readOwn(this.#call, scan);
      else if (loader) yield* readInput(...this.#call.tables[scan.table], scan.columns, loader);
    } else {
      if (input.kind === 'stored' && input.after !== undefined) this.#tablesOf(input.after);
      const runs = input.kind === 'stored' ? [this.#indexOf(input.table)] : this.#runsOf(input.tables);
      yield { rows: code.load?.(lane, runs, 0, 1) ?? 0, columns: [] };
    }
  }

  *#pipeline(index: number, limit: number): Generator<Block> {
    const [spec, code] = [this.#program.pipelines[index], this.#code[index]];
    const bound = [...spec.bound];
    for (const link of spec.links) bound[link.index] = this.#linked(link);
    const output: Pick<Output, 'rows' | 'builders'> = { rows: 0, builders: [] };
    let wanted = limit;
    const workspace = new PlainWorkspace(() => {
      if (output.rows >= wanted) throw ENOUGH;
    });
    const lane = code.open(bound, workspace, output);
    let sequence = 0;
    for (const { rows, columns, complete } of this.#morsels(spec, code, lane)) {
      const morsel = { columns, sequence, complete };
      for (let from = 0; from < rows; from += BATCH_ROWS) {
        output.builders = spec.builders?.(privateMemory, output.rows + 8) ?? [];
        output.rows = 0;
        try {
          code.rows(lane, morsel, from, Math.min(from + BATCH_ROWS, rows));
        } catch (thrown) {
          if (thrown !== ENOUGH) throw thrown;
        }
        if (output.rows > 0) yield { rows: output.rows, columns: output.builders.map((builder) => builder.finish()) };
        wanted -= output.rows;
        if (wanted <= 0) return;
      }
      sequence = morsel.sequence;
    }
    this.#left.set(index, code.close(lane));
  }
}

import { type Call, type Column, columnsIn } from '../compiler/plan/expression.ts';
import type { Code } from '../fragments/code.ts';
import type { Emitter } from '../fragments/emitter.ts';
import type { Operand } from '../fragments/operand.ts';
import { fail } from '../runtime/errors.ts';
import type { Pipeline } from './module.ts';

/** The batch that a row of a pipeline's source is in. */
export interface Batch {
  /** The row's place in it. */
  readonly at: Code;
  /** Emits a loop over its rows, ahead of the one that this row is in. */
  ahead(emit: (row: Row, at: Code) => void): void;
}

/** The row that the code at some point of a pipeline's loop is working on. A column is read when it is first asked for. */
export class Row {
  readonly pipeline: Pipeline;
  batch: Batch | undefined;
  readonly #readers: ReadonlyMap<Column, () => Operand>;
  readonly #outer: Row | undefined;
  #keys: Map<Call, object> | undefined;

  constructor(pipeline: Pipeline, readers: Iterable<readonly [Column, () => Operand]>, outer?: Row) {
    this.pipeline = pipeline;
    this.#readers = new Map(readers);
    this.#outer = outer;
  }

  get g(): Emitter {
    return this.pipeline.g;
  }

  /** The row with more columns. */
  with(readers: Iterable<readonly [Column, () => Operand]>): Row {
    return new Row(this.pipeline, readers, this);
  }

  /** The row within one application of a lambda. */
  inLambda(parameters: readonly Column[], args: readonly Operand[]): Row {
    const row = this.with(parameters.map((parameter, i) => [parameter, () => args[i]]));
    row.#keys = new Map();
    return row;
  }

  /** What a computed call is remembered under. In a lambda, one that can differ between applications has a key for each. */
  keyOf(call: Call): object {
    const keys = this.#keys;
    if (!keys) return call;
    if (!call.traits.nondeterministic && !columnsIn(call).some((column) => this.#readers.has(column))) {
      return this.#outer?.keyOf(call) ?? call;
    }
    const key = keys.get(call) ?? {};
    keys.set(call, key);
    return key;
  }

  /** The batch, if its source has all that the call reads. */
  batchFor(call: Call): Batch | undefined {
    const own = columnsIn(call).filter((column) => this.#readers.has(column));
    if (this.batch) return own.length === columnsIn(call).length ? this.batch : undefined;
    return own.length === 0 ? this.#outer?.batchFor(call) : undefined;
  }

  read(column: Column): Operand {
    const reader = this.#readers.get(column);
    if (reader) return this.g.once(reader, reader);
    return this.#outer ? this.#outer.read(column) : fail('LOGICAL_ERROR', `Column ${column.name} is not in the row`);
  }
}

/** Emits what happens to a row next. An operator calls its consumer exactly once. */
export type Consumer = (row: Row) => void;

import type { Memory } from '../memory.ts';
import type { DataType } from '../types/data-type.ts';
import { type ColumnBuilder, createBuilder } from './builder.ts';
import type { Block } from './column.ts';
import type { Layout } from './layout.ts';

/** The columns of a stream of blocks. */
export interface BlockShape {
  readonly types: readonly DataType[];
  readonly layouts: readonly Layout[];
}

const FIRST_CAPACITY = 32;

/** The block that a pipeline is writing. Generated code appends to the builders and counts the rows. */
export class Output {
  rows = 0;
  builders: ColumnBuilder[] = [];
  readonly #shape: BlockShape;
  #capacity = FIRST_CAPACITY;

  constructor(shape: BlockShape) {
    this.#shape = shape;
  }

  /** Starts an empty block, as large as the one before. */
  begin(memory: Memory): void {
    const { types, layouts } = this.#shape;
    this.builders = types.map((type, i) => createBuilder(type, memory, this.#capacity, layouts[i]));
    this.rows = 0;
  }

  finish(): Block {
    this.#capacity = Math.max(this.rows, FIRST_CAPACITY);
    return { rows: this.rows, columns: this.builders.map((builder) => builder.finish()) };
  }
}

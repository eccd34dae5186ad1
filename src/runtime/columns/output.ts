import { type Memory, privateMemory } from '../memory.ts';
import type { DataType } from '../types/data-type.ts';
import { type ColumnBuilder, createBuilder } from './builder.ts';
import { type Block, type Column, sliceColumn } from './column.ts';
import { copyColumn } from './copy.ts';
import { hasSharedDictionary, type Layout } from './layout.ts';

/** The columns of a stream of blocks. */
export interface BlockShape {
  readonly types: readonly DataType[];
  readonly layouts: readonly Layout[];
  /** For a pipeline that gives a row for each that it reads: the input column that an output is, where it is one. */
  readonly forwarded?: readonly (number | undefined)[];
}

const FIRST_CAPACITY = 32;

/** The block that a pipeline is writing. Generated code appends to the builders and counts the rows. */
export class Output {
  rows = 0;
  builders: ColumnBuilder[] = [];
  readonly #shape: BlockShape;
  #capacity = FIRST_CAPACITY;
  #memory = privateMemory;

  constructor(shape: BlockShape) {
    this.#shape = shape;
  }

  /** Starts an empty block, as large as the one before. */
  begin(memory: Memory): void {
    const { types, layouts, forwarded } = this.#shape;
    this.builders = types.map((type, i) =>
      forwarded?.[i] === undefined
        ? createBuilder(type, memory, this.#capacity, layouts[i])
        : createBuilder(type, memory, 0),
    );
    this.#memory = memory;
    this.rows = 0;
  }

  /** The rows written were made from those of `input` that start at `first`. */
  finish(input: readonly Column[], first: number): Block {
    const { rows } = this;
    const { layouts, forwarded } = this.#shape;
    this.#capacity = Math.max(rows, FIRST_CAPACITY);
    const columns = this.builders.map((builder, i) => {
      const source = forwarded?.[i];
      if (source === undefined) return builder.finish();
      return copyColumn(
        sliceColumn(input[source], first, first + rows),
        rows,
        this.#memory,
        hasSharedDictionary(layouts[i]) ? 'plan' : 'longer',
      );
    });
    return { rows, columns };
  }
}

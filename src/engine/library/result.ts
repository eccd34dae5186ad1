import type { Table as ArrowTable } from 'apache-arrow';
import type { Block } from '../../runtime/columns/column.ts';
import { valueReader } from '../../runtime/columns/reader.ts';
import { toMillraceError } from '../../runtime/errors.ts';
import { presenterOf } from '../../runtime/javascript/convert.ts';
import { objectMaker } from '../../runtime/javascript/presenters.ts';
import type { Int64Mode } from '../../runtime/javascript/recipes.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import type { FormatOptions } from '../../storage/formats/format.ts';
import type { QueryResult, QueryStats, ResultColumn } from './types.ts';

/** What the results of one statement have in common. */
export interface ResultShape {
  readonly fields: readonly Field[];
  readonly formatOptions: FormatOptions;
  readonly int64: Int64Mode;
}

function guarded<Value>(compute: () => Value): Value {
  try {
    return compute();
  } catch (error) {
    throw toMillraceError(error);
  }
}

export class Result implements QueryResult {
  readonly columns: readonly ResultColumn[];
  readonly stats: QueryStats;
  readonly #shape: ResultShape;
  readonly #blocks: readonly Block[];
  readonly #encode: () => readonly Uint8Array[];

  constructor(shape: ResultShape, blocks: readonly Block[], stats: QueryStats, encode: () => readonly Uint8Array[]) {
    this.columns = shape.fields.map(({ name, type }) => ({ name, type: type.name }));
    this.stats = stats;
    this.#shape = shape;
    this.#blocks = blocks;
    this.#encode = encode;
  }

  rows<Row = Record<string, unknown>>(): Row[] {
    const { fields, int64 } = this.#shape;
    const makeObject = objectMaker(fields.map(({ name }) => name));
    const converters = fields.map(({ type }) => presenterOf(type, int64));
    return guarded(() => {
      const rows: Row[] = [];
      for (const block of this.#blocks) {
        const readers = block.columns.map((column, i) => valueReader(column, fields[i].type));
        for (let row = 0; row < block.rows; row++) rows.push(makeObject((i) => converters[i](readers[i](row))) as Row);
      }
      return rows;
    });
  }

  get rowCount(): number {
    return this.#blocks.reduce((sum, { rows }) => sum + rows, 0);
  }

  bytes(): Uint8Array {
    return guarded(() => Buffer.concat(this.#encode()));
  }

  text(): string {
    return guarded(() => Buffer.concat(this.#encode()).toString());
  }

  async arrow(): Promise<ArrowTable> {
    const { toArrowTable } = await import('../../storage/formats/arrow/table.ts');
    const { fields, formatOptions } = this.#shape;
    return guarded(() => toArrowTable(fields, this.#blocks, formatOptions));
  }
}

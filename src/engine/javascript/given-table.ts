/** A program's own data, in any of its three forms, as blocks of columns. */
import type { Column } from '../../runtime/columns/column.ts';
import { fail } from '../../runtime/errors.ts';
import type { Sink } from '../../runtime/javascript/sinks.ts';
import { checkTable, columnsOf, isArrowTable, misfit, notARow } from '../../runtime/javascript/tables.ts';
import type { DataType, Field } from '../../runtime/types/data-type.ts';
import { Evidence, elementTypeOf } from './infer.ts';

/** Gives a column's value on a row, or undefined if the row leaves it out. */
export type Cells = (row: number) => unknown;

export class GivenTable {
  readonly name: string;
  readonly rows: number;
  /** In the order in which they first appear. */
  readonly names: readonly string[];
  readonly #data: object;
  readonly #arrays = new Map<string, ArrayLike<unknown>>();

  constructor(name: string, data: unknown) {
    checkTable(name, data);
    this.name = name;
    this.#data = data;
    if (Array.isArray(data)) [this.rows, this.names] = [data.length, keysOf(name, data)];
    else {
      this.names = isArrowTable(data) ? data.schema.fields.map((field) => field.name) : Object.keys(data);
      const [rows, arrays] = columnsOf(name, data, this.names);
      this.rows = rows;
      for (const [i, array] of arrays.entries()) this.#arrays.set(this.names[i], array);
    }
  }

  cellsOf(name: string): Cells {
    const [rows, array] = [this.#data as Record<string, unknown>[], this.#arrays.get(name)];
    if (array || !Array.isArray(rows)) return (row) => array?.[row];
    // What every object inherits is not a value.
    return name in {}
      ? (row) => (Object.hasOwn(rows[row], name) ? rows[row][name] : undefined)
      : (row) => rows[row][name];
  }

  /** Some rows as a column over the program's own memory, if it is a typed array that needs no conversion. */
  borrowed(name: string, sink: Sink, from = 0, to = this.rows): Column | undefined {
    const array = this.#arrays.get(name);
    return array && sink.borrow(array, from, to);
  }

  async inferredType(name: string): Promise<DataType> {
    if (isArrowTable(this.#data)) return (await import('./arrow-types.ts')).arrowColumnType(this.#data, name);
    const type = elementTypeOf(this.#arrays.get(name));
    if (type) return type;
    const [evidence, cells] = [new Evidence(), this.cellsOf(name)];
    for (let row = 0; row < this.rows; row++) {
      const problem = evidence.add(cells(row));
      if (problem) fail('NO_COMMON_TYPE', `Table ${this.name}, column ${name}, row ${row}: ${problem}`);
    }
    return evidence.typeOf();
  }

  /** Converts a batch of one column. With `omitted`, a row may leave it out, which is marked there. */
  batchOf({ name, type }: Field, sink: Sink, from: number, rows: number, omitted?: Uint8Array): Column {
    const cells = this.cellsOf(name);
    sink.begin();
    for (let row = 0; row < rows; row++) {
      const value = cells(from + row);
      if (omitted) omitted[row] = Number(value === undefined);
      if (omitted?.[row]) sink.blank(row);
      else if (!sink.put(row, value)) misfit(this.name, name, from + row, value, type.name);
    }
    return sink.take(rows);
  }
}

function keysOf(table: string, rows: readonly unknown[]): string[] {
  const [keys, known] = [[] as string[], new Set<string>()];
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (typeof row !== 'object' || row === null || Array.isArray(row)) notARow(table, i, row);
    let position = 0;
    for (const key in row) if (key !== keys[position++] && known.size < known.add(key).size) keys.push(key);
  }
  return keys;
}

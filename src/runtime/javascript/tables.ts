/** The three forms in which a program gives a table: an array of objects, an object of columns, and an Arrow table. */
import { fail } from '../errors.ts';
import { type ArrowVector, arrowValues } from './arrow.ts';

export interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly { readonly name: string }[] };
  getChild(name: string): ArrowVector | null;
}

export const isArrowTable = (data: object): data is ArrowTable =>
  'numRows' in data && 'getChild' in data && typeof data.getChild === 'function';

const isColumn = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);

/** A value, briefly, for a message. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (value instanceof Date) return `the Date ${value.toJSON() ?? 'Invalid Date'}`;
  if (Array.isArray(value)) return `[${value.slice(0, 8).map((item) => (Array.isArray(item) ? '[…]' : shown(item)))}]`;
  return Object(value) === value ? `an ${Object.prototype.toString.call(value).slice(1, -1)}` : String(value);
}

/** Rows count from 0, as the array's positions do. */
export function misfit(table: string, column: string, row: number, value: unknown, type: string): never {
  return fail('TYPE_MISMATCH', `Table ${table}, column ${column}, row ${row}: ${shown(value)} does not fit ${type}`);
}

export function notARow(table: string, row: number, value: unknown): never {
  return fail('TYPE_MISMATCH', `Table ${table}, row ${row}: expected an object, not ${shown(value)}`);
}

export function checkTable(table: string, data: unknown): asserts data is object {
  if (
    typeof data !== 'object' ||
    data === null ||
    ArrayBuffer.isView(data) ||
    data instanceof Map ||
    data instanceof Promise
  )
    fail(
      'BAD_ARGUMENTS',
      `Table ${table} must be an array of objects, an object of arrays or an Arrow table, not ${shown(data)}`,
    );
}

/** For a table that is not an array: how many rows it has, and the named columns. */
export function columnsOf(table: string, data: object, names: readonly string[]): [number, ArrayLike<unknown>[]] {
  const isArrow = isArrowTable(data);
  const columns = names.map((name) => {
    const vector = isArrow && data.getChild(name);
    const column: unknown = isArrow ? vector && arrowValues(vector) : Reflect.get(data, name);
    return isColumn(column) ? column : fail('THERE_IS_NO_COLUMN', `Table ${table} has no array for column ${name}`);
  });
  const rows = isArrow ? data.numRows : ((columns[0] ?? Object.values(data).find(isColumn))?.length ?? 0);
  const odd = columns.findIndex(({ length }) => length !== rows);
  if (odd < 0) return [rows, columns];
  return fail(
    'SIZES_OF_COLUMNS_DOESNT_MATCH',
    `Table ${table}: column ${names[odd]} has ${columns[odd].length} rows, and ${names[0]} has ${rows}`,
  );
}

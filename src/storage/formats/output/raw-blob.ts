/** RawBLOB: each value's bytes as they lie in ClickHouse's memory, with nothing between them. */
import type { Column } from '../../../runtime/columns/column.ts';
import { valueReader } from '../../../runtime/columns/reader.ts';
import { fail } from '../../../runtime/errors.ts';
import { type DataType, isBytes } from '../../../runtime/types/data-type.ts';
import { integerShape } from '../../../runtime/types/integers.ts';
import type { OutputFormat } from '../format.ts';
import { cellWriter, NO_ESCAPES, orNull } from './cells.ts';
import { documentEncoder } from './document.ts';
import type { CellWriter } from './number-cells.ts';

function rawCell(column: Column, type: DataType): CellWriter {
  if (column.kind === 'nullable' && type.kind === 'Nullable') {
    return orNull(column.nulls, '', rawCell(column.inner, type.inner));
  }
  if (isBytes(type)) return cellWriter(column, type, { timeZone: 'UTC', nullText: '', escapes: NO_ESCAPES });
  const read = valueReader(column, type);
  if (type.kind === 'Float') {
    const value = type.bits === 32 ? new Float32Array(1) : new Float64Array(1);
    const bytes = new Uint8Array(value.buffer, type.brain ? 2 : 0);
    return (out, row) => {
      value[0] = read(row) as number;
      out.escapedBytes(bytes, 0, bytes.length, NO_ESCAPES);
    };
  }
  const shape = type.kind === 'UUID' || type.kind === 'IPv6' ? undefined : integerShape(type);
  if (!shape) return fail('NOT_IMPLEMENTED', `RawBLOB cannot hold a value of the type ${type.name}`);
  return (out, row) => {
    let rest = BigInt(read(row) as number | bigint);
    for (let bit = 0; bit < shape.bits; bit += 8, rest >>= 8n) out.byte(Number(rest & 0xffn));
  };
}

export const rawBlob: OutputFormat = {
  createEncoder: (fields) => documentEncoder(fields, { rows: { leads: fields.map(() => ''), end: '', cell: rawCell } }),
};

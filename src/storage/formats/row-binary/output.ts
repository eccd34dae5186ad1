/**
 * RowBinary is one value after another, row by row. A Nullable value follows a byte of 0, and NULL is a byte of 1.
 * A string or an array follows its length.
 */
import type { Block, Column } from '../../../runtime/columns/column.ts';
import { sliceColumn } from '../../../runtime/columns/column.ts';
import type { DataType, Field } from '../../../runtime/types/data-type.ts';
import { stringsOf } from '../columnar/buffers.ts';
import { fixedBytes, fixedSize } from '../columnar/fixed.ts';
import type { OutputFormat } from '../format.ts';
import { writeBytes, writeString, writeVarint } from '../native/wire.ts';
import { type ByteWriter, written } from '../output/byte-writer.ts';
import { type RowBinaryHeader, writeHeader } from './header.ts';

type CellWriter = (row: number) => void;

function inSequence(writers: readonly CellWriter[]): CellWriter {
  return (row) => {
    for (let i = 0; i < writers.length; i++) writers[i](row);
  };
}

/** How values of no fixed size are laid out. */
export interface Framing {
  count(out: ByteWriter, count: number): void;
  string(out: ByteWriter, bytes: Uint8Array, start: number, end: number): void;
}

const VARINTS: Framing = { count: writeVarint, string: writeString };

export function writeBinaryRows(
  out: ByteWriter,
  { rows, columns }: Block,
  fields: readonly Field[],
  framing: Framing,
): void {
  const writeRow = inSequence(columns.map((column, i) => cellWriter(out, column, rows, fields[i].type, framing)));
  for (let row = 0; row < rows; row++) writeRow(row);
}

function cellWriter(out: ByteWriter, column: Column, rows: number, type: DataType, framing: Framing): CellWriter {
  if (column.kind === 'nullable' && type.kind === 'Nullable') {
    const { nulls } = column;
    const writeValue = cellWriter(out, column.inner, rows, type.inner, framing);
    return (row) => {
      out.byte(nulls[row]);
      if (nulls[row] === 0) writeValue(row);
    };
  }
  if (column.kind === 'list' && 'element' in type) {
    const { offsets } = column;
    const [first, end] = [offsets[0], offsets[rows]];
    const writeElement = cellWriter(out, sliceColumn(column.elements, first, end), end - first, type.element, framing);
    return (row) => {
      framing.count(out, offsets[row + 1] - offsets[row]);
      for (let i = offsets[row]; i < offsets[row + 1]; i++) writeElement(i - first);
    };
  }
  if (column.kind === 'tuple' && type.kind === 'Tuple') {
    return inSequence(column.fields.map((field, i) => cellWriter(out, field, rows, type.elements[i], framing)));
  }
  const size = fixedSize(type);
  if (size) {
    const cells = fixedBytes(column, rows, type);
    return (row) => writeBytes(out, cells, row * size, (row + 1) * size);
  }
  const { bytes, offsets } = stringsOf(column, rows);
  return (row) => framing.string(out, bytes, offsets[row], offsets[row + 1]);
}

export function rowBinaryOutput(header: RowBinaryHeader): OutputFormat {
  return {
    createEncoder(fields) {
      let pending = header;
      function start(out: ByteWriter): void {
        writeHeader(out, fields, pending);
        pending = 'none';
      }
      return {
        write: (block) =>
          written((out) => {
            start(out);
            writeBinaryRows(out, block, fields, VARINTS);
          }),
        end: () => written(start),
      };
    },
  };
}

/** The encoder of every format that is some opening text, then rows, then some closing text. */
import { type Block, type Column, sliceBlock } from '../../../runtime/columns/column.ts';
import type { DataType, Field } from '../../../runtime/types/data-type.ts';
import type { Encoder, Progress, Summary } from '../format.ts';
import { type ByteWriter, written } from './byte-writer.ts';
import { type RowShape, writeRows } from './cells.ts';
import type { CellWriter } from './number-cells.ts';

export interface RowStyle extends RowShape {
  cell(column: Column, type: DataType, position: number): CellWriter;
}

export interface TextDocument {
  /** A byte string. */
  readonly opening?: string;
  readonly rows: RowStyle;
  close?(out: ByteWriter, summary: Summary, rows: number): void;
  /** In place of `close`. */
  fail?(out: ByteWriter, message: string, rows: number): void;
  /** A byte string. */
  progress?(progress: Progress): string;
  /** Applied to all that is written, which is always whole values. */
  mend?(bytes: Uint8Array): Uint8Array;
}

export function writeBlock(out: ByteWriter, block: Block, fields: readonly Field[], style: RowStyle): void {
  const cells = block.columns.map((column, i) => style.cell(column, fields[i].type, i));
  writeRows(out, cells, block.rows, style);
}

export function documentEncoder(fields: readonly Field[], document: TextDocument): Encoder {
  let opening = document.opening ?? '';
  let rows = 0;
  const { fail, progress } = document;
  function encode(write: (out: ByteWriter) => void): Uint8Array {
    const bytes = written((out) => {
      out.text(opening);
      opening = '';
      write(out);
    });
    return document.mend?.(bytes) ?? bytes;
  }
  return {
    write: (block) =>
      encode((out) => {
        if (rows > 0 && block.rows > 0) out.text(document.rows.between ?? '');
        rows += block.rows;
        writeBlock(out, block, fields, document.rows);
      }),
    end: (summary) => encode((out) => document.close?.(out, summary, rows)),
    fail: fail && ((message) => encode((out) => fail(out, message, rows))),
    progress: progress && ((counts) => encode((out) => out.text(progress(counts)))),
  };
}

/** The least and the greatest values, each as a block of one row under its name. */
export function namedExtremes({ extremes }: Summary): [string, Block][] {
  return extremes ? ['min', 'max'].map((name, row) => [name, sliceBlock(extremes, row, row + 1)]) : [];
}

export function statisticsOf({ elapsedSeconds, rowsRead, bytesRead }: Summary): [string, number][] {
  return [
    ['elapsed', Math.round(elapsedSeconds * 1e9) / 1e9],
    ['rows_read', rowsRead],
    ['bytes_read', bytesRead],
  ];
}

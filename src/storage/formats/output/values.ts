import type { OutputFormat } from '../format.ts';
import { written } from './byte-writer.ts';
import { BACKSLASH_ESCAPES, type CellStyle, cellWriter, writeRows } from './cells.ts';

/** Rows as they follow INSERT ... VALUES. */
export const values: OutputFormat = {
  createEncoder(fields, { timeZone }) {
    const style: CellStyle = { timeZone, nullText: 'NULL', quote: 0x27, escapes: BACKSLASH_ESCAPES };
    const shape = { leads: fields.map((_, i) => (i > 0 ? ',' : '(')), end: ')', between: ',' };
    let rowsWritten = 0;
    return {
      write: ({ columns, rows }) =>
        written((out) => {
          if (rowsWritten > 0 && rows > 0) out.text(shape.between);
          rowsWritten += rows;
          const cells = columns.map((column, i) => cellWriter(column, fields[i].type, style));
          writeRows(out, cells, rows, shape);
        }),
      end: () => new Uint8Array(0),
    };
  },
};

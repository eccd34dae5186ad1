import type { OutputFormat } from '../format.ts';
import { BACKSLASH_ESCAPES, type CellStyle, cellWriter, valueStyleOf } from './cells.ts';
import { documentEncoder } from './document.ts';

/** Rows as they follow INSERT ... VALUES. */
export const values: OutputFormat = {
  createEncoder(fields, options) {
    const style: CellStyle = { ...valueStyleOf(options), nullText: 'NULL', quote: 0x27, escapes: BACKSLASH_ESCAPES };
    const leads = fields.map((_, i) => (i > 0 ? ',' : '('));
    return documentEncoder(fields, {
      rows: { leads, end: ')', between: ',', cell: (column, type) => cellWriter(column, type, style) },
    });
  },
};

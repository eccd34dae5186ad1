/** Rows as SQL literals. */
import { encodeUtf8 } from '../../../runtime/bytes.ts';
import type { FormatOptions, OutputFormat } from '../format.ts';
import { escapes } from './byte-writer.ts';
import { BACKSLASH_ESCAPES, type CellStyle, cellWriter, valueStyleOf } from './cells.ts';
import { documentEncoder, type RowStyle } from './document.ts';

const DOUBLED_QUOTES = escapes([["'", "''"]]);

export function literalStyle(options: FormatOptions): CellStyle {
  const doublesQuotes = options.settings.output_format_values_escape_quote_with_quote;
  const escapes = doublesQuotes ? DOUBLED_QUOTES : BACKSLASH_ESCAPES;
  return { ...valueStyleOf(options), truthWords: undefined, doublesQuotes, nullText: 'NULL', quote: 0x27, escapes };
}

/** Rows as they follow INSERT ... VALUES. */
export const values: OutputFormat = {
  createEncoder(fields, options) {
    const style = literalStyle(options);
    const leads = fields.map((_, i) => (i > 0 ? ',' : '('));
    return documentEncoder(fields, {
      rows: { leads, end: ')', between: ',', cell: (column, type) => cellWriter(column, type, style) },
    });
  },
};

export const sqlInsert: OutputFormat = {
  createEncoder(fields, options) {
    const { settings } = options;
    const style = literalStyle(options);
    const names = fields.map(({ name }) =>
      settings.output_format_sql_insert_quote_names ? `\`${name.replace(/[\\`]/g, '\\$&')}\`` : name,
    );
    const verb = settings.output_format_sql_insert_use_replace ? 'REPLACE' : 'INSERT';
    const list = settings.output_format_sql_insert_include_column_names ? ` (${names.join(', ')})` : '';
    const start = encodeUtf8(`${verb} INTO ${settings.output_format_sql_insert_table_name}${list} VALUES (`);
    const batch = Math.max(1, settings.output_format_sql_insert_max_batch_size);
    let count = 0;
    // What precedes a row depends on its number, and goes out with its first cell.
    const cell: RowStyle['cell'] = (column, type, position) => {
      const write = cellWriter(column, type, style);
      if (position > 0) return write;
      return (out, row) => {
        out.text(count % batch > 0 ? ', (' : count > 0 ? `;\n${start}` : start);
        count++;
        write(out, row);
      };
    };
    const leads = fields.map((_, i) => (i > 0 ? ', ' : ''));
    return documentEncoder(fields, { rows: { leads, end: ')', cell }, close: (out) => out.text(';\n') });
  },
};

/** TabSeparated and CSV output. */
import { byteString, encodeUtf8 } from '../../../runtime/bytes.ts';
import type { Block, Column } from '../../../runtime/columns/column.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import { csvDelimiter } from '../csv-delimiter.ts';
import type { Encoder, FormatOptions, OutputFormat } from '../format.ts';
import { spreadTuples } from '../spread-tuples.ts';
import type { HeaderRows } from '../text-formats.ts';
import { type Escapes, escapes, written } from './byte-writer.ts';
import {
  BACKSLASH_ESCAPES,
  type CellStyle,
  cellWriter,
  NO_ESCAPES,
  valueStyleOf,
  writeRows,
  writeString,
} from './cells.ts';
import { documentEncoder, type RowStyle, writeBlock } from './document.ts';

interface Dialect extends CellStyle {
  readonly delimiter: string;
  readonly crlf: boolean;
}

const CSV_ESCAPES = escapes([['"', '""']]);

export const tsvOutput = (header: HeaderRows): OutputFormat => tabSeparated(header, BACKSLASH_ESCAPES);
export const rawTsvOutput = (header: HeaderRows): OutputFormat => tabSeparated(header, NO_ESCAPES);

function tabSeparated(header: HeaderRows, escaping: Escapes): OutputFormat {
  return { createEncoder: (fields, options) => separatedEncoder(fields, header, tsvDialect(options, escaping)) };
}

export function tsvDialect(options: FormatOptions, escaping: Escapes): Dialect {
  return {
    ...valueStyleOf(options),
    delimiter: '\t',
    crlf: options.settings.output_format_tsv_crlf_end_of_line,
    nullText: encodeUtf8(options.settings.format_tsv_null_representation),
    escapes: escaping,
  };
}

export function csvOutput(header: HeaderRows): OutputFormat {
  return {
    createEncoder(fields, options) {
      const { settings } = options;
      const dialect = csvDialect(options);
      if (!settings.output_format_csv_serialize_tuple_into_separate_columns)
        return separatedEncoder(fields, header, dialect);
      const spread = spreadTuples(fields);
      const titled = settings.output_format_csv_header_serialize_tuple_into_separate_columns ? spread : fields;
      const encoder = separatedEncoder(spread, header, dialect, titled);
      return {
        write: (block) => encoder.write(spreadBlock(block)),
        end: ({ totals, extremes, ...summary }) =>
          encoder.end({
            ...summary,
            totals: totals && spreadBlock(totals),
            extremes: extremes && spreadBlock(extremes),
          }),
      };
    },
  };
}

export function csvDialect(options: FormatOptions): Dialect {
  return {
    ...valueStyleOf(options),
    delimiter: csvDelimiter(options.settings),
    crlf: options.settings.output_format_csv_crlf_end_of_line,
    nullText: encodeUtf8(options.settings.format_csv_null_representation),
    quote: 0x22,
    escapes: CSV_ESCAPES,
    quoteComposites: true,
  };
}

function spreadBlock({ rows, columns }: Block): Block {
  const spread = (column: Column): Column[] =>
    column.kind === 'tuple' && column.fields.length > 0 ? column.fields.flatMap(spread) : [column];
  return { rows, columns: columns.flatMap(spread) };
}

function separatedEncoder(fields: readonly Field[], header: HeaderRows, dialect: Dialect, titled = fields): Encoder {
  const rows: RowStyle = {
    leads: fields.map((_, i) => (i > 0 ? dialect.delimiter : '')),
    end: dialect.crlf ? '\r\n' : '\n',
    cell: (column, type) => cellWriter(column, type, dialect),
  };
  const opening = written((out) => {
    for (const titles of [titled.map(({ name }) => name), titled.map(({ type }) => type.name)].slice(0, header)) {
      const cells = titles.map((title) => () => writeString(out, encodeUtf8(title), dialect));
      writeRows(out, cells, 1, rows);
    }
  });
  return documentEncoder(fields, {
    opening: byteString(opening),
    rows,
    close(out, { totals, extremes }) {
      for (const block of [totals, extremes]) {
        if (!block) continue;
        out.text('\n');
        writeBlock(out, block, fields, rows);
      }
    },
  });
}

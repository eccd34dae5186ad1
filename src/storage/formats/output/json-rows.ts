/** The shapes of a JSON row, and the formats that have nothing around their rows. */
import type { Field } from '../../../runtime/types/data-type.ts';
import type { FormatOptions, OutputFormat, Progress } from '../format.ts';
import type { HeaderRows, JsonVariant } from '../text-formats.ts';
import { documentEncoder, namedExtremes, type RowStyle, writeBlock } from './document.ts';
import { exceptionMember, type Indentation, jsonCell, jsonMender, jsonString, jsonTextCell } from './json-cells.ts';

function cellsOf({ strings }: JsonVariant, options: FormatOptions, indent?: Indentation): RowStyle['cell'] {
  return (column, type) => (strings ? jsonTextCell(column, type, options) : jsonCell(column, type, options, indent));
}

/** An object or an array on one line. */
export function lineRow(fields: readonly Field[], options: FormatOptions, variant: JsonVariant): RowStyle {
  const leads = fields.map(({ name }, i) => {
    if (variant.compact) return i === 0 ? '[' : ', ';
    return `${i === 0 ? '{' : ','}${jsonString(name, options.settings)}:`;
  });
  return { leads, end: variant.compact ? ']' : '}', cell: cellsOf(variant, options) };
}

/** An object with a line for each member. Unless it is flat, its values spread over lines too. */
export function spreadRow(
  fields: readonly Field[],
  options: FormatOptions,
  variant: JsonVariant,
  margin: string,
  step: string,
  isFlat = false,
): RowStyle {
  const own = margin + step;
  return {
    leads: fields.map(({ name }, i) => `${i === 0 ? '{' : ','}\n${own}${jsonString(name, options.settings)}: `),
    end: `\n${margin}}`,
    cell: cellsOf(variant, options, isFlat ? undefined : { own, inner: own + step, step }),
  };
}

export function enclosed(before: string, row: RowStyle, after = ''): RowStyle {
  return { ...row, leads: row.leads.map((lead, i) => (i === 0 ? before + lead : lead)), end: row.end + after };
}

/** A row that holds an error in place of values. */
function exceptionRow(message: string, { settings }: FormatOptions, { compact, pretty }: JsonVariant): string {
  if (compact) return `[${jsonString(message, settings)}]`;
  const member = exceptionMember(message, settings);
  return pretty ? `{\n\t${member}\n}` : `{${member}}`;
}

export function jsonEachRow(variant: JsonVariant, header: HeaderRows = 0): OutputFormat {
  return {
    createEncoder(fields, options) {
      const { settings } = options;
      const row = variant.pretty ? spreadRow(fields, options, variant, '', '    ') : lineRow(fields, options, variant);
      const mend = jsonMender(settings.output_format_json_validate_utf8);
      if (settings.output_format_json_array_of_rows && !variant.compact) {
        const rows = { ...row, between: ',\n' };
        return documentEncoder(fields, {
          opening: '[\n',
          rows,
          close: (out) => out.text('\n]\n'),
          fail: (out, message, count) =>
            out.text(`${count > 0 ? rows.between : ''}${exceptionRow(message, options, variant)}\n]\n`),
          mend,
        });
      }
      const titles = [fields.map(({ name }) => name), fields.map(({ type }) => type.name)].slice(0, header);
      const opening = titles.map((texts) => `[${texts.map((text) => jsonString(text, settings)).join(', ')}]\n`);
      return documentEncoder(fields, {
        opening: opening.join(''),
        rows: enclosed('', row, '\n'),
        fail: (out, message) => out.text(`${exceptionRow(message, options, variant)}\n`),
        mend,
      });
    },
  };
}

export function jsonWithProgress(variant: JsonVariant): OutputFormat {
  return {
    showsRowsBeforeLimit: true,
    createEncoder(fields, options) {
      const quoted = (text: string) => jsonString(text, options.settings);
      const meta = fields.map(({ name, type }) => `{"name":${quoted(name)},"type":${quoted(type.name)}}`);
      const event = (key: string) => enclosed(`{"${key}":`, lineRow(fields, options, variant), '}\n');
      return documentEncoder(fields, {
        opening: fields.length > 0 ? `{"meta":[${meta.join()}]}\n` : '',
        rows: event('row'),
        mend: jsonMender(options.settings.output_format_json_validate_utf8),
        progress: progressRecord,
        fail: (out, message) => out.text(`{"exception":${quoted(message)}}\n`),
        close(out, summary) {
          const { totals, rowsBeforeLimit } = summary;
          if (totals) writeBlock(out, totals, fields, event('totals'));
          for (const [key, block] of namedExtremes(summary)) writeBlock(out, block, fields, event(key));
          out.text(progressRecord({ ...summary, rowsExpected: summary.rowsRead }));
          if (rowsBeforeLimit !== undefined) out.text(`{"rows_before_limit_at_least":${rowsBeforeLimit}}\n`);
        },
      });
    },
  };
}

function progressRecord({ rowsRead, bytesRead, rowsExpected, elapsedSeconds }: Progress): string {
  if (rowsRead === 0) return '';
  const counts = {
    read_rows: `${rowsRead}`,
    read_bytes: `${bytesRead}`,
    total_rows_to_read: rowsExpected ? `${rowsExpected}` : undefined,
    elapsed_ns: `${Math.round(elapsedSeconds * 1e9)}`,
  };
  return `${JSON.stringify({ progress: counts })}\n`;
}

export const jsonObjectEachRow: OutputFormat = {
  createEncoder(fields, options) {
    const row = lineRow(fields, options, {});
    let number = 0;
    // The key, which differs in each row, goes out with the first cell.
    const cell: RowStyle['cell'] = (column, type, position) => {
      const write = row.cell(column, type, position);
      if (position > 0) return write;
      return (out, at) => {
        out.text(`\t"row_${++number}": ${row.leads[0]}`);
        write(out, at);
      };
    };
    return documentEncoder(fields, {
      opening: '{\n',
      rows: { leads: ['', ...row.leads.slice(1)], end: row.end, between: ',\n', cell },
      mend: jsonMender(options.settings.output_format_json_validate_utf8),
      close: (out) => out.text('\n}\n'),
      fail: (out, message, rows) =>
        out.text(`${rows > 0 ? ',\n' : ''}\t${exceptionMember(message, options.settings)}\n}\n`),
    });
  },
};

import { encodeUtf8 } from '../../../runtime/bytes.ts';
import type { Column, TupleColumn } from '../../../runtime/columns/column.ts';
import type { DataType, Field } from '../../../runtime/types/data-type.ts';
import type { OutputFormat } from '../format.ts';
import { escapes } from './byte-writer.ts';
import { cellWriter, type ValueStyle, valueStyleOf } from './cells.ts';
import { documentEncoder, namedExtremes, type RowStyle, statisticsOf, writeBlock } from './document.ts';
import type { CellWriter } from './number-cells.ts';
import { validUtf8 } from './valid-utf8.ts';

const ESCAPES = escapes([
  ['<', '&lt;'],
  ['&', '&amp;'],
]);

const escaped = (text: string): string => encodeUtf8(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;');

function element(tag: string, ...children: CellWriter[]): CellWriter {
  const [open, close] = [`<${tag}>`, `</${tag}>`];
  return (out, row) => {
    out.text(open);
    for (const write of children) write(out, row);
    out.text(close);
  };
}

function xmlCell(column: Column, type: DataType, style: ValueStyle): CellWriter {
  const child = (tag: string, part: Column, partType: DataType) => element(tag, xmlCell(part, partType, style));
  if (column.kind === 'tuple' && type.kind === 'Tuple') {
    return element('tuple', ...column.fields.map((field, i) => child('elem', field, type.elements[i])));
  }
  if (column.kind !== 'list' || (type.kind !== 'Array' && type.kind !== 'Map')) {
    return cellWriter(column, type, { ...style, nullText: '\\N', escapes: ESCAPES });
  }
  const { offsets, elements } = column;
  const pair = (elements as TupleColumn).fields;
  const item =
    type.kind === 'Map'
      ? element('elem', child('key', pair[0], type.key), child('value', pair[1], type.value))
      : child('elem', elements, type.element);
  return element(type.kind.toLowerCase(), (out, row) => {
    for (let i = offsets[row]; i < offsets[row + 1]; i++) item(out, i);
  });
}

function rowStyle(fields: readonly Field[], tag: string, margin: string, style: ValueStyle): RowStyle {
  const tags = fields.map(({ name }) => (/^[a-z_][\w.-]*$/i.test(name) ? name : 'field'));
  return {
    leads: fields.map((_, i) => `${i === 0 ? `${margin}<${tag}>` : ''}\n${margin}\t`),
    end: `\n${margin}</${tag}>\n`,
    cell: (column, type, position) => element(tags[position], xmlCell(column, type, style)),
  };
}

export const xml: OutputFormat = {
  showsRowsBeforeLimit: true,
  createEncoder(fields, options) {
    const { settings } = options;
    const style = valueStyleOf(options);
    const line = (depth: number, tag: string, text: string | number) =>
      `${'\t'.repeat(depth)}<${tag}>${text}</${tag}>\n`;
    const group = (depth: number, tag: string, lines: string[]) =>
      line(depth, tag, `\n${lines.join('')}${'\t'.repeat(depth)}`);
    const columns = fields.map(({ name, type }) =>
      group(3, 'column', [line(4, 'name', escaped(name)), line(4, 'type', escaped(type.name))]),
    );
    const meta = group(1, 'meta', [group(2, 'columns', columns)]);
    return documentEncoder(fields, {
      opening: `<?xml version='1.0' encoding='UTF-8' ?>\n<result>\n${meta}\t<data>\n`,
      rows: rowStyle(fields, 'row', '\t\t', style),
      mend: validUtf8,
      fail(out, message, rows) {
        out.text(`\t</data>\n${line(1, 'rows', rows)}${line(1, 'exception', escaped(message))}</result>\n`);
      },
      close(out, summary, rows) {
        const { totals, extremes, rowsBeforeLimit } = summary;
        out.text('\t</data>\n');
        if (totals) writeBlock(out, totals, fields, rowStyle(fields, 'totals', '\t', style));
        if (extremes) {
          out.text('\t<extremes>\n');
          for (const [tag, block] of namedExtremes(summary)) {
            writeBlock(out, block, fields, rowStyle(fields, tag, '\t\t', style));
          }
          out.text('\t</extremes>\n');
        }
        out.text(line(1, 'rows', rows));
        if (rowsBeforeLimit !== undefined) out.text(line(1, 'rows_before_limit_at_least', rowsBeforeLimit));
        const statistics = statisticsOf(summary).map(([tag, value]) => line(2, tag, value));
        if (settings.output_format_write_statistics) out.text(group(1, 'statistics', statistics));
        out.text('</result>\n');
      },
    });
  },
};

/** JSON, JSONCompact and JSONEachRow output. */
import { isAscii, isUtf8 } from 'node:buffer';
import { byteString, bytesOf, decodeUtf8, encodeUtf8 } from '../../../runtime/bytes.ts';
import { type Block, sliceBlock } from '../../../runtime/columns/column.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import type { Encoder, FormatOptions, OutputFormat, Summary } from '../format.ts';
import { searchable } from '../text/ascii.ts';
import { type ByteWriter, written } from './byte-writer.ts';
import { type RowShape, writeRows } from './cells.ts';
import { type Indentation, jsonCell, jsonString } from './json-cells.ts';

interface JsonRows extends RowShape {
  readonly indent?: Indentation;
}

/** How rows look, and what is around them. */
interface Document {
  readonly opening: string;
  readonly rows: JsonRows;
  readonly validatesUtf8: boolean;
  close(out: ByteWriter, summary: Summary, rows: number): void;
}

function writeBlock(
  out: ByteWriter,
  block: Block,
  fields: readonly Field[],
  shape: JsonRows,
  options: FormatOptions,
): void {
  const cells = block.columns.map((column, i) => jsonCell(column, fields[i].type, options, shape.indent));
  writeRows(out, cells, block.rows, shape);
}

function jsonEncoder(fields: readonly Field[], options: FormatOptions, document: Document): Encoder {
  let opening = document.opening;
  let rows = 0;
  function encode(write: (out: ByteWriter) => void): Uint8Array {
    const bytes = written((out) => {
      out.text(opening);
      opening = '';
      write(out);
    });
    return isAscii(bytes) ? bytes : mended(bytes, document.validatesUtf8);
  }
  return {
    write: (block) =>
      encode((out) => {
        if (rows > 0 && block.rows > 0) out.text(document.rows.between ?? '');
        rows += block.rows;
        writeBlock(out, block, fields, document.rows, options);
      }),
    end: (summary) => encode((out) => document.close(out, summary, rows)),
  };
}

/** Escapes the two line separators that old JavaScript forbids in strings, and replaces each run of broken UTF-8. */
function mended(bytes: Uint8Array, validatesUtf8: boolean): Uint8Array {
  const isBroken = validatesUtf8 && !isUtf8(bytes);
  const text = searchable(bytes);
  if (!isBroken && !text.includes('\u2028') && !text.includes('\u2029')) return bytes;
  const escaped = byteString(bytes).replaceAll('\xe2\x80\xa8', '\\u2028').replaceAll('\xe2\x80\xa9', '\\u2029');
  if (!isBroken) return bytesOf(escaped);
  const replaced = (part: string) => encodeUtf8(decodeUtf8(part).replace(/\ufffd+/g, '\ufffd'));
  const replacement = encodeUtf8('\ufffd');
  return bytesOf(escaped.split(replacement).map(replaced).join(replacement));
}

export const jsonEachRow: OutputFormat = {
  createEncoder(fields, options) {
    const { settings } = options;
    const leads = fields.map(({ name }, i) => `${i === 0 ? '{' : ','}${jsonString(name, settings)}:`);
    const inArray = settings.output_format_json_array_of_rows;
    return jsonEncoder(fields, options, {
      opening: inArray ? '[\n' : '',
      rows: inArray ? { leads, end: '}', between: ',\n' } : { leads, end: '}\n' },
      validatesUtf8: settings.output_format_json_validate_utf8,
      close: (out) => out.text(inArray ? '\n]\n' : ''),
    });
  },
};

/** The shape of a row whose first line has `margin`: on a line of its own, or else behind a key. */
type RowShaper = (fields: readonly Field[], options: FormatOptions, margin: string, behindKey: boolean) => JsonRows;

const objectRow: RowShaper = (fields, { settings }, margin, behindKey) => {
  const own = `${margin}\t`;
  const open = `${behindKey ? '\n' : ''}${margin}{`;
  return {
    leads: fields.map(({ name }, i) => `${i === 0 ? open : ','}\n${own}${jsonString(name, settings)}: `),
    end: `\n${margin}}`,
    indent: { own, inner: `${own}\t`, step: '\t' },
  };
};

const arrayRow: RowShaper = (fields, _options, margin, behindKey) => ({
  leads: fields.map((_, i) => (i === 0 ? `${behindKey ? ' ' : margin}[` : ', ')),
  end: ']',
});

function withMetadata(shapeRow: RowShaper): OutputFormat {
  return {
    createEncoder(fields, options) {
      const { settings } = options;
      const columns = fields.map(({ name, type }) => {
        return `\t\t{\n\t\t\t"name": ${jsonString(name, settings)},\n\t\t\t"type": ${jsonString(type.name, settings)}\n\t\t}`;
      });

      function writeKeyed(out: ByteWriter, margin: string, key: string, block: Block, row: number): void {
        out.text(`${margin}"${key}":`);
        writeBlock(out, sliceBlock(block, row, row + 1), fields, shapeRow(fields, options, margin, true), options);
      }

      return jsonEncoder(fields, options, {
        opening: `{\n\t"meta":\n\t[\n${columns.join(',\n')}\n\t],\n\n\t"data":\n\t[\n`,
        rows: { ...shapeRow(fields, options, '\t\t', false), between: ',\n' },
        validatesUtf8: true,
        close(out, summary, rows) {
          out.text('\n\t],\n\n');
          if (summary.totals) {
            writeKeyed(out, '\t', 'totals', summary.totals, 0);
            out.text(',\n\n');
          }
          if (summary.extremes) {
            out.text('\t"extremes":\n\t{\n');
            writeKeyed(out, '\t\t', 'min', summary.extremes, 0);
            out.text(',\n');
            writeKeyed(out, '\t\t', 'max', summary.extremes, 1);
            out.text('\n\t},\n\n');
          }
          out.text(`\t"rows": ${rows}`);
          if (summary.rowsBeforeLimit !== undefined)
            out.text(`,\n\n\t"rows_before_limit_at_least": ${summary.rowsBeforeLimit}`);
          if (settings.output_format_write_statistics) out.text(statistics(summary));
          out.text('\n}\n');
        },
      });
    },
  };
}

function statistics({ elapsedSeconds, rowsRead, bytesRead }: Summary): string {
  const elapsed = Math.round(elapsedSeconds * 1e9) / 1e9;
  const members = [`"elapsed": ${elapsed}`, `"rows_read": ${rowsRead}`, `"bytes_read": ${bytesRead}`];
  return `,\n\n\t"statistics":\n\t{\n\t\t${members.join(',\n\t\t')}\n\t}`;
}

export const json = withMetadata(objectRow);
export const jsonCompact = withMetadata(arrayRow);

/** JSON with an array for each column. No column can end before the result does, so all their text is held. */
import type { OutputFormat } from '../format.ts';
import type { JsonVariant } from '../text-formats.ts';
import { ByteWriter, written } from './byte-writer.ts';
import { NO_ESCAPES, writeRows } from './cells.ts';
import { JsonEnvelope } from './json.ts';
import { jsonCell, jsonMender, jsonString } from './json-cells.ts';

const ELEMENTS = { leads: [''], end: '', between: ', ' };

export function jsonColumns({ compact, metadata }: JsonVariant): OutputFormat {
  return {
    showsRowsBeforeLimit: metadata,
    createEncoder(fields, options) {
      const { settings } = options;
      const envelope = metadata && new JsonEnvelope(fields, options, {});
      const margin = envelope ? '\t' : '';
      const texts = fields.map(() => new ByteWriter());
      let rows = 0;

      function writeColumns(out: ByteWriter): void {
        for (const [i, { bytes, length }] of texts.entries()) {
          const key = compact ? '' : `${jsonString(fields[i].name, settings)}: `;
          out.text(`${i > 0 ? ',\n' : ''}${margin}\t${key}[`);
          out.escapedBytes(bytes, 0, length, NO_ESCAPES);
          out.text(']');
        }
      }

      return {
        write(block) {
          for (const [i, column] of block.columns.entries()) {
            if (rows > 0 && block.rows > 0) texts[i].text(ELEMENTS.between);
            writeRows(texts[i], [jsonCell(column, fields[i].type, options)], block.rows, ELEMENTS);
          }
          rows += block.rows;
          return new Uint8Array(0);
        },
        end(summary) {
          const bytes = written((out) => {
            out.text(`${envelope?.opening() ?? ''}${compact ? '[' : '{'}\n`);
            if (rows > 0 || !(compact || envelope)) writeColumns(out);
            out.text(`\n${margin}${compact ? ']' : '}'}`);
            if (envelope) envelope.close(out, summary, rows);
            else out.text('\n');
          });
          return jsonMender(metadata ?? settings.output_format_json_validate_utf8)(bytes);
        },
      };
    },
  };
}

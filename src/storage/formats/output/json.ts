/** The JSON formats that are one document, with the columns' types before the data and a summary after it. */
import type { Block } from '../../../runtime/columns/column.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import type { FormatOptions, OutputFormat, Summary } from '../format.ts';
import type { JsonVariant } from '../text-formats.ts';
import type { ByteWriter } from './byte-writer.ts';
import { documentEncoder, namedExtremes, type RowStyle, statisticsOf, writeBlock } from './document.ts';
import { exceptionMember, jsonMender, jsonString } from './json-cells.ts';
import { enclosed, lineRow, spreadRow } from './json-rows.ts';

export class JsonEnvelope {
  readonly #fields: readonly Field[];
  readonly #options: FormatOptions;
  readonly #variant: JsonVariant;

  constructor(fields: readonly Field[], options: FormatOptions, variant: JsonVariant) {
    this.#fields = fields;
    this.#options = options;
    this.#variant = variant;
  }

  /** All before the bracket that opens the data. */
  opening(): string {
    const quoted = (text: string) => jsonString(text, this.#options.settings);
    const columns = this.#fields.map(({ name, type }) => {
      return `\t\t{\n\t\t\t"name": ${quoted(name)},\n\t\t\t"type": ${quoted(type.name)}\n\t\t}`;
    });
    return `{\n\t"meta":\n\t[\n${columns.join(',\n')}\n\t],\n\n\t"data":\n\t`;
  }

  row(margin: string, isFlat = false): RowStyle {
    if (this.#variant.compact) return lineRow(this.#fields, this.#options, this.#variant);
    return spreadRow(
      this.#fields,
      this.#options,
      this.#variant,
      margin,
      '\t',
      isFlat || !this.#options.settings.output_format_json_pretty_print,
    );
  }

  /** All after the bracket that closes the data. */
  close(out: ByteWriter, summary: Summary, rows: number): void {
    const { totals, extremes, rowsBeforeLimit } = summary;
    if (totals) this.#writeKeyed(out, ',\n\n', '\t', 'totals', totals);
    for (const [i, [key, block]] of namedExtremes(summary).entries()) {
      this.#writeKeyed(out, i === 0 ? ',\n\n\t"extremes":\n\t{\n' : ',\n', '\t\t', key, block);
    }
    out.text(`${extremes ? '\n\t}' : ''},\n\n\t"rows": ${rows}`);
    if (rowsBeforeLimit !== undefined) out.text(`,\n\n\t"rows_before_limit_at_least": ${rowsBeforeLimit}`);
    if (this.#options.settings.output_format_write_statistics) {
      const members = statisticsOf(summary).map(([key, value]) => `\t\t"${key}": ${value}`);
      out.text(`,\n\n\t"statistics":\n\t{\n${members.join(',\n')}\n\t}`);
    }
    out.text('\n}\n');
  }

  #writeKeyed(out: ByteWriter, before: string, margin: string, key: string, block: Block): void {
    const lead = `${before}${margin}"${key}":${this.#variant.compact ? ' ' : `\n${margin}`}`;
    writeBlock(out, block, this.#fields, enclosed(lead, this.row(margin, true)));
  }
}

export function jsonDocument(variant: JsonVariant): OutputFormat {
  return {
    showsRowsBeforeLimit: true,
    createEncoder(fields, options) {
      const envelope = new JsonEnvelope(fields, options, variant);
      return documentEncoder(fields, {
        opening: `${envelope.opening()}[\n`,
        rows: { ...enclosed('\t\t', envelope.row('\t\t')), between: ',\n' },
        mend: jsonMender(true),
        close(out, summary, rows) {
          out.text('\n\t]');
          envelope.close(out, summary, rows);
        },
        fail(out, message, rows) {
          out.text(`\n\t],\n\n\t"rows": ${rows},\n\n\t${exceptionMember(message, options.settings)}\n}\n`);
        },
      });
    },
  };
}

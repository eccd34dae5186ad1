/** CustomSeparated: values spelled as another format spells them, between texts that the settings give. */
import { byteString, encodeUtf8 } from '../../../runtime/bytes.ts';
import { rowsToBlock } from '../../../runtime/columns/builder.ts';
import { privateMemory } from '../../../runtime/memory.ts';
import { STRING } from '../../../runtime/types/data-type.ts';
import type { FormatOptions, OutputFormat } from '../format.ts';
import type { HeaderRows } from '../text-formats.ts';
import { written } from './byte-writer.ts';
import { BACKSLASH_ESCAPES, cellWriter, NO_ESCAPES } from './cells.ts';
import { documentEncoder, type RowStyle, writeBlock } from './document.ts';
import { jsonCell } from './json-cells.ts';
import { csvDialect, tsvDialect } from './separated.ts';
import { literalStyle } from './values.ts';

function cellsOf(options: FormatOptions): RowStyle['cell'] {
  const rule = options.settings.format_custom_escaping_rule;
  if (rule === 'JSON') return (column, type) => jsonCell(column, type, options);
  const tabbed = tsvDialect(options, rule === 'Raw' ? NO_ESCAPES : BACKSLASH_ESCAPES);
  const style = rule === 'Quoted' ? literalStyle(options) : rule === 'CSV' ? csvDialect(options) : tabbed;
  return (column, type) => cellWriter(column, type, style);
}

export const customOutput = (header: HeaderRows): OutputFormat => ({
  createEncoder(fields, options) {
    const delimiter = (place: 'field' | `row_${'before' | 'after' | 'between'}` | `result_${'before' | 'after'}`) =>
      encodeUtf8(options.settings[`format_custom_${place}_delimiter`]);
    const rows = {
      leads: fields.map((_, i) => delimiter(i > 0 ? 'field' : 'row_before')),
      end: delimiter('row_after'),
      between: delimiter('row_between'),
      cell: cellsOf(options),
    };
    const texts = fields.map(({ name }) => ({ name, type: STRING }));
    const titles = [fields.map(({ name }) => name), fields.map(({ type }) => type.name)].slice(0, header);
    const opening = written((out) => {
      out.text(delimiter('result_before'));
      for (const row of titles) {
        writeBlock(
          out,
          rowsToBlock(
            [row.map(encodeUtf8)],
            row.map(() => STRING),
            privateMemory,
          ),
          texts,
          rows,
        );
        out.text(rows.between);
      }
    });
    return documentEncoder(fields, {
      opening: byteString(opening),
      rows,
      close: (out) => out.text(delimiter('result_after')),
    });
  },
});

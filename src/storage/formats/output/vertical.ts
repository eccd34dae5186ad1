import { bytesOf, encodeUtf8 } from '../../../runtime/bytes.ts';
import { type Block, sliceBlock } from '../../../runtime/columns/column.ts';
import { blockToRows } from '../../../runtime/columns/reader.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import type { Value } from '../../../runtime/types/value.ts';
import type { FormatOptions, OutputFormat } from '../format.ts';
import { displayName, displayWriter, numberTip } from './display.ts';
import { highlighted, painted } from './looks.ts';

const RULE = encodeUtf8('─');

/** Writes a row under a title, with a line for each column. */
export function recordWriter(
  fields: readonly Field[],
  options: FormatOptions,
): (title: string, row: readonly Value[]) => string {
  const { settings } = options;
  const names = fields.map(({ name }) => displayName(name, 0, 0, settings));
  const widest = Math.max(...names.map(({ width }) => width));
  const labels = names.map(
    ({ text, width }) => `${painted(`${text}:`, 'name', settings)} ${' '.repeat(widest - width)}`,
  );
  const writers = fields.map(({ type }) => displayWriter(type, options));
  return (title, row) => {
    const lines = row.map(
      (value, i) =>
        `${labels[i]}${highlighted(writers[i](value), fields[i].type, settings)}${numberTip(value, fields[i].type, settings)}\n`,
    );
    // ClickHouse sizes the rule under a row's number by the number after it.
    const rule = RULE.repeat(title.length + (/ 9+$/.test(title) ? 2 : 1));
    return `${title}:\n${rule}\n${lines.join('')}`;
  };
}

export const vertical: OutputFormat = {
  createEncoder(fields, options) {
    const limit = options.settings.output_format_pretty_max_rows;
    const settings = { ...options.settings, output_format_pretty_named_tuples_as_json: false };
    const writeRecord = recordWriter(fields, { ...options, settings });
    const types = fields.map(({ type }) => type);
    const rowsOf = (block: Block) => blockToRows(block, types);
    let total = 0;
    return {
      write(block) {
        const before = total;
        total += block.rows;
        const shown = rowsOf(sliceBlock(block, 0, Math.max(0, Math.min(block.rows, limit - before))));
        const records = shown.map((row, i) => (before + i > 0 ? '\n' : '') + writeRecord(`Row ${before + i + 1}`, row));
        return bytesOf(records.join(''));
      },
      end({ totals, extremes }) {
        let text = total > limit ? `\nShowed first ${limit}.\n` : '';
        if (totals || extremes) text += '\n';
        if (totals) text += `\n${writeRecord('Totals', rowsOf(totals)[0])}`;
        if (extremes)
          text += rowsOf(extremes)
            .map((row, i) => `\n${writeRecord(i === 0 ? 'Min' : 'Max', row)}`)
            .join('');
        return bytesOf(text);
      },
    };
  },
};

/** The Pretty formats. By default the whole result is one table, which shows the first and the last rows if there are too many. */
import { bytesOf } from '../../../runtime/bytes.ts';
import { type Block, sliceBlock } from '../../../runtime/columns/column.ts';
import { blockToRows } from '../../../runtime/columns/reader.ts';
import type { OutputFormat } from '../format.ts';
import type { PrettyStyle } from '../text-formats.ts';
import { type NumberedRow, PrettyTable } from './pretty-table.ts';
import { recordWriter } from './vertical.ts';

export const pretty = (style: PrettyStyle, mayColour: boolean, isMonoBlock: boolean): OutputFormat => ({
  createEncoder(fields, given) {
    const options = mayColour ? given : { ...given, settings: { ...given.settings, output_format_pretty_color: '0' } };
    const limit = options.settings.output_format_pretty_max_rows;
    const headSize = Math.ceil(limit / 2);
    const tailSize = Math.floor(limit / 2);
    const types = fields.map(({ type }) => type);
    let head: NumberedRow[] = [];
    let tail: NumberedRow[] = [];
    let total = 0;
    /** Rows shown vertically so far. */
    let records = 0;

    /** Plain values, because a block's memory is the caller's again after `write`. */
    function numbered(block: Block, from: number, to: number, before: number): NumberedRow[] {
      return blockToRows(sliceBlock(block, from, to), types).map((values, i) => ({
        number: before + from + i + 1,
        values,
      }));
    }

    function draw(rows: readonly NumberedRow[], count: number): string {
      const table = new PrettyTable(fields, rows, count, style, options);
      if (!table.prefersVertical) return table.draw();
      const writeRecord = recordWriter(fields, options);
      return rows.map(({ values }) => writeRecord(`Row ${++records}`, values)).join('\n');
    }

    const drawBlock = (block: Block) => draw(numbered(block, 0, block.rows, 0), block.rows);

    const drawsEachBlock = !isMonoBlock && options.settings.output_format_pretty_squash_consecutive_ms === 0;

    return {
      write(block) {
        if (drawsEachBlock) {
          const shown = Math.max(0, Math.min(block.rows, limit - total));
          const first = numbered(block, 0, Math.ceil(shown / 2), total);
          const rows = first.concat(numbered(block, block.rows - Math.floor(shown / 2), block.rows, total));
          total += block.rows;
          return bytesOf(rows.length > 0 ? draw(rows, block.rows) : '');
        }
        const inHead = Math.min(block.rows, headSize - head.length);
        if (inHead > 0) head = head.concat(numbered(block, 0, inHead, total));
        tail = tail.concat(numbered(block, Math.max(inHead, block.rows - tailSize), block.rows, total));
        tail = tail.slice(Math.max(0, tail.length - tailSize));
        total += block.rows;
        return new Uint8Array(0);
      },
      end({ totals, extremes }) {
        let text = total > 0 && !drawsEachBlock ? draw(head.concat(tail), total) : '';
        if (total > 0 && total >= limit)
          text += `${style === 'space' ? '\n' : ''}Showed ${limit} out of ${total} rows.\n`;
        if (totals) text += `\nTotals:\n${drawBlock(totals)}`;
        if (extremes) text += `\nExtremes:\n${drawBlock(extremes)}`;
        return bytesOf(text);
      },
    };
  },
});

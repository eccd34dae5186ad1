import type { FormatSettings } from '../settings.ts';
import { Seen } from '../text/evidence.ts';
import type { Opening } from './header.ts';
import { hasTypedValue, isAllStrings, isTyped, Sample } from './sample.ts';

const MAX_HEADER_ROWS = 9;

/**
 * Several rows of text above a column that has only numbers, dates or the like. Any of them could be the header, so
 * this gives what to tell the user.
 */
export async function doubtfulHeader(
  { source, rows, dialect }: Opening,
  settings: FormatSettings,
): Promise<string | undefined> {
  const firstTyped = rows.findIndex((row) => hasTypedValue(row, dialect));
  if (firstTyped < 2 || firstTyped > MAX_HEADER_ROWS || firstTyped === rows.length - 1) return undefined;
  const header = rows[firstTyped - 1];
  if (header.texts.length === 1 || header.texts.includes('') || !isAllStrings(header, dialect)) return undefined;
  const sample = new Sample(dialect, header.texts.length);
  await sample.read(source, header.after, settings);
  if (!sample.columns.some((column) => isTyped(column) && !(column.seen & Seen.string))) return undefined;
  const above = header.before.linesBefore;
  const setting = `input_format_${dialect.name}`;
  return (
    `line ${above + 1} is all text, like a header or a row of units. If it is the header, set ` +
    `${setting}_skip_first_lines = ${above}; if it is data, give a format that ends in WithNames`
  );
}

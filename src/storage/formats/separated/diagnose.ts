/** Signs that a file is laid out otherwise than it would be read. Each gives what to tell the user, or undefined. */
import type { ByteSource } from '../../byte-source.ts';
import type { FormatSettings } from '../settings.ts';
import { HEAD_SIZE } from '../text/encoding.ts';
import { Seen } from '../text/evidence.ts';
import type { Dialect } from './dialect.ts';
import type { LeadingRow } from './header.ts';
import { delimiterAdvice } from './rows.ts';
import { isAllStrings, isTyped, Sample, sampleOf } from './sample.ts';

/** One column, whose first two rows would have the same number of cells with another delimiter. */
export function foreignDelimiter([first, second]: readonly LeadingRow[], dialect: Dialect): string | undefined {
  if (first.texts.length > 1 || !second) return undefined;
  const delimiters = ({ line }: LeadingRow) =>
    line
      .slice(0, HEAD_SIZE)
      .replace(/"[^"]*"|[[({].*[\])}]|[^;|\t,]/g, '')
      .replaceAll(dialect.delimiter, '');
  const advice = delimiters(first) === delimiters(second) ? delimiterAdvice(delimiters(first), dialect) : undefined;
  return advice && `it has a single column. ${advice}; otherwise give a structure`;
}

export function foreignQuotes([{ texts }]: readonly LeadingRow[], dialect: Dialect): string | undefined {
  if (dialect.name !== 'tsv' || texts.length === 1 || !texts.every((text) => /^".*"$/s.test(text))) return undefined;
  return "its values are in quotes, which TSV does not have. Give the format CSV and set format_csv_delimiter = '\\t'";
}

/** Several rows of text, the last of them full, above a column that has only numbers, dates or the like. */
export async function lateHeader(
  source: ByteSource,
  rows: readonly LeadingRow[],
  dialect: Dialect,
  settings: FormatSettings,
): Promise<string | undefined> {
  const firstTyped = rows.findIndex((row) => sampleOf(row, dialect).columns.some(isTyped));
  if (firstTyped < 2 || firstTyped === rows.length - 1) return undefined;
  const header = rows[firstTyped - 1];
  if (header.texts.length === 1 || header.texts.includes('') || !isAllStrings(header, dialect)) return undefined;
  const sample = new Sample(dialect, header.texts.length);
  await sample.read(source, header.after, settings);
  if (!sample.columns.some((column) => isTyped(column) && !(column.seen & Seen.string))) return undefined;
  const above = rows[firstTyped - 2].after.linesBefore;
  const setting = `input_format_${dialect.name}`;
  return `line ${above + 1} looks like a header below a title. Set ${setting}_skip_first_lines = ${above}, or ${setting}_detect_header = 0`;
}

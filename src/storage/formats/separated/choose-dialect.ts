/** Which delimiter and quoting a source has, where the user has not said. */
import { byteString } from '../../../runtime/bytes.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import type { ByteSource } from '../../byte-source.ts';
import { csvDelimiter } from '../csv-delimiter.ts';
import { isExplicit } from '../explicit.ts';
import { FORMAT_SETTINGS, type FormatSettings } from '../settings.ts';
import { spreadTuples } from '../spread-tuples.ts';
import { HEAD_SIZE, startOfText } from '../text/encoding.ts';
import type { TextPosition } from '../text/splitter.ts';
import { Csv } from './csv.ts';
import type { Dialect } from './dialect.ts';
import { Tsv } from './tsv.ts';

export type Family = 'csv' | 'tsv' | 'raw';

/** Plain data. */
export interface DialectChoice {
  readonly family: Family;
  readonly delimiter: string;
  readonly quotesAll?: boolean;
}

export function createDialect({ family, delimiter, quotesAll }: DialectChoice, settings: FormatSettings): Dialect {
  return family === 'csv' ? new Csv(settings, delimiter, quotesAll ?? false) : new Tsv(settings, family === 'raw');
}

const DELIMITERS = ['\t', ';', '|', ','];
const MAX_LINES = 200;
const QUOTED_CELL = /(?<=^|[,;\t|]) *"[^"]*"(?:"[^"]*")*/gm;
/** The first line that tells Excel the delimiter. */
const SEP_LINE = /^"?sep=([^"\r\n\x80-\xff])"?[,;\t|]*\r?\n/i;
const NUMERIC = /^ *(""|[-+]?\d[\d.,:/ -]*)\r?$/;

/** The first lines, with nothing inside their quotes. */
function maskedLines(head: string, isWhole: boolean): string[] {
  const lines = head.replace(QUOTED_CELL, '""').split('\n', MAX_LINES + 1);
  return lines.length > 1 && (!isWhole || lines.length > MAX_LINES) ? lines.slice(0, -1) : lines;
}

/** The lines that have the most usual number of a delimiter. */
interface Table {
  readonly delimiter: string;
  readonly rows: readonly string[][];
  /** Whether that many lines agree by more than chance. */
  readonly isCredible: boolean;
}

function tableOf(lines: readonly string[], delimiter: string): Table {
  const filled = lines.filter((line) => line.trim() !== '');
  const split = filled.map((line) => line.split(delimiter));
  const width = usualWidth(split.map(({ length }) => length));
  const rows = width > 1 ? split.filter(({ length }) => length === width) : [];
  const top = split.indexOf(rows[0]);
  const isRegular = rows.length >= 2 && split[top + 1] === rows[1] && rows.length > (split.length - top) / 2;
  // Below a line without the delimiter, the rows may as well be the values of one column.
  const isSetOff = () => lines[lines.indexOf(filled[top]) - 1].trim() === '' || hasHeader(rows);
  return { delimiter, rows, isCredible: isRegular && (top === 0 || isSetOff()) };
}

/** Of widths that are as common as each other, the one that comes last. */
export function usualWidth(widths: readonly number[]): number {
  const count = (width: number) => widths.filter((other) => other === width).length;
  return [...new Set(widths.toReversed())].toSorted((a, b) => count(b) - count(a))[0] ?? 0;
}

function hasHeader([names, values]: readonly string[][]): boolean {
  return !names.some((name) => /^ *[-+]?\d/.test(name)) && values.some((value) => NUMERIC.test(value));
}

/** Another delimiter than the standard one, if it makes a better table of the lines. */
function otherTable(lines: readonly string[], standard: string): Table | undefined {
  const [best] = DELIMITERS.filter((delimiter) => delimiter !== standard)
    .map((delimiter) => tableOf(lines, delimiter))
    .filter(({ isCredible }) => isCredible)
    .toSorted((a, b) => b.rows.length - a.rows.length);
  if (!best) return undefined;
  const lead = best.rows.length - tableOf(lines, standard).rows.length;
  const values = best.rows.slice(1).flat();
  const hasDecimalCommas =
    standard === ',' && values.every((value) => !value.includes(',') || /^-?[\d.]+,\d+\r?$/.test(value));
  return lead > 0 || (lead === 0 && hasDecimalCommas) ? best : undefined;
}

/** A name, and below it nothing but numbers, some with a decimal comma. */
function isColumnOfDecimals([name, ...values]: readonly string[]): boolean {
  const isDecimal = (value: string) => /^(-?[\d.]+(,\d+)?)?\r?$/.test(value);
  return /^[^,;\d]+$/.test(name) && values.every(isDecimal) && values.some((value) => value.includes(','));
}

function suits({ rows: [first] }: Table, structure: readonly Field[]): boolean {
  const fields = spreadTuples(structure);
  return first.length === fields.length || fields.some(({ name }) => first.some((cell) => cell.trim() === name));
}

/** Whether the rows have every value in quotes. A title need not. */
function isAllQuoted(lines: readonly string[], delimiter: string): boolean {
  const split = lines.filter((line) => line.trim() !== '').map((line) => line.split(delimiter));
  const width = usualWidth(split.map(({ length }) => length));
  const rows = split.filter(({ length }) => length === width);
  return rows.length > 1 && rows.flat().every((cell) => /^("")?$/.test(cell.trim()));
}

/** `structure` is the user's. */
export async function chooseDialect(
  source: ByteSource,
  family: Family,
  settings: FormatSettings,
  structure: readonly Field[] | undefined,
): Promise<{ readonly choice: DialectChoice; readonly start: TextPosition }> {
  const skipping = `input_format_${family === 'csv' ? 'csv' : 'tsv'}_skip_first_lines` as const;
  const start = await startOfText(source, settings[skipping]);
  const head = byteString((await source.peek(start.offset + HEAD_SIZE)).subarray(start.offset));
  const lines = maskedLines(head, head.length < HEAD_SIZE);
  if (family !== 'csv') {
    const isOpen = family === 'tsv' && !structure && !hasTsvSettings(settings);
    return { start, choice: (isOpen && csvNamedTsv(lines)) || { family, delimiter: '\t' } };
  }

  const sepLine = SEP_LINE.exec(head);
  const rows = sepLine ? lines.slice(1) : lines;
  const isGiven = isExplicit(settings, 'format_csv_delimiter');
  const delimiter = isGiven ? csvDelimiter(settings) : (sepLine?.[1] ?? likelyDelimiter(rows, structure));
  const quotesAll =
    !isExplicit(settings, 'input_format_csv_try_infer_numbers_from_strings') && isAllQuoted(rows, delimiter);
  const afterSep = sepLine && {
    ...start,
    offset: start.offset + sepLine[0].length,
    linesBefore: start.linesBefore + 1,
  };
  return { start: afterSep ?? start, choice: { family, delimiter, quotesAll } };
}

function likelyDelimiter(lines: readonly string[], structure: readonly Field[] | undefined): string {
  const other = otherTable(lines, ',');
  if (other) return !structure || suits(other, structure) ? other.delimiter : ',';
  const [only = '', second] = lines;
  if (structure && structure.length > 1 && !second && !only.includes(',')) {
    return DELIMITERS.find((delimiter) => only.split(delimiter).length === structure.length) ?? ',';
  }
  return (structure?.length ?? 1) === 1 && isColumnOfDecimals(lines) ? ';' : ',';
}

function hasTsvSettings(settings: FormatSettings): boolean {
  const names = Object.keys(FORMAT_SETTINGS) as (keyof typeof FORMAT_SETTINGS)[];
  return names.some((name) => /^(input_)?format_tsv_/.test(name) && isExplicit(settings, name));
}

/** What goes by the name of TSV may have a header in quotes, or one with another delimiter: then it is CSV. */
function csvNamedTsv(lines: readonly string[]): DialectChoice | undefined {
  if (/^""(\t"")+\r?$/.test(lines[0])) return { family: 'csv', delimiter: '\t', quotesAll: isAllQuoted(lines, '\t') };
  const other = lines.some((line) => line.includes('\t')) ? undefined : otherTable(lines, '\t');
  const isTable = other && hasHeader(other.rows) && !/^[[({]/.test(other.rows[0][0]);
  return isTable ? { family: 'csv', delimiter: other.delimiter } : undefined;
}

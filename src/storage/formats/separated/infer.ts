/** Schema inference for CSV and TabSeparated. */
import { fail, MillraceError } from '../../../runtime/errors.ts';
import { quoteName } from '../../../runtime/text/quote.ts';
import type { DataType, Field } from '../../../runtime/types/data-type.ts';
import { parseDataType } from '../../../runtime/types/parse-type.ts';
import type { ByteSource } from '../../byte-source.ts';
import { positionalNames, withHints } from '../schema-hints.ts';
import type { FormatSettings } from '../settings.ts';
import { locating } from '../text/data-error.ts';
import type { Notation } from '../text/notation.ts';
import { type Habits, inferredFields, settleColumns } from '../text/settle.ts';
import { checkCodePage } from '../text/windows-1252.ts';
import type { HeaderRows } from '../text-formats.ts';
import { createDialect } from './choose-dialect.ts';
import { doubtfulHeader } from './diagnose.ts';
import type { Dialect } from './dialect.ts';
import { type Arrangement, columnNames, type LeadingRow, type Opening, typesIn } from './header.ts';
import { isAllStrings, isRowOfNames, isTyped, Sample } from './sample.ts';

function refuse({ name }: ByteSource, reason: string): never {
  return fail('CANNOT_EXTRACT_TABLE_STRUCTURE', `Cannot infer the columns of ${name}: ${reason}`);
}

const habitsOf = ({ delimiter }: Dialect, hasHeader: boolean): Habits => ({
  isForPeople: hasHeader,
  hasSemicolons: delimiter === ';',
});

export async function inferSeparated(
  opening: Opening,
  declared: HeaderRows,
  settings: FormatSettings,
): Promise<Field[]> {
  const { source, start, rows } = opening;
  if (rows.length === 0) refuse(source, 'it is empty');
  const [first, second] = rows;
  const detects = declared === 0 && opening.dialect.detectsHeader;
  const mayHaveHeader = declared === 1 || (detects && mayBeNames(rows, opening.dialect));
  // Without a header, a file that is all in quotes is likelier one of strings that ClickHouse wrote.
  const dialect = mayHaveHeader ? opening.dialect : createDialect({ ...opening.choice, quotesAll: false }, settings);
  const typed = (types: readonly DataType[]) =>
    distinct(
      source,
      withHints(
        types.map((type, i) => ({ name: first.texts[i] || `c${i + 1}`, type })),
        settings,
      ),
    );
  const width = first.texts.length;
  if (declared === 2) {
    if (second?.texts.length !== width) refuse(source, 'its second row does not give a type for each name');
    return typed(second.texts.map((text) => parseDataType(text)));
  }
  if (settings.input_format_text_encoding === 'auto') {
    locating(source.name, first.piece, dialect, () => checkCodePage(first.piece.bytes));
  }
  const types = detects && second?.texts.length === width && isAllStrings(first, dialect) ? typesIn(second) : undefined;
  const problem = detects && !types ? await doubtfulHeader(opening, settings) : undefined;
  if (problem) refuse(source, problem);

  const skipped = rows.slice(0, types ? 2 : mayHaveHeader ? 1 : 0);
  const widest =
    dialect.allowsRaggedRows && !mayHaveHeader ? Math.max(...rows.map(({ texts }) => texts.length)) : width;
  const sample = new Sample(dialect, widest);
  await sample.read(source, skipped.at(-1)?.after ?? start, settings);
  // A row of strings is a header if something other than a string stands below one of them.
  const isConfirmed = sample.columns.some((column, i) => first.texts[i] !== '' && isTyped(column));
  const hasHeader = declared === 1 || (skipped.length > 0 && isConfirmed);
  if (hasHeader && types) return typed(types);
  if (!hasHeader) for (const { piece, cells } of skipped) sample.observeRow(piece.bytes, cells);

  // Delimiters at the end of every line make columns with no name and no values.
  const last = sample.columns.findLastIndex(
    ({ kinds }, i) => !hasHeader || i === 0 || first.texts[i] !== '' || kinds !== 0,
  );
  const columns = sample.columns.slice(0, last + 1);
  const names = hasHeader ? columnNames(first.texts, settings) : positionalNames(columns.length, settings);
  return distinct(source, inferredFields(names, columns, { settings, json: false }, habitsOf(dialect, hasHeader)));
}

/** The notation of the cells at some positions, for a structure that the user gave. */
export async function inferNotations(
  { source, choice }: Opening,
  { start, width, hasHeader }: Arrangement,
  positions: readonly number[],
  settings: FormatSettings,
): Promise<Notation[]> {
  const lenient = { ...settings, input_format_text_encoding: 'utf-8' };
  const dialect = createDialect({ ...choice, quotesAll: true }, lenient);
  const sample = new Sample(dialect, width).only(positions);
  await sample.read(source, start, lenient).catch((error) => {
    // Reading the rows meets the fault again, unless it stops before it.
    if (!(error instanceof MillraceError)) throw error;
  });
  return settleColumns(sample.columns, { settings, json: false }, habitsOf(dialect, hasHeader));
}

function mayBeNames([first, second]: readonly LeadingRow[], dialect: Dialect): boolean {
  return isRowOfNames(first, dialect) && second !== undefined && !isAllStrings(second, dialect);
}

function distinct(source: ByteSource, fields: Field[]): Field[] {
  const seen = new Set<string>();
  for (const { name } of fields) {
    if (seen.has(name))
      refuse(source, `its header has ${quoteName(name)} twice. Rename one, or skip the line and give a structure`);
    seen.add(name);
  }
  return fields;
}

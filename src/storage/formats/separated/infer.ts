/** Schema inference for CSV and TabSeparated. */
import { fail } from '../../../runtime/errors.ts';
import { quoteName } from '../../../runtime/text/quote.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import { parseDataType } from '../../../runtime/types/parse-type.ts';
import type { ByteSource } from '../../byte-source.ts';
import type { HeaderRows } from '../index.ts';
import type { FormatSettings } from '../settings.ts';
import { locating } from '../text/data-error.ts';
import { checkCodePage } from '../text/encoding.ts';
import { inferredType, Seen } from '../text/evidence.ts';
import { foreignDelimiter, foreignQuotes, lateHeader } from './diagnose.ts';
import type { Dialect } from './dialect.ts';
import { columnNames, type LeadingRow, readOpening, typesIn } from './header.ts';
import { isAllStrings, isTyped, Sample, sampleOf } from './sample.ts';

/** How far down a header is looked for below a title. */
const LEADING_ROWS = 10;

function refuse({ name }: ByteSource, reason: string): never {
  return fail('CANNOT_EXTRACT_TABLE_STRUCTURE', `Cannot infer the columns of ${name}: ${reason}`);
}

export async function inferSeparated(
  source: ByteSource,
  declared: HeaderRows,
  dialect: Dialect,
  settings: FormatSettings,
): Promise<Field[]> {
  const { start, rows } = await readOpening(source, dialect, LEADING_ROWS);
  if (rows.length === 0) refuse(source, 'it is empty');
  const [first, second] = rows;
  const names = columnNames(first.texts);
  if (declared === 2) {
    if (second?.texts.length !== names.length) refuse(source, 'its second row does not give a type for each name');
    return distinct(
      source,
      names.map((name, i) => ({ name, type: parseDataType(second.texts[i]) })),
    );
  }
  locating(source.name, first.piece, dialect, () => checkCodePage(first.piece.bytes));
  const detects = declared === 0 && dialect.detectsHeader;
  const types =
    detects && second?.texts.length === names.length && isAllStrings(first, dialect) ? typesIn(second) : undefined;
  const problem =
    foreignDelimiter(rows, dialect) ??
    foreignQuotes(rows, dialect) ??
    (detects && !types ? await lateHeader(source, rows, dialect, settings) : undefined);
  if (problem) refuse(source, problem);

  const mayHaveHeader = declared === 1 || (detects && mayBeNames(rows, dialect));
  const skipped = rows.slice(0, types ? 2 : mayHaveHeader ? 1 : 0);
  const sample = new Sample(dialect, names.length);
  await sample.read(source, skipped.at(-1)?.after ?? start, settings);
  // A row of strings is a header if something other than a string stands below one of them.
  const isConfirmed = sample.columns.some((column, i) => first.texts[i] !== '' && isTyped(column));
  const hasHeader = declared === 1 || (skipped.length > 0 && isConfirmed);
  if (!hasHeader) for (const { piece, cells } of skipped) sample.observeRow(piece.bytes, cells);

  const inferred = sample.columns.map((column) => inferredType(column, { settings, json: false }));
  if (!hasHeader) return inferred.map((type, i) => ({ name: `c${i + 1}`, type }));
  const fields = names.map((name, i) => ({ name, type: (types ?? inferred)[i] }));
  // A delimiter at the end of every line makes a column with no name and no values.
  const isSpurious = fields.length > 1 && first.texts.at(-1) === '' && sample.columns.at(-1)?.seen === 0;
  return distinct(source, isSpurious ? fields.slice(0, -1) : fields);
}

function mayBeNames([first, second]: readonly LeadingRow[], dialect: Dialect): boolean {
  const { columns } = sampleOf(first, dialect);
  const isText = columns.every(({ seen }, i) => seen === Seen.string || first.texts[i] === '');
  return isText && second !== undefined && !isAllStrings(second, dialect);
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

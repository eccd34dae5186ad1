/** Schema inference for CSV and TabSeparated. */
import { fail } from '../../../runtime/errors.ts';
import { quoteName } from '../../../runtime/text/quote.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import { parseDataType } from '../../../runtime/types/parse-type.ts';
import type { ByteSource } from '../../byte-source.ts';
import type { HeaderRows } from '../index.ts';
import type { FormatSettings } from '../settings.ts';
import { ABSENT, CELL_SIZE, NULL } from '../text/cells.ts';
import { locating } from '../text/data-error.ts';
import { checkCodePage } from '../text/encoding.ts';
import { Evidence, inferredType, Seen } from '../text/evidence.ts';
import { samplePieces } from '../text/sample.ts';
import type { TextPosition } from '../text/splitter.ts';
import type { Dialect } from './dialect.ts';
import { type LeadingRow, readOpening, typesIn } from './header.ts';
import { delimiterAdvice, readRow } from './rows.ts';

export async function inferSeparated(
  source: ByteSource,
  declared: HeaderRows,
  dialect: Dialect,
  settings: FormatSettings,
): Promise<Field[]> {
  const refuse = (reason: string): never =>
    fail('CANNOT_EXTRACT_TABLE_STRUCTURE', `Cannot infer the columns of ${source.name}: ${reason}`);
  const { start, rows } = await readOpening(source, dialect);
  if (rows.length === 0) refuse('it is empty');
  const [first, second] = rows;
  const width = first.texts.length;
  if (declared === 2) {
    if (second?.texts.length !== width) refuse('its second row does not give a type for each name');
    return named(
      first.texts,
      second.texts.map((text) => parseDataType(text)),
      refuse,
    );
  }
  const advice = width === 1 && second ? foreignDelimiter(first, second, dialect) : undefined;
  if (advice) refuse(`it has a single column. ${advice}; otherwise give a structure`);
  locating(source.name, first.piece, dialect, () => checkCodePage(first.piece.bytes));

  // A row of strings is a header if the rows below it are not all strings too.
  const mayHaveNames = declared === 0 && dialect.detectsHeader && isAllStrings(first, dialect);
  const types = mayHaveNames && second?.texts.length === width ? typesIn(second) : undefined;
  const mayHaveHeader = declared === 1 || (mayHaveNames && (!!types || !second || !isAllStrings(second, dialect)));
  const skipped = types ? 2 : mayHaveHeader ? 1 : 0;
  const sample = new Sample(dialect, width);
  await sample.read(source, rows[skipped - 1]?.after ?? start, settings);
  const hasHeader = declared === 1 || (mayHaveHeader && sample.hasTypedValue);
  if (!hasHeader) for (const { piece, cells } of rows.slice(0, skipped)) sample.observeRow(piece.bytes, cells);

  const inferred = sample.columns.map((column) => inferredType(column, { settings, json: false }));
  if (hasHeader) return named(first.texts, types ?? inferred, refuse);
  return inferred.map((type, i) => ({ name: `c${i + 1}`, type }));
}

/** A column with an empty name is left out, as in ClickHouse. */
function named(names: readonly string[], types: readonly Field['type'][], refuse: (reason: string) => never): Field[] {
  const fields = names.map((name, i) => ({ name, type: types[i] })).filter(({ name }) => name !== '');
  if (fields.length === 0) refuse('its header has no names');
  const seen = new Set<string>();
  for (const { name } of fields) {
    if (seen.has(name))
      refuse(`its header has ${quoteName(name)} twice. Rename one, or skip the line and give a structure`);
    seen.add(name);
  }
  return fields;
}

/** Advice if the first two rows would have the same number of cells with another delimiter. */
function foreignDelimiter(first: LeadingRow, second: LeadingRow, dialect: Dialect): string | undefined {
  const shape = ({ line }: LeadingRow) =>
    line.replace(/"[^"]*"|[[({].*[\])}]|[^;|\t,]/g, '').replaceAll(dialect.delimiter, '');
  return shape(first) !== '' && shape(first) === shape(second) ? delimiterAdvice(shape(first), dialect) : undefined;
}

function isAllStrings({ piece, cells, texts }: LeadingRow, dialect: Dialect): boolean {
  const sample = new Sample(dialect, texts.length);
  sample.observeRow(piece.bytes, cells);
  return sample.columns.every(({ seen }) => seen === Seen.string);
}

const UNTYPED = Seen.string | Seen.null;

class Sample {
  readonly columns: Evidence[];
  /** Whether any cell is something other than a string. */
  hasTypedValue = false;
  readonly #dialect: Dialect;

  constructor(dialect: Dialect, width: number) {
    this.#dialect = dialect;
    this.columns = Array.from({ length: width }, () => new Evidence());
  }

  async read(source: ByteSource, start: TextPosition, settings: FormatSettings): Promise<void> {
    const dialect = this.#dialect;
    const width = this.columns.length;
    const cells = new Int32Array((width + 1) * CELL_SIZE);
    let left = Math.max(1, settings.input_format_max_rows_to_read_for_schema_inference);
    const maxBytes = settings.input_format_max_bytes_to_read_for_schema_inference;
    for await (const piece of samplePieces(source, dialect, start, maxBytes)) {
      const cursor = { bytes: piece.bytes, at: 0 };
      locating(source.name, piece, dialect, () => {
        checkCodePage(piece.bytes);
        for (; cursor.at < piece.bytes.length && left > 0; left--) {
          if (readRow(dialect, cursor, cells, 0, width)) this.observeRow(piece.bytes, cells);
        }
      });
      if (left === 0) break;
    }
  }

  observeRow(bytes: Uint8Array, cells: Int32Array): void {
    for (let i = 0, at = 0; i < this.columns.length; i++, at += CELL_SIZE) {
      const column = this.columns[i];
      const kind = cells[at + 2];
      if (kind === NULL) column.seen |= Seen.null;
      else if (kind !== ABSENT && !(column.seen & Seen.string && this.hasTypedValue)) {
        this.#dialect.observe(bytes, cells[at], cells[at + 1], kind, column);
        if (column.seen & ~UNTYPED) this.hasTypedValue = true;
      }
    }
  }
}

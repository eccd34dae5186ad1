/** The reader that CSV and TabSeparated share. */

import type { Block, Column } from '../../../runtime/columns/column.ts';
import { plainLayout } from '../../../runtime/columns/layout.ts';
import { type Memory, privateMemory } from '../../../runtime/memory.ts';
import { type DataType, isNumber, isTemporal, withoutNull } from '../../../runtime/types/data-type.ts';
import { isExplicit } from '../explicit.ts';
import type { InputFormat, ReadRequest } from '../format.ts';
import { withoutBadRows } from '../text/bad-rows.ts';
import { ABSENT, batchRows, CELL_SIZE } from '../text/cells.ts';
import { DataError, excerpt, failInference, inColumn, locating } from '../text/data-error.ts';
import { withGuessedEncoding } from '../text/encoding.ts';
import { fieldReader } from '../text/nested-readers.ts';
import { areInferred, type Notation, settledNotation, type TextField } from '../text/notation.ts';
import { splitText, type TextPiece } from '../text/splitter.ts';
import type { HeaderRows } from '../text-formats.ts';
import { createDialect, type DialectChoice, type Family } from './choose-dialect.ts';
import { cellFields, type Dialect, RowCursor } from './dialect.ts';
import { type Arrangement, arrange, type Opening, readOpening } from './header.ts';
import { inferNotations, inferSeparated } from './infer.ts';
import { isEmptyRow, readRow } from './rows.ts';

interface SeparatedPiece extends TextPiece, Omit<Arrangement, 'start'> {
  readonly choice: DialectChoice;
  /** For each cell of a row, as the source shows them. None where the fields were inferred from it. */
  readonly notations: readonly Notation[];
}

export function separatedInput(family: Family, header: HeaderRows): InputFormat<SeparatedPiece> {
  return {
    layoutOf: plainLayout,

    inferFields: (source, { settings }) =>
      readOpening(source, family, settings)
        .then((opening) => inferSeparated(opening, header, settings))
        .catch(failInference),

    async split(source, request) {
      const structure = areInferred(request.fields) ? undefined : request.fields;
      const opening = await readOpening(source, family, request.settings, structure);
      const arrangement = arrange(opening, header, request);
      const notations =
        structure || mayDiffer(request.fields, opening) ? await notationsOf(opening, arrangement, request) : [];
      const { start, ...layout } = arrangement;
      return splitText(opening.source, opening.dialect, start, { ...layout, choice: opening.choice, notations });
    },

    decode(raw, request, memory) {
      const piece = areInferred(request.fields) ? withGuessedEncoding(raw, request.settings) : raw;
      const dialect = createDialect(piece.choice, request.settings);
      return locating(request.source, piece, dialect, () => {
        const good = withoutBadRows(piece, dialect, request, (part, whole) =>
          decodeRows(part, dialect, whole, privateMemory),
        );
        return decodeRows(good, dialect, request, memory);
      });
    },
  };
}

/** A sample is costly, and is spared where a value in another notation could only fail to be read. */
function mayDiffer(fields: readonly TextField[], { dialect }: Opening): boolean {
  const isLocal = ({ decimalMark, dateOrder }: Notation) =>
    dialect.delimiter === ';' || decimalMark === ',' || dateOrder !== undefined;
  return fields.some(({ notation }) => notation?.borrowed && isLocal(notation));
}

/** All the numbers have a say, wanted or not, so that a column reads the same in every query. */
async function notationsOf(opening: Opening, arrangement: Arrangement, request: ReadRequest): Promise<Notation[]> {
  const types = cellFields(request.fields, opening.dialect).map(({ type }) => withoutNull(type));
  const positions = arrangement.positions.filter((_, i) => isNumber(types[i]) || isTemporal(types[i]));
  if (positions.length === 0 || request.wanted.length === 0) return [];
  return inferNotations(opening, arrangement, positions, request.settings);
}

/** A spreadsheet saves an empty row as bare delimiters. In TSV they could also be a row of empty strings. */
function skipsEmptyRows(
  { hasHeader }: SeparatedPiece,
  { name, allowsRaggedRows }: Dialect,
  { fields, settings }: ReadRequest,
): boolean {
  if (
    !hasHeader ||
    allowsRaggedRows ||
    !areInferred(fields) ||
    isExplicit(settings, `input_format_${name}_empty_as_default`)
  )
    return false;
  return name === 'csv' || fields.some(({ type }) => withoutNull(type).kind !== 'String');
}

function checkLeftOut({ bytes, leftOut }: SeparatedPiece, cells: Int32Array, base: number): void {
  for (const position of leftOut) {
    const start = cells[base + position * CELL_SIZE];
    const end = cells[base + position * CELL_SIZE + 1];
    if (start === end) continue;
    const reason = `${excerpt(bytes, start, end)} is in column ${position + 1}, which has no name and was empty in the sample`;
    throw new DataError('INCORRECT_DATA', start, `${reason}. Raise input_format_max_rows_to_read_for_schema_inference`);
  }
}

function decodeRows(piece: SeparatedPiece, dialect: Dialect, request: ReadRequest, memory: Memory): Block {
  const { bytes, width, positions, notations } = piece;
  const { wanted, settings, timeZone } = request;
  const fields: readonly TextField[] = request.fields;
  const context = { settings, timeZone, memory, spelling: dialect.spelling, capacity: piece.rows };
  const isWanted = new Set(wanted);
  const columns = fields
    .flatMap((field, i) => cellFields([field], dialect).map((part) => isWanted.has(i) && { ...field, ...part }))
    .flatMap((part, i) => {
      if (!part) return [];
      const notation = settledNotation(part.notation, notations[positions[i]]);
      return [{ name: part.name, position: positions[i], reader: fieldReader(part, { ...context, notation }) }];
    });
  const skipsEmpty = skipsEmptyRows(piece, dialect, request);

  // After a row's cells comes a spare one, for a trailing delimiter and then for the columns that the file lacks.
  const step = (width + 1) * CELL_SIZE;
  const spare = width * CELL_SIZE;
  const batch = batchRows(width + 1, piece.rows);
  const cells = new Int32Array(batch * step);
  const cursor = new RowCursor(bytes);
  let rows = 0;
  while (cursor.at < bytes.length) {
    let count = 0;
    while (count < batch && cursor.at < bytes.length) {
      const base = count * step;
      if (!readRow(dialect, cursor, cells, base, width) || (skipsEmpty && isEmptyRow(cells, base, width))) continue;
      if (piece.leftOut.length > 0) checkLeftOut(piece, cells, base);
      cells[base + spare + 2] = ABSENT;
      count++;
    }
    for (const { name, position, reader } of columns) {
      inColumn(name, () => reader.read(bytes, cells, position < 0 ? spare : position * CELL_SIZE, step, count));
    }
    rows += count;
  }

  const parts = columns.values();
  const gather = (type: DataType): Column =>
    type.kind === 'Tuple' && type.elements.length > 0 && dialect.spreadsTuples
      ? { kind: 'tuple', fields: type.elements.map(gather) }
      : (parts.next().value as (typeof columns)[number]).reader.finish();
  return { rows, columns: wanted.map((position) => gather(fields[position].type)) };
}

/** The reader that CSV and TabSeparated share. */
import type { Block, Column } from '../../../runtime/columns/column.ts';
import { plainLayout } from '../../../runtime/columns/layout.ts';
import type { Memory } from '../../../runtime/memory.ts';
import type { DataType } from '../../../runtime/types/data-type.ts';
import type { InputFormat, ReadRequest } from '../format.ts';
import type { HeaderRows } from '../index.ts';
import { withHints } from '../schema-hints.ts';
import type { FormatSettings } from '../settings.ts';
import { ABSENT, batchRows, CELL_SIZE } from '../text/cells.ts';
import { failInference, inColumn, locating } from '../text/data-error.ts';
import { columnReader } from '../text/nested-readers.ts';
import { splitText, type TextPiece } from '../text/splitter.ts';
import { cellFields, type Dialect } from './dialect.ts';
import { type Arrangement, arrange, readOpening } from './header.ts';
import { inferSeparated } from './infer.ts';
import { readRow } from './rows.ts';

type SeparatedPiece = TextPiece & Omit<Arrangement, 'start'>;

export function separatedInput(
  header: HeaderRows,
  dialectOf: (settings: FormatSettings) => Dialect,
): InputFormat<SeparatedPiece> {
  return {
    layoutOf: plainLayout,

    async inferFields(source, { settings }) {
      const fields = await inferSeparated(source, header, dialectOf(settings), settings).catch(failInference);
      return withHints(fields, settings);
    },

    async split(source, request) {
      const dialect = dialectOf(request.settings);
      const { start, ...arrangement } = arrange(await readOpening(source, dialect), header, dialect, request);
      return splitText(source, dialect, start, arrangement);
    },

    decode(piece, request, memory) {
      const dialect = dialectOf(request.settings);
      return locating(request.source, piece, dialect, () => decodeRows(piece, dialect, request, memory));
    },
  };
}

function decodeRows(piece: SeparatedPiece, dialect: Dialect, request: ReadRequest, memory: Memory): Block {
  const { bytes, width, positions } = piece;
  const { fields, wanted, settings, timeZone } = request;
  const context = { settings, timeZone, memory, spelling: dialect.spelling, capacity: piece.rows };
  const isWanted = new Set(wanted);
  const columns = fields
    .flatMap((field, i) => cellFields([field], dialect).map((part) => (isWanted.has(i) ? part : undefined)))
    .flatMap((part, i) =>
      part ? [{ ...part, position: positions[i], reader: columnReader(part.type, context) }] : [],
    );

  // After a row's cells comes a spare one, for a trailing delimiter and then for the columns that the file lacks.
  const step = (width + 1) * CELL_SIZE;
  const spare = width * CELL_SIZE;
  const batch = batchRows(width + 1, piece.rows);
  const cells = new Int32Array(batch * step);
  const cursor = { bytes, at: 0 };
  let rows = 0;
  while (cursor.at < bytes.length) {
    let count = 0;
    while (count < batch && cursor.at < bytes.length) {
      if (readRow(dialect, cursor, cells, count * step, width)) cells[count++ * step + spare + 2] = ABSENT;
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

/** The RowBinary formats. A piece is some whole rows. With defaults, a value follows a byte of 0, or is a byte of 1. */

import type { Block } from '../../../runtime/columns/column.ts';
import { plainLayout } from '../../../runtime/columns/layout.ts';
import { fail } from '../../../runtime/errors.ts';
import type { Memory } from '../../../runtime/memory.ts';
import { parseDataType } from '../../../runtime/types/parse-type.ts';
import { ByteQueue, chunksOf } from '../../byte-queue.ts';
import { defaultColumn } from '../columnar/convert.ts';
import { damaged, reading, readingAsync, truncated } from '../columnar/damage.ts';
import { copiedTo } from '../columnar/fixed.ts';
import type { InputFormat, ReadRequest } from '../format.ts';
import { scanStart, WireCursor } from '../native/wire.ts';
import { type OmissionField, withOmitted } from '../omissions.ts';
import { withHints } from '../schema-hints.ts';
import { createCollector } from './collect.ts';
import { type Declared, type RowBinaryHeader, type StoredColumn, scanHeader, storedColumns } from './header.ts';
import { inSequence, type Skipper, skip, skipperOf, unlessFlagged } from './skip.ts';

interface RowsPiece {
  readonly rows: number;
  readonly bytes: Uint8Array;
  readonly columns: readonly StoredColumn[];
}

const PIECE_SIZE = 1 << 20;

/** The whole rows at the start of the bytes, up to about a piece. */
function wholeRows(bytes: Uint8Array, row: Skipper): { rows: number; size: number } {
  const cursor = new WireCursor(bytes);
  let rows = 0;
  let size = 0;
  while (size < PIECE_SIZE) {
    skip(cursor, row);
    if (cursor.at > bytes.length) break;
    rows++;
    size = cursor.at;
  }
  return { rows, size };
}

async function takeRows(input: ByteQueue, row: Skipper): Promise<{ rows: number; bytes: Uint8Array }> {
  if (row === 0) damaged('it has bytes, but its rows take none');
  for (let wanted = PIECE_SIZE; ; wanted *= 2) {
    const held = await input.peek(wanted);
    const { rows, size } = wholeRows(held, row);
    if (rows > 0) return { rows, bytes: input.advance(size) };
    if (held.length < wanted) truncated();
  }
}

function decodeRows(piece: RowsPiece, request: ReadRequest, hasDefaults: boolean, memory: Memory): Block {
  const { rows } = piece;
  const { fields, wanted, settings } = request;
  const collectors = piece.columns.map(({ type, field }) =>
    wanted.includes(field) ? createCollector(type, rows, memory) : undefined,
  );
  const skippers = piece.columns.map(({ type }) => skipperOf(type, settings));
  const omitted = piece.columns.map(({ field }): number[] | undefined =>
    (fields[field] as OmissionField)?.watched ? [] : undefined,
  );
  const cursor = new WireCursor(piece.bytes);
  for (let row = 0; row < rows && wanted.length > 0; row++) {
    for (let i = 0; i < collectors.length; i++) {
      const collector = collectors[i];
      if (hasDefaults && cursor.bytes[cursor.at++] !== 0) {
        collector?.addDefault();
        omitted[i]?.push(row);
      } else if (collector) collector.read(cursor);
      else skip(cursor, skippers[i]);
    }
  }
  const columns = wanted.map((position) => {
    const stored = piece.columns.findIndex(({ field }) => field === position);
    const column = collectors[stored]?.finish();
    if (column) return withOmitted(column, omitted[stored] ?? []);
    return withOmitted(defaultColumn(fields[position].type, rows, memory), 'all');
  });
  return { rows, columns };
}

const subjectOf = (source: string) => `RowBinary file ${source}`;

export function rowBinaryInput(header: RowBinaryHeader, hasDefaults: boolean): InputFormat<RowsPiece> {
  async function takeHeader(input: ByteQueue): Promise<Declared | undefined> {
    if (header === 'none') return undefined;
    const { result, size } = await scanStart(input, (cursor) => scanHeader(cursor, header));
    input.advance(size);
    return result;
  }

  function rowSkipper(columns: readonly StoredColumn[], { settings }: ReadRequest): Skipper {
    const skippers = columns.map(({ type }) => skipperOf(type, settings));
    return inSequence(hasDefaults ? skippers.map(unlessFlagged) : skippers);
  }

  return {
    layoutOf: plainLayout,

    async inferFields(source, { settings }) {
      const subject = subjectOf(source.name);
      if (header !== 'types' || (await source.peek(1)).length === 0) {
        fail('CANNOT_EXTRACT_TABLE_STRUCTURE', `${subject} does not declare its types. Give a structure`);
      }
      const fields = await readingAsync(subject, async () => {
        const { names, types = [] } = (await scanStart(source, (cursor) => scanHeader(cursor, header))).result;
        return names.map((name, i) => ({ name, type: parseDataType(types[i]) }));
      });
      return withHints(fields, settings);
    },

    async split(source, request) {
      const input = new ByteQueue(chunksOf(source), truncated);
      let columns: readonly StoredColumn[] | undefined;
      async function next(memory: Memory): Promise<RowsPiece | undefined> {
        if (await input.atEnd()) return undefined;
        columns ??= storedColumns(await takeHeader(input), request);
        if (await input.atEnd()) return undefined;
        const { rows, bytes } = await takeRows(input, rowSkipper(columns, request));
        return { rows, bytes: copiedTo(memory, bytes), columns };
      }
      return { next: (memory) => readingAsync(subjectOf(source.name), () => next(memory)), close: () => input.close() };
    },

    decode: (piece, request, memory) =>
      reading(subjectOf(request.source), () => decodeRows(piece, request, hasDefaults, memory)),
  };
}

/** Cuts text into pieces of whole rows. */
import { fail } from '../../../runtime/errors.ts';
import type { Memory } from '../../../runtime/memory.ts';
import type { ByteSource, SequentialReader } from '../../byte-source.ts';
import type { Splitter } from '../format.ts';
import { CR, countLines, LF, searchable } from './ascii.ts';

export interface RowSyntax {
  /** Where the last whole row ends, and how many there are. The bytes start at the start of a row. */
  scan(bytes: Uint8Array): Scan;
  readonly dropsTrailingBlankLines?: boolean;
}

export interface Scan {
  readonly end: number;
  readonly rows: number;
  /** The line feeds before `end`, if the scan has counted them. */
  readonly lines?: number;
}

/** A row is a line. */
export const LINES_ONLY: RowSyntax = {
  scan(bytes) {
    const lines = countLines(bytes);
    return { end: searchable(bytes).lastIndexOf(LF) + 1, rows: lines, lines };
  },
};

/** A place in a source. */
export interface TextPosition {
  readonly offset: number;
  readonly linesBefore: number;
  readonly rowsBefore: number;
}

export interface TextPiece extends TextPosition {
  readonly bytes: Uint8Array;
  /** At most how many rows it has. */
  readonly rows: number;
  /** The last piece is always given, even if it is empty, and may end within a row. */
  readonly last: boolean;
}

/** Finding the rows of one holds the event loop for a few milliseconds. */
const PIECE_SIZE = 5 << 18;
/** A large source comes in larger pieces, since each costs a few messages. */
const [LARGE_SOURCE, LARGE_PIECE] = [1 << 27, 15 << 18];
const MAX_ROW_SIZE = 1 << 28;

export class TextSplitter implements Splitter<TextPiece> {
  readonly #source: ByteSource;
  readonly #reader: SequentialReader;
  readonly #syntax: RowSyntax;
  readonly #pieceSize: number;
  #position: TextPosition | undefined;
  /** Bytes of the source that come before the first row, and have yet to be read. */
  #skip: number;
  /** The start of a row that the previous piece did not finish. */
  #carried = new Uint8Array(0);

  constructor(source: ByteSource, reader: SequentialReader, syntax: RowSyntax, start: TextPosition, pieceSize: number) {
    this.#source = source;
    this.#reader = reader;
    this.#syntax = syntax;
    this.#pieceSize = pieceSize;
    this.#position = start;
    this.#skip = start.offset;
  }

  async next(memory: Memory): Promise<TextPiece | undefined> {
    const position = this.#position;
    if (!position) return undefined;
    if (this.#skip > 0) await this.#reader.read(new Uint8Array(this.#skip));
    this.#skip = 0;

    // One byte more than is left shows where the source ends.
    const left = (this.#source.size ?? Number.POSITIVE_INFINITY) - position.offset + 1;
    let bytes: Uint8Array = this.#carried;
    for (let size = bytes.length + Math.max(1, Math.min(this.#pieceSize, left)); size <= MAX_ROW_SIZE; size *= 2) {
      const buffer = memory.allocate(Uint8Array, size);
      buffer.set(bytes);
      const filled = bytes.length + (await this.#reader.read(buffer.subarray(bytes.length)));
      bytes = buffer.subarray(0, filled);
      const candidates = this.#syntax.dropsTrailingBlankLines ? withoutTrailingBreaks(bytes) : bytes;
      const scan = this.#syntax.scan(candidates);
      if (filled < size) {
        this.#position = undefined;
        return { ...position, bytes: candidates, rows: scan.rows + 1, last: true };
      }
      if (scan.end > 0) return this.#cut(position, bytes, scan);
    }
    const place = `${this.#source.name} at line ${position.linesBefore + 1}`;
    return fail(
      'INCORRECT_DATA',
      `Cannot read ${place}: the row is over 100 MB long. Is a quote or bracket left open?`,
    );
  }

  #cut(position: TextPosition, filled: Uint8Array, { end, rows, lines }: Scan): TextPiece {
    const bytes = filled.subarray(0, end);
    this.#carried = filled.slice(end);
    this.#position = {
      offset: position.offset + end,
      linesBefore: position.linesBefore + (lines ?? countLines(bytes)),
      rowsBefore: position.rowsBefore + rows,
    };
    return { ...position, bytes, rows, last: false };
  }

  close(): Promise<void> {
    return this.#reader.close();
  }
}

function withoutTrailingBreaks(bytes: Uint8Array): Uint8Array {
  let end = bytes.length;
  while (bytes[end - 1] === LF || bytes[end - 1] === CR) end--;
  return bytes.subarray(0, end);
}

/** Splits a source from `start`, and adds to each piece what its format needs to decode it. */
export async function splitText<Extra>(
  source: ByteSource,
  syntax: RowSyntax,
  start: TextPosition,
  extra: Extra,
): Promise<Splitter<TextPiece & Extra>> {
  const splitter = new TextSplitter(
    source,
    await source.openSequential(),
    syntax,
    start,
    (source.size ?? 0) > LARGE_SOURCE ? LARGE_PIECE : PIECE_SIZE,
  );
  return {
    async next(memory) {
      const piece = await splitter.next(memory);
      return piece && { ...piece, ...extra };
    },
    close: () => splitter.close(),
  };
}

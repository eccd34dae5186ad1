import { fail } from '../../../runtime/errors.ts';
import type { ByteSource } from '../../byte-source.ts';
import type { Splitter } from '../format.ts';
import type { TextPiece } from './splitter.ts';

/** Positions in a piece are 32-bit, and a builder may double what it holds. */
const MAX_SIZE = 1 << 30;

/** All of a source, for a format in which no part makes sense alone. */
export async function wholePiece(source: ByteSource, offset = 0, maxSize = MAX_SIZE): Promise<TextPiece> {
  const bytes = (source.size ?? 0) > maxSize ? undefined : await source.peek(maxSize + 1);
  if (!bytes || bytes.length > maxSize) {
    return fail(
      'TOO_MANY_BYTES',
      `Cannot read ${source.name}: its format is read whole, and it is over ${maxSize === MAX_SIZE ? '1 GB' : `${maxSize >> 20} MB`}`,
    );
  }
  return { bytes: bytes.subarray(offset), offset, linesBefore: 0, rowsBefore: Number.NaN, rows: 1, last: true };
}

export function splitterOf(whole: TextPiece): Splitter<TextPiece> {
  const pieces = [whole];
  return {
    async next(memory) {
      const piece = pieces.pop();
      if (!piece) return undefined;
      const bytes = memory.allocate(Uint8Array, piece.bytes.length);
      bytes.set(piece.bytes);
      return { ...piece, bytes };
    },
    async close() {},
  };
}

import { setImmediate } from 'node:timers/promises';
import { privateMemory } from '../../../runtime/memory.ts';
import type { ByteSource, SequentialReader } from '../../byte-source.ts';
import { type RowSyntax, type TextPiece, type TextPosition, TextSplitter } from './splitter.ts';

/** Small enough that inferring the types of one holds the event loop for only some milliseconds. */
const SAMPLE_PIECE_SIZE = 1 << 16;

/** The first pieces of a source, up to about `maxBytes`, without using the source up. */
export async function* samplePieces(
  source: ByteSource,
  syntax: RowSyntax,
  start: TextPosition,
  maxBytes = Number.POSITIVE_INFINITY,
): AsyncGenerator<TextPiece> {
  const splitter = new TextSplitter(source, peekingReader(source), syntax, start, SAMPLE_PIECE_SIZE);
  for (let piece = await splitter.next(privateMemory); piece; piece = await splitter.next(privateMemory)) {
    yield piece;
    if (piece.last || piece.offset + piece.bytes.length >= maxBytes) return;
    await setImmediate();
  }
}

function peekingReader(source: ByteSource): SequentialReader {
  let peeked: Uint8Array = new Uint8Array(0);
  let position = 0;
  return {
    async read(into) {
      const end = position + into.length;
      if (end > peeked.length && peeked.length !== source.size) peeked = await source.peek(2 * end);
      const part = peeked.subarray(position, end);
      into.set(part);
      position += part.length;
      return part.length;
    },
    async close() {},
  };
}

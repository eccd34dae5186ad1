import { setImmediate } from 'node:timers/promises';
import { privateMemory } from '../../../runtime/memory.ts';
import type { ByteSource, SequentialReader } from '../../byte-source.ts';
import type { FormatSettings } from '../settings.ts';
import { locating } from './data-error.ts';
import { withGuessedEncoding } from './encoding.ts';
import { type RowSyntax, type TextPiece, type TextPosition, TextSplitter } from './splitter.ts';
import { checkCodePage } from './windows-1252.ts';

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

/** Gives `observe` the pieces of the sample for inference. It takes at most so many rows, and says how many it took. */
export async function readSample(
  source: ByteSource,
  syntax: RowSyntax,
  start: TextPosition,
  settings: FormatSettings,
  observe: (piece: TextPiece, rows: number) => number,
): Promise<void> {
  let left = Math.max(1, settings.input_format_max_rows_to_read_for_schema_inference);
  const maxBytes = settings.input_format_max_bytes_to_read_for_schema_inference;
  for await (const raw of samplePieces(source, syntax, start, maxBytes)) {
    const piece = withGuessedEncoding(raw, settings);
    left -= locating(source.name, piece, syntax, () => {
      if (settings.input_format_text_encoding === 'auto') checkCodePage(piece.bytes);
      return observe(piece, left);
    });
    if (left <= 0) return;
  }
}

function peekingReader(source: ByteSource): SequentialReader {
  let peeked: Uint8Array = new Uint8Array(0);
  let isWhole = false;
  let position = 0;
  return {
    async read(into) {
      const end = position + into.length;
      if (end > peeked.length && !isWhole) {
        peeked = await source.peek(2 * end);
        isWhole = peeked.length < 2 * end;
      }
      const part = peeked.subarray(position, end);
      into.set(part);
      position += part.length;
      return part.length;
    },
    async close() {},
  };
}

/** Where the rows of JSON text are: objects one after another, or in one array. */
import { BACKSLASH, CLOSE_BRACE, CLOSE_BRACKET, COMMA, DOUBLE_QUOTE, OPEN_BRACE, SEMICOLON } from '../text/ascii.ts';
import { END, Scanner } from '../text/scanner.ts';
import type { RowSyntax, Scan, TextPiece } from '../text/splitter.ts';

/** What is around the rows: nothing, an array, or the `data` array of the JSON format. */
export type Frame = 'none' | 'array' | 'document';

export function jsonSyntax(frame: Frame): RowSyntax {
  return { scan: (bytes) => scanObjects(bytes, frame === 'document') };
}

function scanObjects(bytes: Uint8Array, stopsAtBracket: boolean): Scan {
  const { length } = bytes;
  let depth = 0;
  let rows = 0;
  let end = 0;
  for (let at = 0; at < length; at++) {
    const byte = bytes[at];
    if (byte === DOUBLE_QUOTE) {
      for (at++; at < length && bytes[at] !== DOUBLE_QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
    } else if (byte < CLOSE_BRACKET) continue;
    else if (byte === OPEN_BRACE) depth++;
    else if (byte === CLOSE_BRACE && --depth <= 0) {
      depth = 0;
      rows++;
      end = at + 1;
    } else if (byte === CLOSE_BRACKET && depth === 0 && stopsAtBracket) return { end: at + 1, rows, finished: true };
  }
  return { end, rows };
}

/** Calls `read` with the scanner at the opening brace of each row, for as long as it returns true. */
export function forEachRow(piece: TextPiece, frame: Frame, read: (scanner: Scanner) => boolean): void {
  const scanner = new Scanner(true).open(piece.bytes, 0, piece.bytes.length);
  for (scanner.accept(COMMA); scanner.peek() === OPEN_BRACE; scanner.accept(COMMA)) {
    if (!read(scanner)) return;
  }
  if (piece.last && frame !== 'none' && !scanner.accept(CLOSE_BRACKET)) {
    scanner.unexpected(scanner.peek() === END ? "the ']' that a truncated file lacks" : 'an object for each row');
  }
  if (piece.last) scanner.accept(SEMICOLON);
  if (scanner.peek() !== END) scanner.unexpected('an object for each row');
}

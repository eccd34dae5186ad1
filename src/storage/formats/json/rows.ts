/** Where rows in brackets are: one after another, or within one more pair of brackets. */
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  COMMA,
  DOUBLE_QUOTE,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  SEMICOLON,
  SINGLE_QUOTE,
} from '../text/ascii.ts';
import type { RecordSyntax } from '../text/record-input.ts';
import { END, Scanner } from '../text/scanner.ts';
import type { Scan, TextPiece } from '../text/splitter.ts';

/** What is around the rows: nothing, an array, an object with a key for each, or the `data` array of a document. */
export type Frame = 'none' | 'array' | 'object' | 'document';

export interface Brackets {
  readonly open: number;
  readonly close: number;
  readonly quote: number;
  /** For messages. */
  readonly row: string;
}

export const OBJECTS: Brackets = { open: OPEN_BRACE, close: CLOSE_BRACE, quote: DOUBLE_QUOTE, row: 'an object' };
export const ARRAYS: Brackets = { open: OPEN_BRACKET, close: CLOSE_BRACKET, quote: DOUBLE_QUOTE, row: 'an array' };
export const TUPLES: Brackets = { open: OPEN_PAREN, close: CLOSE_PAREN, quote: SINGLE_QUOTE, row: 'a tuple' };

const FRAME_ENDS = { none: END, array: CLOSE_BRACKET, object: CLOSE_BRACE, document: CLOSE_BRACKET };

export class BracketedRows implements RecordSyntax {
  readonly #brackets: Brackets;
  readonly #frame: Frame;
  readonly #createScanner: () => Scanner;

  constructor(brackets: Brackets, frame: Frame, createScanner = () => new Scanner(true)) {
    this.#brackets = brackets;
    this.#frame = frame;
    this.#createScanner = createScanner;
  }

  /** It stops where the frame ends, so what follows the rows comes whole in the last piece. */
  scan(bytes: Uint8Array): Scan {
    const { length } = bytes;
    const { open, close, quote } = this.#brackets;
    const frameEnd = FRAME_ENDS[this.#frame];
    let depth = 0;
    let rows = 0;
    let end = 0;
    for (let at = 0; at < length; at++) {
      const byte = bytes[at];
      if (byte === quote) {
        for (at++; at < length && bytes[at] !== quote; at++) if (bytes[at] === BACKSLASH) at++;
      } else if (byte === open) depth++;
      else if (depth === 0 && byte === frameEnd) break;
      else if (byte === close && --depth <= 0) {
        depth = 0;
        rows++;
        end = at + 1;
      }
    }
    return { end, rows };
  }

  forEachRow(piece: TextPiece, read: (scanner: Scanner) => boolean): void {
    const { open, row } = this.#brackets;
    const isKeyed = this.#frame === 'object';
    const scanner = this.#createScanner().open(piece.bytes, 0, piece.bytes.length);
    for (scanner.accept(COMMA); scanner.peek() === (isKeyed ? DOUBLE_QUOTE : open); scanner.accept(COMMA)) {
      if (isKeyed) scanner.key();
      if (scanner.peek() !== open) scanner.unexpected(`${row} for each row`);
      if (!read(scanner)) return;
    }
    if (piece.last) {
      const frameEnd = FRAME_ENDS[this.#frame];
      if (frameEnd !== END && !scanner.accept(frameEnd)) {
        const lacking = `the '${String.fromCharCode(frameEnd)}' that a truncated file lacks`;
        scanner.unexpected(scanner.peek() === END ? lacking : `${row} for each row`);
      }
      if (this.#frame === 'document') skipSummary(scanner);
      scanner.accept(SEMICOLON);
    }
    if (scanner.peek() !== END) scanner.unexpected(`${row} for each row`);
  }
}

/** Steps over the members that follow a document's data, and its closing brace. */
export function skipSummary(scanner: Scanner): void {
  while (scanner.nextItem(CLOSE_BRACE)) {
    scanner.key();
    scanner.value();
  }
}

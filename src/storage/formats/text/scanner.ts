/** Walks JSON, or the SQL literals that spell arrays, tuples and maps in the other text formats. */
import { bytesOf } from '../../../runtime/bytes.ts';
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  COLON,
  COMMA,
  DOUBLE_QUOTE,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  SINGLE_QUOTE,
  SPACE,
  spells,
} from './ascii.ts';
import { BARE, COMPOSITE, ESCAPED, NULL, QUOTED } from './cells.ts';
import { DataError, excerpt } from './data-error.ts';

const OPENS = 1;
const CLOSES = 2;
const SEPARATES = 3;
const ROLES = new Uint8Array(256).fill(SEPARATES, 0, SPACE + 1);
for (const byte of [OPEN_BRACKET, OPEN_BRACE, OPEN_PAREN]) ROLES[byte] = OPENS;
for (const byte of [CLOSE_BRACKET, CLOSE_BRACE, CLOSE_PAREN]) ROLES[byte] = CLOSES;
for (const byte of [COMMA, COLON, DOUBLE_QUOTE, SINGLE_QUOTE]) ROLES[byte] = SEPARATES;

const JSON_NULL = bytesOf('null');
const SQL_NULL = bytesOf('NULL');

/** What `peek` gives at the end. */
export const END = -1;

export class Scanner {
  readonly json: boolean;
  readonly #quote: number;
  bytes: Uint8Array = JSON_NULL;
  at = 0;
  limit = 0;
  /** The cell of the value that was read last. */
  start = 0;
  end = 0;
  kind = BARE;

  constructor(json: boolean) {
    this.json = json;
    this.#quote = json ? DOUBLE_QUOTE : SINGLE_QUOTE;
  }

  open(bytes: Uint8Array, start: number, end: number): this {
    this.bytes = bytes;
    this.at = start;
    this.limit = end;
    return this;
  }

  /** The next byte that is not a space. */
  peek(): number {
    const { bytes, limit } = this;
    let { at } = this;
    while (at < limit && bytes[at] <= SPACE && bytes[at] > 0) at++;
    this.at = at;
    return at < limit ? bytes[at] : END;
  }

  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  expect(byte: number): void {
    if (!this.accept(byte)) this.unexpected(`'${String.fromCharCode(byte)}'`);
  }

  expectEnd(): void {
    if (this.peek() !== END) this.unexpected('nothing more');
  }

  unexpected(wanted: string): never {
    const found = this.peek() === END ? 'the text ends' : `found ${excerpt(this.bytes, this.at, this.limit)}`;
    throw new DataError('CANNOT_PARSE_INPUT_ASSERTION_FAILED', this.at, `expected ${wanted}, but ${found}`);
  }

  /** Steps over the opening bracket, and says whether an item follows. */
  firstItem(open: number, close: number): boolean {
    this.expect(open);
    return !this.accept(close);
  }

  /** Steps over the comma or the closing bracket after an item, and says whether another follows. */
  nextItem(close: number): boolean {
    // In SQL, the last item may have a comma too.
    if (this.accept(COMMA)) return this.json || !this.accept(close);
    return this.accept(close) ? false : this.unexpected(`',' or '${String.fromCharCode(close)}'`);
  }

  /** Reads a key and its colon. */
  key(): void {
    if (this.json && this.peek() !== DOUBLE_QUOTE) this.unexpected('a key in double quotes');
    this.value();
    this.expect(COLON);
  }

  /** Finds the cell of the next value. What lies within brackets is only skipped. */
  value(): void {
    const first = this.peek();
    const { bytes, limit, at: start } = this;
    if (first === this.#quote) {
      this.start = start + 1;
      this.end = this.#closingQuote(start);
      this.at = this.end + 1;
      return;
    }
    let end = start;
    if (first !== END && ROLES[first] === OPENS) {
      end = this.#closingBracket(start) + 1;
      this.kind = COMPOSITE;
    } else {
      while (end < limit && ROLES[bytes[end]] === 0) end++;
      if (end === start) this.unexpected('a value');
      const isNull = spells(bytes, start, end, JSON_NULL) || (!this.json && spells(bytes, start, end, SQL_NULL));
      this.kind = isNull ? NULL : BARE;
    }
    this.start = start;
    this.end = end;
    this.at = end;
  }

  /** Copies the cell of the value that was read last. */
  store(cells: Int32Array, at: number): void {
    cells[at] = this.start;
    cells[at + 1] = this.end;
    cells[at + 2] = this.kind;
  }

  #closingQuote(start: number): number {
    const { bytes, limit } = this;
    const quote = this.#quote;
    this.kind = QUOTED;
    for (let at = start + 1; at < limit; at++) {
      const byte = bytes[at];
      // In SQL, a doubled quote stands for one.
      if (byte === quote && (this.json || at + 1 === limit || bytes[at + 1] !== quote)) return at;
      if (byte === BACKSLASH || byte === quote) {
        this.kind = ESCAPED;
        at++;
      }
    }
    return this.#neverClosed(start);
  }

  #closingBracket(start: number): number {
    const { bytes, limit } = this;
    let depth = 0;
    for (let at = start; at < limit; at++) {
      const role = ROLES[bytes[at]];
      if (role === 0) continue;
      if (role === OPENS) depth++;
      else if (role === CLOSES && --depth === 0) return at;
      else if (bytes[at] === this.#quote) at = this.#closingQuote(at);
    }
    return this.#neverClosed(start);
  }

  #neverClosed(start: number): never {
    const reason = `${excerpt(this.bytes, start, this.limit)} is never closed. Is the file truncated?`;
    throw new DataError('CANNOT_PARSE_INPUT_ASSERTION_FAILED', start, reason);
  }
}

/** A JSON text, checked and indexed where it lies. */
import { byteString } from '../../runtime/bytes.ts';

/** The kinds of value, numbered as JSONType's result is. */
export const [NULL, STRING, ARRAY, BOOL, DOUBLE, INT64, UINT64, OBJECT] = [0, 34, 91, 98, 100, 105, 117, 123];
/** A string with escapes. `kindOf` gives it as a string. */
const ESCAPED = 92;

/** Stands for a node that does not exist. */
export const MISSING = -1;

/** A node is four words of the tape. A member of an object is a string's node and then its value's. */
const [KIND, START, END, NEXT] = [0, 1, 2, 3];
const NODE = 4;
const DEEPEST = 1024;

const [QUOTE, COMMA, COLON, BACKSLASH, MINUS, ZERO] = [34, 44, 58, 92, 45, 48];
const SIMPLE_ESCAPES = '"\\/bfnrt';
const UNESCAPED = '"\\/\b\f\n\r\t';

const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10;

/** The four hexadecimal digits at a position, or a negative number. */
function unitAt(bytes: Uint8Array, at: number, end: number): number {
  let unit = at + 4 <= end ? 0 : -1;
  for (let i = at; i < at + 4 && unit >= 0; i++) {
    const letter = (bytes[i] | 32) - 97;
    unit = isDigit(bytes[i]) ? unit * 16 + bytes[i] - ZERO : letter >>> 0 < 6 ? unit * 16 + letter + 10 : -1;
  }
  return unit;
}

/** The character of the `\u` escape or pair of them at a position, or a negative number. */
function escapedCharacter(bytes: Uint8Array, at: number, end: number): number {
  const unit = unitAt(bytes, at + 2, end);
  if (unit >> 11 !== 0x1b) return unit;
  const second = bytes[at + 6] === BACKSLASH && bytes[at + 7] === 117 ? unitAt(bytes, at + 8, end) : -1;
  return unit < 0xdc00 && second >> 10 === 0x37 ? 0x10000 + ((unit & 0x3ff) << 10) + (second & 0x3ff) : -1;
}

/** The length of the well-formed UTF-8 sequence of several bytes at a position, or 0. */
function wellFormedLength(bytes: Uint8Array, at: number, end: number): number {
  const first = bytes[at];
  const length = first < 0xc2 || first > 0xf4 ? 0 : Math.clz32(~first << 24);
  if (at + length > end) return 0;
  for (let i = 1; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  const second = bytes[at + 1];
  const isOverlong = (first === 0xe0 && second < 0xa0) || (first === 0xf0 && second < 0x90);
  return isOverlong || (first === 0xed && second > 0x9f) || (first === 0xf4 && second > 0x8f) ? 0 : length;
}

export class JsonDocument {
  /** The contents of the string that `open` was last given. */
  text: Uint8Array = new Uint8Array(0);
  textStart = 0;
  textEnd = 0;
  #bytes: Uint8Array = new Uint8Array(0);
  #end = 0;
  #tape = new Int32Array(256);
  #used = 0;
  #unescaped = new Uint8Array(256);

  /** The root, or MISSING if the text is not JSON. */
  parse(bytes: Uint8Array, start: number, end: number): number {
    this.#bytes = bytes;
    this.#end = end;
    this.#used = 0;
    const isMarked = end - start > 3 && bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf;
    const after = this.#value(isMarked ? start + 3 : start, 0);
    return after >= 0 && this.#skipSpace(after) === end ? 0 : MISSING;
  }

  kindOf(node: number): number {
    const kind = node < 0 ? NULL : this.#tape[node + KIND];
    return kind === ESCAPED ? STRING : kind;
  }

  /** The first element of an array, or the first value of an object. */
  first(node: number): number {
    const kind = this.kindOf(node);
    if ((kind !== ARRAY && kind !== OBJECT) || this.#tape[node + NEXT] === node + NODE) return MISSING;
    return node + (kind === OBJECT ? 2 * NODE : NODE);
  }

  following(parent: number, child: number): number {
    const next = this.#tape[child + NEXT];
    if (next === this.#tape[parent + NEXT]) return MISSING;
    return this.#tape[parent + KIND] === OBJECT ? next + NODE : next;
  }

  children(node: number): number[] {
    const children: number[] = [];
    for (let child = this.first(node); child >= 0; child = this.following(node, child)) children.push(child);
    return children;
  }

  /** The key of an object's value. */
  keyOf(value: number): number {
    return value - NODE;
  }

  isTrue(node: number): boolean {
    return this.#bytes[this.#tape[node + START]] === 116;
  }

  /** A scalar's text as it was written. */
  source(node: number): string {
    return byteString(this.#bytes, this.#tape[node + START], this.#tape[node + END]);
  }

  /** The nearest double to a number. */
  number(node: number): number {
    const bytes = this.#bytes;
    const start = this.#tape[node + START];
    const end = this.#tape[node + END];
    // Up to 15 digits and a power of ten are both exact, so their quotient is rounded once.
    if (end - start > 15) return Number(this.source(node));
    let digits = 0;
    let divisor = 0;
    for (let at = bytes[start] === MINUS ? start + 1 : start; at < end; at++) {
      if (bytes[at] === 46) divisor = 1;
      else if (!isDigit(bytes[at])) return Number(this.source(node));
      else {
        digits = digits * 10 + bytes[at] - ZERO;
        divisor *= 10;
      }
    }
    if (divisor === 0) return bytes[start] === MINUS ? 0 - digits : digits;
    return bytes[start] === MINUS ? -digits / divisor : digits / divisor;
  }

  /** Makes `text` hold a string's contents. */
  open(node: number): void {
    this.text = this.#bytes;
    this.textStart = this.#tape[node + START] + 1;
    this.textEnd = this.#tape[node + END] - 1;
    if (this.#tape[node + KIND] === ESCAPED) this.#unescape();
  }

  string(node: number): string {
    this.open(node);
    return byteString(this.text, this.textStart, this.textEnd);
  }

  #unescape(): void {
    const { text, textStart, textEnd } = this;
    if (this.#unescaped.length < textEnd - textStart) this.#unescaped = new Uint8Array((textEnd - textStart) * 2);
    const into = this.#unescaped;
    let length = 0;
    for (let at = textStart; at < textEnd; at++) {
      if (text[at] !== BACKSLASH) into[length++] = text[at];
      else if (text[at + 1] !== 117)
        into[length++] = UNESCAPED.charCodeAt(SIMPLE_ESCAPES.indexOf(String.fromCharCode(text[++at])));
      else {
        const character = escapedCharacter(text, at, textEnd);
        const following = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
        into[length++] = following === 0 ? character : (0xff80 >> following) | (character >> (6 * following));
        for (let i = following - 1; i >= 0; i--) into[length++] = 0x80 | ((character >> (6 * i)) & 63);
        at += following === 3 ? 11 : 5;
      }
    }
    this.text = into;
    this.textStart = 0;
    this.textEnd = length;
  }

  #skipSpace(from: number): number {
    const bytes = this.#bytes;
    let at = from;
    while (
      at < this.#end &&
      bytes[at] <= 32 &&
      (bytes[at] === 32 || bytes[at] === 10 || bytes[at] === 13 || bytes[at] === 9)
    )
      at++;
    return at;
  }

  #byteAt(at: number): number {
    return at < this.#end ? this.#bytes[at] : -1;
  }

  /** Gives `end`, as every step of the parser gives where it ended, or a negative number for a fault. */
  #add(kind: number, start: number, end: number): number {
    if (this.#used === this.#tape.length) {
      const larger = new Int32Array(this.#used * 2);
      larger.set(this.#tape);
      this.#tape = larger;
    }
    const tape = this.#tape;
    const node = this.#used;
    this.#used = node + NODE;
    tape[node + KIND] = kind;
    tape[node + START] = start;
    tape[node + END] = end;
    tape[node + NEXT] = node + NODE;
    return end;
  }

  #value(from: number, depth: number): number {
    const at = this.#skipSpace(from);
    const byte = this.#byteAt(at);
    if (byte === QUOTE) return this.#string(at);
    if (byte === OBJECT || byte === ARRAY) return depth < DEEPEST ? this.#container(byte, at, depth) : -1;
    if (byte === MINUS || isDigit(byte)) return this.#number(at);
    const word = byte === 116 ? 'true' : byte === 102 ? 'false' : 'null';
    for (let i = 0; i < word.length; i++) if (this.#byteAt(at + i) !== word.charCodeAt(i)) return -1;
    return this.#add(word === 'null' ? NULL : BOOL, at, at + word.length);
  }

  /** A container's kind is its opening bracket, and the closing one is two further on in ASCII. */
  #container(kind: number, start: number, depth: number): number {
    const node = this.#used;
    let at = this.#skipSpace(this.#add(kind, start, start + 1));
    for (let more = this.#byteAt(at) !== kind + 2; more; ) {
      if (kind === OBJECT) {
        at = this.#skipSpace(at);
        at = this.#byteAt(at) === QUOTE ? this.#string(at) : -1;
        if (at < 0) return -1;
        at = this.#skipSpace(at);
        if (this.#byteAt(at++) !== COLON) return -1;
      }
      at = this.#value(at, depth + 1);
      if (at < 0) return -1;
      at = this.#skipSpace(at);
      more = this.#byteAt(at) === COMMA;
      if (more) at++;
    }
    this.#tape[node + NEXT] = this.#used;
    return this.#byteAt(at) === kind + 2 ? at + 1 : -1;
  }

  #string(start: number): number {
    const bytes = this.#bytes;
    const end = this.#end;
    let kind = STRING;
    for (let at = start + 1; at < end; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) return this.#add(kind, start, at + 1);
      if ((byte - 32) >>> 0 < 96 && byte !== BACKSLASH) continue;
      const length = byte === BACKSLASH ? this.#escapeLength(at) : wellFormedLength(bytes, at, end);
      if (length === 0) break;
      if (byte === BACKSLASH) kind = ESCAPED;
      at += length - 1;
    }
    return -1;
  }

  #escapeLength(at: number): number {
    const letter = this.#byteAt(at + 1);
    if (letter !== 117) return letter > 0 && SIMPLE_ESCAPES.includes(String.fromCharCode(letter)) ? 2 : 0;
    const character = escapedCharacter(this.#bytes, at, this.#end);
    return character < 0 ? 0 : character < 0x10000 ? 6 : 12;
  }

  /** Where a run of at least one digit ends. */
  #digits(from: number): number {
    let at = from;
    while (isDigit(this.#byteAt(at))) at++;
    return at > from ? at : -1;
  }

  /** As in ClickHouse, a number that neither a 64-bit integer nor a double holds spoils the document. */
  #number(start: number): number {
    const first = this.#bytes[start] === MINUS ? start + 1 : start;
    const whole = this.#byteAt(first) === ZERO ? first + 1 : this.#digits(first);
    let at = whole >= 0 && this.#byteAt(whole) === 46 ? this.#digits(whole + 1) : whole;
    const hasExponent = at >= 0 && (this.#byteAt(at) | 32) === 101;
    if (hasExponent) at = this.#digits(this.#byteAt(at + 1) === MINUS || this.#byteAt(at + 1) === 43 ? at + 2 : at + 1);
    if (at < 0) return -1;
    if (!hasExponent && at - first < 19) return this.#add(at === whole ? INT64 : DOUBLE, start, at);
    const text = byteString(this.#bytes, start, at);
    if (at !== whole) return Number.isFinite(Number(text)) ? this.#add(DOUBLE, start, at) : -1;
    const value = at - first > 20 ? 2n ** 64n : BigInt(text);
    return value < -(2n ** 63n) || value >= 2n ** 64n ? -1 : this.#add(value < 2n ** 63n ? INT64 : UINT64, start, at);
  }
}

/** Changing the case of text as it lies. */
import { byteString, writeByteString } from '../../runtime/bytes.ts';
import { mapText } from './characters.ts';
import { codePointAt, encodedLength, writeCodePoint } from './code-points.ts';
import { TextRoutine } from './text-routine.ts';
import { TOP_BITS, WordView } from './word-view.ts';

/** No letter past the first two planes has a case. */
const CASED_POINTS = 0x20000;
/** Its lower case depends on whether it ends a word. */
const CAPITAL_SIGMA = 0x3a3;

/** A change of case, remembered for each code point that has been met. */
export class CaseTable {
  readonly change: (text: string) => string;
  private known: Int32Array | undefined;

  constructor(change: (text: string) => string) {
    this.change = change;
  }

  /** What a code point becomes, or -1 if that is several or depends on its neighbours. */
  of(point: number): number {
    if (point >= CASED_POINTS) return point;
    this.known ??= new Int32Array(CASED_POINTS);
    this.known[point] ||= this.find(point);
    return this.known[point];
  }

  private find(point: number): number {
    const [first, second] = this.change(String.fromCodePoint(point));
    const changed = first.codePointAt(0) as number;
    return second !== undefined || (point === CAPITAL_SIGMA && changed !== point) ? -1 : changed;
  }
}

const EACH_BYTE = 0x01010101;

const changeByte = (byte: number, firstLetter: number): number => byte ^ (+((byte - firstLetter) >>> 0 < 26) << 5);

export class AsciiCaseChanger extends TextRoutine {
  /** The first of the 26 letters that change. */
  protected readonly firstLetter: number;
  private readonly input = new WordView();
  private readonly output = new WordView();

  constructor(firstLetter: number) {
    super();
    this.firstLetter = firstLetter;
  }

  /** Gives whether the text is all ASCII. */
  run(bytes: Uint8Array, start: number, end: number): boolean {
    const { firstLetter } = this;
    const into = this.resize(end - start);
    const from = this.input.of(bytes);
    const to = this.output.of(into);
    // Added to seven bits, these carry into the eighth from the first letter on, and from past the last.
    const fromFirst = Math.imul(128 - firstLetter, EACH_BYTE);
    const pastLast = Math.imul(128 - firstLetter - 26, EACH_BYTE);
    let seen = 0;
    let at = start;
    for (; at + 4 <= end; at += 4) {
      const word = from.getInt32(at, true);
      const low = word & ~TOP_BITS;
      const letters = ((low + fromFirst) ^ (low + pastLast)) & ~word & TOP_BITS;
      to.setInt32(at - start, word ^ (letters >>> 2), true);
      seen |= word;
    }
    for (; at < end; at++) {
      into[at - start] = changeByte(bytes[at], firstLetter);
      seen |= bytes[at];
    }
    return (seen & TOP_BITS) === 0;
  }
}

export class CaseChanger extends AsciiCaseChanger {
  private readonly table: CaseTable;

  constructor(table: CaseTable, firstLetter: number) {
    super(firstLetter);
    this.table = table;
  }

  override run(bytes: Uint8Array, start: number, end: number): boolean {
    const isAscii = super.run(bytes, start, end);
    if (!isAscii) this.changeCharacters(bytes, start, end);
    return isAscii;
  }

  private changeCharacters(bytes: Uint8Array, start: number, end: number): void {
    const { table, firstLetter } = this;
    // At worst two bytes become three.
    const into = this.resize(end - start + ((end - start) >> 1));
    let size = 0;
    let at = start;
    while (at < end) {
      const byte = bytes[at];
      const point = byte < 0x80 ? -1 : codePointAt(bytes, at, end);
      if (point < 0) {
        into[size++] = changeByte(byte, firstLetter);
        at++;
        continue;
      }
      const changed = table.of(point);
      if (changed < 0) {
        this.changeAsWhole(byteString(bytes, start, end));
        return;
      }
      size = writeCodePoint(changed, into, size);
      at += encodedLength(point);
    }
    this.end = size;
  }

  private changeAsWhole(text: string): void {
    const changed = mapText(text, this.table.change);
    writeByteString(changed, this.resize(changed.length), 0);
  }
}

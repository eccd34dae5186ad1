/** Changing the case of UTF-8 text as it lies. */
import { byteString, writeByteString } from '../../runtime/bytes.ts';
import { copyChangingCase } from '../../runtime/kernels/letters.ts';
import { mapText } from './characters.ts';
import { asciiEnd, codePointAt, encodedLength, writeCodePoint } from './code-points.ts';
import { TextRoutine } from './text-routine.ts';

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

export class CaseChanger extends TextRoutine {
  private readonly table: CaseTable;
  /** The first of the ASCII letters that change. */
  private readonly firstLetter: number;

  constructor(table: CaseTable, firstLetter: number) {
    super();
    this.table = table;
    this.firstLetter = firstLetter;
  }

  run(bytes: Uint8Array, start: number, end: number): void {
    const { table, firstLetter } = this;
    let at = asciiEnd(bytes, start, end);
    // At worst two bytes become three.
    const into = this.resize(end - start + ((end - at) >> 1));
    copyChangingCase(bytes, start, at, into, firstLetter);
    let size = at - start;
    while (at < end) {
      const byte = bytes[at];
      const point = byte < 0x80 ? -1 : codePointAt(bytes, at, end);
      if (point < 0) {
        into[size++] = (byte - firstLetter) >>> 0 < 26 ? byte ^ 32 : byte;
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

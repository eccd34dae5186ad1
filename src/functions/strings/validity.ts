/** Whether text is well-formed, and making it so. */
import { bytesOf, decodeUtf8 } from '../../runtime/bytes.ts';
import { sequenceLength } from '../../runtime/kernels/utf8.ts';
import { STRING, UINT8 } from '../../runtime/types/data-type.ts';
import { isAscii } from './characters.ts';
import { wellFormedEnd } from './code-points.ts';
import { TextRoutine } from './text-routine.ts';
import { byRoutine, TRUTH_RANGE, unary } from './unary.ts';
import { asciiEnd, WordView } from './word-view.ts';

const REPLACEMENT_CHARACTER = Uint8Array.of(0xef, 0xbf, 0xbd);

/** The text of a byte string, if it is well-formed. */
export function decodeStrictly(text: string): string | undefined {
  if (isAscii(text)) return text;
  return wellFormedEnd(bytesOf(text), 0, text.length) === text.length ? decodeUtf8(text) : undefined;
}

class Utf8Check {
  private readonly view = new WordView();

  run(bytes: Uint8Array, start: number, end: number): number {
    return +(wellFormedEnd(bytes, asciiEnd(this.view.of(bytes), start, end), end) === end);
  }
}

class AsciiCheck {
  private readonly view = new WordView();

  run(bytes: Uint8Array, start: number, end: number): number {
    return +(asciiEnd(this.view.of(bytes), start, end) === end);
  }
}

class Utf8Repair extends TextRoutine {
  private readonly view = new WordView();

  run(bytes: Uint8Array, start: number, end: number): void {
    let bad = wellFormedEnd(bytes, asciiEnd(this.view.of(bytes), start, end), end);
    if (bad === end) {
      this.give(bytes, start, end);
      return;
    }
    this.resize(0);
    let from = start;
    while (bad < end) {
      this.append(bytes, from, bad);
      if (bad > from || from === start) this.append(REPLACEMENT_CHARACTER, 0, REPLACEMENT_CHARACTER.length);
      // As in ClickHouse, a sequence that the end cuts short takes all that is left with it.
      from = bad + sequenceLength(bytes[bad]) > end ? end : bad + 1;
      bad = wellFormedEnd(bytes, from, end);
    }
    this.append(bytes, from, end);
  }
}

export const VALIDITY_FUNCTIONS = [
  unary(
    {
      name: 'isValidUTF8',
      description: 'Whether a string is well-formed UTF-8.',
      example: ["SELECT isValidUTF8('café'), isValidUTF8('caf\\xE9')", '1\t0'],
      fixedString: 'taken',
    },
    byRoutine(UINT8, () => new Utf8Check(), TRUTH_RANGE),
  ),
  unary(
    {
      name: 'isValidASCII',
      aliases: ['isASCII'],
      description: 'Whether every byte of a string is below 128.',
      example: ["SELECT isValidASCII('cafe'), isValidASCII('café')", '1\t0'],
      fixedString: 'taken',
    },
    byRoutine(UINT8, () => new AsciiCheck(), TRUTH_RANGE),
  ),
  unary(
    {
      name: 'toValidUTF8',
      description: 'A string with each run of malformed UTF-8 replaced by one U+FFFD.',
      example: ["SELECT toValidUTF8('mill\\xFF\\xFErace')", 'mill\ufffdrace'],
      fixedString: 'illegal column',
    },
    byRoutine(STRING, () => new Utf8Repair()),
  ),
];

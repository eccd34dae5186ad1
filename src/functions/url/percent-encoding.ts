import { Scratch } from '../../runtime/kernels/scratch.ts';
import type { ScalarFunction } from '../definition.ts';
import type { Routine } from '../routine.ts';
import { urlFunction } from './routines.ts';
import { DOT, isDigit, isLetter, Url } from './url.ts';

const PERCENT = 0x25;
const PLUS = 0x2b;
const SPACE = 0x20;
const HEX_DIGITS = '0123456789ABCDEF';

/** Negative for what is not a digit. */
export function hexValue(byte: number): number {
  if (isDigit(byte)) return byte - 0x30;
  return (byte | 32) >= 0x61 && (byte | 32) <= 0x66 ? (byte | 32) - 0x57 : -1;
}

abstract class Coder implements Routine {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  protected readonly room = new Scratch();
  /** Whether a plus stands for a space. */
  protected readonly isForm: boolean;

  constructor(isForm: boolean) {
    this.isForm = isForm;
  }

  abstract run(bytes: Uint8Array, start: number, end: number): void;
}

class Decoder extends Coder {
  private readonly url = new Url();

  run(bytes: Uint8Array, start: number, end: number): void {
    const plus = this.isForm ? PLUS : PERCENT;
    if (this.url.open(bytes, start, end).find(start, PERCENT, plus) === end) {
      this.bytes = bytes;
      this.start = start;
      this.end = end;
      return;
    }
    const into = this.room.reserve(end - start);
    let size = 0;
    for (let at = start; at < end; at++) {
      let byte = bytes[at];
      if (byte === PERCENT) {
        // A malformed escape is kept, with the two bytes that follow its sign.
        const value = at + 2 < end ? (hexValue(bytes[at + 1]) << 4) | hexValue(bytes[at + 2]) : -1;
        if (value >= 0) {
          byte = value;
          at += 2;
        } else {
          const last = Math.min(at + 2, end - 1);
          while (at < last) into[size++] = bytes[at++];
          byte = bytes[at];
        }
      } else if (byte === plus) byte = SPACE;
      into[size++] = byte;
    }
    this.bytes = into;
    this.start = 0;
    this.end = size;
  }
}

const isUnreserved = (byte: number): boolean =>
  isLetter(byte) || isDigit(byte) || byte === DOT || byte === 0x2d || byte === 0x5f || byte === 0x7e;

class Encoder extends Coder {
  run(bytes: Uint8Array, start: number, end: number): void {
    const into = this.room.reserve((end - start) * 3);
    let size = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (isUnreserved(byte)) into[size++] = byte;
      else if (byte === SPACE && this.isForm) into[size++] = PLUS;
      else {
        into[size++] = PERCENT;
        into[size++] = HEX_DIGITS.charCodeAt(byte >> 4);
        into[size++] = HEX_DIGITS.charCodeAt(byte & 15);
      }
    }
    this.bytes = into;
    this.end = size;
  }
}

export const PERCENT_FUNCTIONS: readonly ScalarFunction[] = [false, true].flatMap((isForm) => {
  const noun = isForm ? 'URLFormComponent' : 'URLComponent';
  const remark = isForm ? ' A `+` stands for a space.' : '';
  const [plain, encoded] = ['mill race/2', `mill${isForm ? '+' : '%20'}race%2F2`];
  const encoding = `A string with \`%XX\` for each byte but letters, digits and \`-._~\`.${remark}`;
  const decoding = `A string with each \`%XX\` turned into its byte.${remark}`;
  return [
    urlFunction(`encode${noun}`, encoding, [plain, encoded], () => new Encoder(isForm)),
    urlFunction(`decode${noun}`, decoding, [encoded, plain], () => new Decoder(isForm)),
  ];
});

import { hexDigit } from '../../runtime/text/read-address.ts';
import type { ScalarFunction } from '../definition.ts';
import { UrlRoutine, urlFunction } from './routines.ts';
import { DOT, isDigit, isLetter } from './url.ts';

const PERCENT = 0x25;
const PLUS = 0x2b;
const SPACE = 0x20;
const HEX_DIGITS = '0123456789ABCDEF';

abstract class Coder extends UrlRoutine {
  /** Whether a plus stands for a space. */
  protected readonly isForm: boolean;

  constructor(isForm: boolean) {
    super();
    this.isForm = isForm;
  }
}

class Decoder extends Coder {
  run(bytes: Uint8Array, start: number, end: number): void {
    const url = this.url.open(bytes, start, end);
    const plus = this.isForm ? PLUS : PERCENT;
    let at = url.find(start, PERCENT, plus);
    if (at === end) {
      this.give(bytes, start, end);
      return;
    }
    const into = this.viewOfRoom(end - start);
    let size = 0;
    /** What lies between here and `at` is kept as it is. */
    let kept = start;
    while (at < end) {
      const isPlus = bytes[at] === PLUS;
      const next = at + (isPlus ? 1 : 3);
      if (next > end) break;
      // A malformed escape is kept, with the two bytes that follow its sign.
      const byte = isPlus ? SPACE : (hexDigit(bytes[at + 1]) << 4) | hexDigit(bytes[at + 2]);
      if (byte >= 0) {
        size = url.copy(kept, at, into, size);
        into.setUint8(size++, byte);
        kept = next;
      }
      at = url.has(next, PERCENT) ? next : url.find(next, PERCENT, plus);
    }
    this.end = url.copy(kept, end, into, size);
  }
}

const isUnreserved = (byte: number): boolean =>
  isLetter(byte) || isDigit(byte) || byte === DOT || byte === 0x2d || byte === 0x5f || byte === 0x7e;

class Encoder extends Coder {
  run(bytes: Uint8Array, start: number, end: number): void {
    const into = this.resize((end - start) * 3);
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

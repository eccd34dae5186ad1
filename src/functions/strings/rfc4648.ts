/** Base32 and Base64: the encodings of RFC 4648, where a digit stands for a fixed number of bits. */
import { byteString, bytesOf, decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import type { ScalarFunction } from '../definition.ts';
import { routineBinding } from '../routine.ts';
import { TextRoutine } from './text-routine.ts';
import { byRoutine, unary } from './unary.ts';

interface Encoding {
  readonly name: string;
  readonly title: string;
  readonly bits: 5 | 6;
  readonly digits: string;
  /** Other spellings of the digits that a decoder takes. */
  readonly otherDigits?: string;
  /** Whether padding is written, and required. */
  readonly padded: boolean;
  /** Whether a decoder skips white space, and ignores the bits that are left over. */
  readonly lenient: boolean;
  readonly aliases?: readonly [encode: string, decode: string];
  /** The encoding of SAMPLE. */
  readonly sample: string;
}

const SAMPLE = 'mill?>?';
const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const ALPHANUMERIC = `${LETTERS}abcdefghijklmnopqrstuvwxyz0123456789`;
const PAD = 61;

const BASE32: Encoding = {
  name: 'base32',
  title: 'Base32',
  bits: 5,
  digits: `${LETTERS}234567`,
  otherDigits: 'abcdefghijklmnopqrstuvwxyz',
  padded: true,
  lenient: false,
  sample: 'NVUWY3B7HY7Q====',
};

const BASE64: Encoding = {
  name: 'base64',
  title: 'Base64',
  bits: 6,
  digits: `${ALPHANUMERIC}+/`,
  padded: true,
  lenient: true,
  aliases: ['TO_BASE64', 'FROM_BASE64'],
  sample: 'bWlsbD8+Pw==',
};

const BASE64_URL: Encoding = {
  name: 'base64URL',
  title: 'the unpadded Base64 that is safe in URLs',
  bits: 6,
  digits: `${ALPHANUMERIC}-_`,
  otherDigits: `${ALPHANUMERIC}+/`,
  padded: false,
  lenient: true,
  sample: 'bWlsbD8-Pw',
};

/** How many pads fill up the last group of digits. */
const padsAfter = (digits: number, bits: number): number => -digits & (bits === 6 ? 3 : 7);

class Encoder extends TextRoutine {
  private readonly encoding: Encoding;
  private readonly digits: Uint8Array;

  constructor(encoding: Encoding) {
    super();
    this.encoding = encoding;
    this.digits = bytesOf(encoding.digits);
  }

  run(bytes: Uint8Array, start: number, end: number): void {
    const { digits } = this;
    const { bits, padded } = this.encoding;
    const count = Math.ceil(((end - start) * 8) / bits) | 0;
    const into = this.resize(padded ? count + padsAfter(count, bits) : count);
    let at = start;
    let size = 0;
    // Three bytes are exactly four digits of six bits, so no bits are held over.
    for (; bits === 6 && at + 3 <= end; at += 3, size += 4) {
      const group = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
      into[size] = digits[group >> 18];
      into[size + 1] = digits[(group >> 12) & 63];
      into[size + 2] = digits[(group >> 6) & 63];
      into[size + 3] = digits[group & 63];
    }
    for (let held = 0, heldBits = 0; size < count; size++) {
      if (heldBits < bits) {
        held = (held << 8) | (at < end ? bytes[at++] : 0);
        heldBits += 8;
      }
      heldBits -= bits;
      into[size] = digits[(held >> heldBits) & (digits.length - 1)];
    }
    while (size < this.end) into[size++] = PAD;
  }
}

export function cannotDecode(text: string, title: string): never {
  return fail('INCORRECT_DATA', `Cannot decode '${decodeUtf8(text.slice(0, 100))}' as ${title}`);
}

const INVALID = -1;
const SKIPPED = -2;

class Decoder extends TextRoutine {
  private readonly encoding: Encoding;
  private readonly throws: boolean;
  private readonly values = new Int8Array(256).fill(INVALID);

  constructor(encoding: Encoding, throws: boolean) {
    super();
    this.encoding = encoding;
    this.throws = throws;
    for (const digits of [encoding.digits, encoding.otherDigits ?? '']) {
      for (const [value, digit] of bytesOf(digits).entries()) this.values[digit] = value;
    }
    if (encoding.lenient) for (const space of bytesOf(' \t\n\f\r')) this.values[space] = SKIPPED;
  }

  run(bytes: Uint8Array, start: number, end: number): void {
    if (this.decode(bytes, start, end)) return;
    if (this.throws) cannotDecode(byteString(bytes, start, end), this.encoding.title);
    this.end = 0;
  }

  private decode(bytes: Uint8Array, start: number, end: number): boolean {
    const { values } = this;
    const { bits, padded, lenient } = this.encoding;
    const into = this.resize(end - start);
    let at = start;
    let size = 0;
    // Four digits of six bits are exactly three bytes. Anything else makes the group negative, and ends this loop.
    for (; bits === 6 && at + 4 <= end; at += 4, size += 3) {
      const high = (values[bytes[at]] << 18) | (values[bytes[at + 1]] << 12);
      const group = high | (values[bytes[at + 2]] << 6) | values[bytes[at + 3]];
      if (group < 0) break;
      into[size] = group >> 16;
      into[size + 1] = group >> 8;
      into[size + 2] = group;
    }
    let digits = at - start;
    let held = 0;
    let heldBits = 0;
    let pads = 0;
    for (; at < end; at++) {
      const value = values[bytes[at]];
      if (value < 0 || pads > 0) {
        if (bytes[at] === PAD) pads++;
        else if (value !== SKIPPED) return false;
        continue;
      }
      digits++;
      held = (held << bits) | value;
      heldBits += bits;
      if (heldBits < 8) continue;
      heldBits -= 8;
      into[size++] = held >> heldBits;
    }
    this.end = size;
    if (heldBits >= bits || (!lenient && (held & ((1 << heldBits) - 1)) !== 0)) return false;
    return padded ? pads === padsAfter(digits, bits) : pads <= padsAfter(digits, bits);
  }
}

function functionsOf(encoding: Encoding): ScalarFunction[] {
  const { name, title, aliases, sample } = encoding;
  const tryName = `tryB${name.slice(1)}Decode`;
  return [
    unary(
      {
        name: `${name}Encode`,
        aliases: aliases?.slice(0, 1),
        description: `A string's bytes in ${title}.`,
        example: [`SELECT ${name}Encode('${SAMPLE}')`, sample],
        fixedString: 'taken',
      },
      byRoutine(STRING, () => new Encoder(encoding)),
    ),
    unary(
      {
        name: `${name}Decode`,
        aliases: aliases?.slice(1),
        description: `The bytes that text in ${title} stands for. Fails on any other text.`,
        example: [`SELECT ${name}Decode('${sample}')`, SAMPLE],
        fixedString: 'taken',
      },
      (args) => ({ ...routineBinding(STRING, args, { create: () => new Decoder(encoding, true) }), canThrow: true }),
    ),
    unary(
      {
        name: tryName,
        description: `Like \`${name}Decode\`, but gives an empty string in place of failing.`,
        example: [`SELECT ${tryName}('${sample}'), ${tryName}('*') = ''`, `${SAMPLE}\t1`],
        fixedString: 'taken',
      },
      byRoutine(STRING, () => new Decoder(encoding, false)),
    ),
  ];
}

export const RFC4648_FUNCTIONS = [BASE32, BASE64, BASE64_URL].flatMap(functionsOf);

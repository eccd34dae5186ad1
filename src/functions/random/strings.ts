/** Random strings. They are for test data: the generator is not fit for secrets. */
import { byteString, bytesOf, encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { Scratch } from '../../runtime/kernels/scratch.ts';
import { type DataType, fixedStringType, STRING } from '../../runtime/types/data-type.ts';
import { constantInteger, expectConstant, expectKind } from '../arguments.ts';
import type { Argument, Documented, ScalarFunction, StrictBinding } from '../definition.ts';
import { type Routine, routineBinding } from '../routine.ts';
import { expectCount } from '../strings/arguments.ts';

const LONGEST = 2 ** 30;
const LONGEST_FIXED = 2 ** 24 - 1;

function checkedLength(length: number, most = LONGEST): number {
  if (length >= 0 && length <= most) return Math.floor(length);
  return fail('TOO_LARGE_STRING_SIZE', `A random string may have a length of 0 to ${most}, not ${length}`);
}

/** Bytes from `least` on, of `count` kinds. */
class RandomBytes implements Routine {
  readonly #scratch = new Scratch();
  readonly #least: number;
  readonly #count: number;
  bytes: Uint8Array = this.#scratch.bytes;
  readonly start = 0;
  end = 0;

  constructor(least: number, count: number) {
    this.#least = least;
    this.#count = count;
  }

  /** A 64-bit length comes as two words. */
  run(low: number, high?: number): void {
    const length = checkedLength(high === undefined ? low : high * 2 ** 32 + (low >>> 0));
    const bytes = this.#scratch.reserve(length);
    let fraction = 0;
    for (let i = 0; i < length; i++) {
      // A draw has 52 bits, which is ample for four bytes.
      const scaled = ((i & 3) === 0 ? Math.random() : fraction) * this.#count;
      bytes[i] = this.#least + (scaled | 0);
      fraction = scaled - (scaled | 0);
    }
    this.bytes = bytes;
    this.end = length;
  }
}

function bindBytes(type: DataType, args: readonly Argument[], least = 0, count = 256): StrictBinding {
  return { ...routineBinding(type, args, { create: () => new RandomBytes(least, count), takes: [0] }), canThrow: true };
}

function generator(about: Documented, bind: (args: readonly Argument[]) => StrictBinding): ScalarFunction {
  return {
    ...about,
    nondeterministic: true,
    exactType: true,
    bind(args, context) {
      if (args[0].type.kind !== 'Float') expectCount(context, args, 0);
      return bind(args);
    },
  };
}

/** From the planes that have characters, 0 to 3 and 14, without the surrogates. */
function randomCharacter(): string {
  const drawn = Math.floor(Math.random() * (0x50000 - 0x800));
  const code = drawn < 0xd800 ? drawn : drawn + 0x800;
  return String.fromCodePoint(code < 0x40000 ? code : code + 0xa0000);
}

/** At four bytes a character, this is what a JavaScript string can hold. */
const MOST_CHARACTERS = 2 ** 26;
const CHARACTERS_AT_ONCE = 4096;

function randomText(length: number | bigint): string {
  let text = '';
  for (let left = checkedLength(Number(length), MOST_CHARACTERS); left > 0; left -= CHARACTERS_AT_ONCE) {
    text += encodeUtf8(Array.from({ length: Math.min(left, CHARACTERS_AT_ONCE) }, randomCharacter).join(''));
  }
  return text;
}

const randomFixedString: ScalarFunction = {
  name: 'randomFixedString',
  description: 'A FixedString of a constant number of random bytes.',
  example: ['SELECT toTypeName(randomFixedString(6))', 'FixedString(6)'],
  arity: [1, 1],
  nondeterministic: true,
  exactType: true,
  bind(args, context) {
    expectCount(context, args, 0);
    const length = constantInteger(context, args, 0);
    if (length < 1 || length > LONGEST_FIXED) {
      fail('ARGUMENT_OUT_OF_BOUND', `A FixedString has 1 to ${LONGEST_FIXED} bytes, not ${length}`);
    }
    return bindBytes(fixedStringType(length), args);
  },
};

function flipBits(text: string, chance: number): string {
  const bytes = bytesOf(text);
  for (let bit = 0; bit < 8; bit++) {
    for (let i = 0; i < bytes.length; i++) if (Math.random() < chance) bytes[i] ^= 1 << bit;
  }
  return byteString(bytes);
}

const fuzzBits: ScalarFunction = {
  name: 'fuzzBits',
  description: 'A string in which each bit has been flipped with a constant probability.',
  example: ["SELECT length(fuzzBits('mill', 0.1))", '4'],
  arity: [2, 2],
  nondeterministic: true,
  exactType: true,
  bind(args, context) {
    const type = expectKind(context, args, 0, 'String', 'FixedString');
    expectKind(context, args, 1, 'Float');
    const chance = expectConstant(context, args, 1) as number;
    if (chance < 0 || chance > 1) fail('ARGUMENT_OUT_OF_BOUND', `A probability is from 0 to 1, not ${chance}`);
    return { type, run: flipBits };
  },
};

export const RANDOM_STRINGS: readonly ScalarFunction[] = [
  generator(
    {
      name: 'randomString',
      description: 'A string of some number of random bytes.',
      example: ['SELECT length(randomString(6))', '6'],
      arity: [1, 2],
    },
    (args) => bindBytes(STRING, args),
  ),
  generator(
    {
      name: 'randomPrintableASCII',
      description: 'A string of some number of random characters, from the space to the tilde.',
      example: ['SELECT length(randomPrintableASCII(6))', '6'],
      arity: [1, 2],
    },
    (args) => bindBytes(STRING, args, 0x20, 95),
  ),
  generator(
    {
      name: 'randomStringUTF8',
      description: 'A valid UTF-8 string of some number of random code points.',
      example: ['SELECT lengthUTF8(randomStringUTF8(6))', '6'],
      arity: [1, 1],
    },
    () => ({ type: STRING, canThrow: true, run: randomText }),
  ),
  randomFixedString,
  fuzzBits,
];

/** Sqids (sqids.org): short IDs for lists of numbers. The alphabet's first letter separates, and the rest are digits. */
import { arrayType, STRING, UINT64 } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import type { Integer } from '../strings/arguments.ts';
import { expectUnsigned } from './unsigned.ts';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';
const BASE = BigInt(LETTERS.length - 1);

function shuffled(alphabet: readonly string[]): string[] {
  const letters = [...alphabet];
  for (let i = 0, j = letters.length - 1; j > 0; i++, j--) {
    const other = (i * j + letters[i].charCodeAt(0) + letters[j].charCodeAt(0)) % letters.length;
    [letters[i], letters[other]] = [letters[other], letters[i]];
  }
  return letters;
}

let initial: readonly string[] | undefined;

function initialAlphabet(): readonly string[] {
  initial ??= shuffled([...LETTERS]);
  return initial;
}

/** The alphabet for the first number of an ID that starts with this letter. */
function alphabetAfter(prefix: string): string[] {
  const letters = initialAlphabet();
  const offset = letters.indexOf(prefix);
  return [...letters.slice(offset), ...letters.slice(0, offset)].reverse();
}

function encode(numbers: readonly bigint[]): string {
  const letters = initialAlphabet();
  const weight = (number: bigint) => letters[Number(number % BigInt(letters.length))].charCodeAt(0);
  let id = letters[numbers.reduce((sum, number, i) => sum + weight(number) + i, numbers.length) % letters.length];
  let alphabet = alphabetAfter(id);
  for (const [i, number] of numbers.entries()) {
    if (i > 0) {
      id += alphabet[0];
      alphabet = shuffled(alphabet);
    }
    let digits = '';
    for (let rest = number; rest > 0n || digits === ''; rest /= BASE)
      digits = alphabet[1 + Number(rest % BASE)] + digits;
    id += digits;
  }
  return id;
}

/** An empty number ends the list, which is how an ID is padded. Numbers wrap at 64 bits. */
function decode(id: string): bigint[] {
  if (!/^[\dA-Za-z]+$/.test(id)) return [];
  const numbers: bigint[] = [];
  let alphabet = alphabetAfter(id[0]);
  for (let at = 1; at < id.length && id[at] !== alphabet[0]; at++) {
    let number = 0n;
    for (; at < id.length && id[at] !== alphabet[0]; at++) {
      number = (number * BASE + BigInt(alphabet.indexOf(id[at]) - 1)) % 2n ** 64n;
    }
    numbers.push(number);
    alphabet = shuffled(alphabet);
  }
  return numbers;
}

export const SQID_FUNCTIONS: readonly ScalarFunction[] = [
  {
    name: 'sqidEncode',
    aliases: ['sqid'],
    description: 'A short ID of letters and digits that stands for some unsigned integers.',
    differs:
      'There is no list of blocked words, so an ID that spells one is kept. Either form decodes to the same numbers.',
    example: ['SELECT sqidEncode(7, 300)', 'zwcDg'],
    arity: [1, Infinity],
    bind(args, context) {
      expectUnsigned(context, args);
      return { type: STRING, run: (...numbers: Integer[]) => encode(numbers.map(BigInt)) };
    },
  },
  {
    name: 'sqidDecode',
    description: 'The numbers that a Sqid stands for; none if it is not one.',
    example: ["SELECT sqidDecode('mill')", '[7504]'],
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      return { type: arrayType(UINT64), run: decode };
    },
  },
];

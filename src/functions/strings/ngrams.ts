/** Every run of so many neighbouring bytes, characters or words. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { expectKind, expectText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { constantString, constantUnsigned } from './arguments.ts';
import { sequencesOf } from './characters.ts';
import { encodeCodePoint, isSurrogate, MAX_CODE_POINT } from './code-points.ts';
import { PIECES } from './split.ts';
import { checkStringSize } from './text-routine.ts';
import { BETWEEN_SPACES } from './words.ts';

export function windowsOf(units: readonly string[], size: number, separator: string): string[] {
  const text = units.join(separator);
  const windows: string[] = [];
  let [start, end, total] = [0, -separator.length, 0];
  for (const [i, unit] of units.entries()) {
    end += separator.length + unit.length;
    if (i + 1 < size) continue;
    windows.push(text.slice(start, end));
    total += end - start;
    start += units[i + 1 - size].length + separator.length;
  }
  checkStringSize(total);
  return windows;
}

const ngrams: ScalarFunction = {
  name: 'ngrams',
  description: 'Every run of so many characters in a UTF-8 string.',
  example: ["SELECT ngrams('café', 3)", "['caf','afé']"],
  arity: [2, 2],
  bind(args, context) {
    expectText(context, args, 0);
    const size = constantUnsigned(context, args, 1);
    if (size === 0) fail('BAD_ARGUMENTS', 'The length of an n-gram must be at least 1');
    return { type: PIECES, run: (text: string) => windowsOf(sequencesOf(text), size, '') };
  },
};

interface Mode {
  readonly unitsOf: (text: string) => string[];
  readonly separator: string;
  /** The unit that an argument for padding stands for, if it is what `padding` says. */
  readonly padOf: (given: string) => string | undefined;
  readonly padding: string;
}

const numberOf = (given: string): number => (/^(\d+|0x[\da-f]+)$/i.test(given) ? Number(given) : Infinity);

const MODES = new Map<string, Mode>(
  Object.entries({
    byte: {
      unitsOf: (text) => text.split(''),
      separator: '',
      padOf: (given) => (numberOf(given) < 256 ? String.fromCharCode(numberOf(given)) : undefined),
      padding: 'the number of a byte',
    },
    codepoint: {
      unitsOf: sequencesOf,
      separator: '',
      padOf(given) {
        const point = numberOf(given);
        return point <= MAX_CODE_POINT && !isSurrogate(point) ? encodeCodePoint(point) : undefined;
      },
      padding: 'the number of a character',
    },
    token: {
      unitsOf: (text) => text.match(BETWEEN_SPACES) ?? [],
      separator: ' ',
      padOf: (given) => (given.match(BETWEEN_SPACES)?.[0] === given ? given : undefined),
      padding: 'a word without white space',
    },
  } satisfies Record<string, Mode>),
);

const MAX_BAYES_SIZE = 1024;

const naiveBayesNgrams: ScalarFunction = {
  name: 'naiveBayesNgrams',
  description: "The n-grams of a string by 'byte', 'codepoint' or 'token', with optional padding for each end.",
  example: ["SELECT naiveBayesNgrams('old mill', 2, 'token', '^', '$')", "['^ old','old mill','mill $']"],
  arity: [3, 5],
  bind(args, context) {
    expectKind(context, args, 0, 'String');
    const size = constantUnsigned(context, args, 1);
    if (size < 1 || size > MAX_BAYES_SIZE) {
      fail('BAD_ARGUMENTS', `The length of an n-gram must be from 1 to ${MAX_BAYES_SIZE}, not ${size}`);
    }
    const { unitsOf, separator, padOf, padding } =
      MODES.get(constantString(context, args, 2)) ??
      fail('BAD_ARGUMENTS', `The mode of ${context.name} must be 'byte', 'codepoint' or 'token'`);
    const [before, after] = [3, 4].map((index): string[] => {
      const given = args.length > index ? constantString(context, args, index) : '';
      if (given === '') return [];
      const pad = padOf(given) ?? fail('BAD_ARGUMENTS', `The padding must be ${padding}, not '${decodeUtf8(given)}'`);
      checkStringSize(2 * size * pad.length);
      return Array(size - 1).fill(pad);
    });
    return { type: PIECES, run: (text: string) => windowsOf(before.concat(unitsOf(text), after), size, separator) };
  },
};

export const NGRAM_FUNCTIONS = [ngrams, naiveBayesNgrams];

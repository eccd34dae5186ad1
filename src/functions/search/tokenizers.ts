/** The ways to cut a text into tokens, by the names that a text index knows them by. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { quotedReader } from '../../runtime/text/read.ts';
import { arrayType, STRING, UINT64 } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { CHARACTERS, sequencesOf } from '../strings/characters.ts';
import { windowsOf } from '../strings/ngrams.ts';
import { gramCutter } from '../strings/sparse-grams.ts';

export interface Tokenizer {
  readonly name: string;
  cut(text: string): string[];
}

const WORD = /[\dA-Za-z\x80-\xff]+/g;

export const BY_NON_ALPHA: Tokenizer = { name: 'splitByNonAlpha', cut: (text) => text.match(WORD) ?? [] };

/** A run of letters, digits and underscores, or any other byte beyond ASCII with those that it announces. */
const RUN_OR_CHARACTER = /\w+|[\xc0-\xdf].?|[\xe0-\xef].{0,2}|[\xf0-\xf7].{0,3}|[\x80-\xff]/gs;
/** What joins two runs, with the byte on each side. */
const JOINT = /^(?:[A-Za-z][:.'][A-Za-z]|\d[.']\d)$/;

function asciiWordsAndCharacters(text: string): string[] {
  const tokens: string[] = [];
  let runEnd = -2;
  for (const { 0: piece, index } of text.matchAll(RUN_OR_CHARACTER)) {
    if (index === runEnd + 1 && JOINT.test(text.slice(runEnd - 1, index + 1))) {
      tokens[tokens.length - 1] += text[runEnd] + piece;
    } else tokens.push(piece);
    if (piece < '\x80') runEnd = index + piece.length;
  }
  return tokens.filter((token) => /[^_]/.test(token));
}

/** Where several separators begin, the first in the list counts. */
function betweenSeparators(text: string, separators: readonly string[]): string[] {
  const tokens: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length; ) {
    const separator = separators.find((one) => text.startsWith(one, at));
    if (separator && at > start) tokens.push(text.slice(start, at));
    at += separator?.length ?? 1;
    if (separator) start = at;
  }
  if (start < text.length) tokens.push(text.slice(start));
  return tokens;
}

const badParameter = (name: string, rule: string): never => fail('BAD_ARGUMENTS', `Tokenizer ${name} takes ${rule}`);
const isLength = (value: Value): boolean => (typeof value === 'number' || typeof value === 'bigint') && value >= 1;

const MIN_SPARSE_LENGTH = 3;
const MAX_SPARSE_LENGTH = 100;

interface Kind {
  readonly names: readonly string[];
  readonly maxParameters: number;
  create(parameters: readonly Value[]): Tokenizer['cut'];
}

const KINDS: readonly Kind[] = [
  { names: [BY_NON_ALPHA.name, 'tokenbf_v1'], maxParameters: 0, create: () => BY_NON_ALPHA.cut },
  { names: ['asciiCJK', 'unicodeWord'], maxParameters: 0, create: () => asciiWordsAndCharacters },
  { names: ['array'], maxParameters: 0, create: () => (text) => (text === '' ? [] : [text]) },
  {
    names: ['splitByString'],
    maxParameters: 1,
    create([separators = [' ']]) {
      if (
        !Array.isArray(separators) ||
        separators.length === 0 ||
        !separators.every((one) => typeof one === 'string' && one !== '')
      )
        return badParameter('splitByString', 'an array of separators, and none may be empty');
      return (text) => betweenSeparators(text, separators);
    },
  },
  {
    names: ['ngrams', 'ngrambf_v1'],
    maxParameters: 1,
    create([size = 3]) {
      return isLength(size)
        ? (text) => windowsOf(sequencesOf(text), Number(size), '')
        : badParameter('ngrams', 'a length of at least 1');
    },
  },
  {
    names: ['sparseGrams', 'sparse_grams'],
    maxParameters: 3,
    create(parameters) {
      const [min = MIN_SPARSE_LENGTH, max = MAX_SPARSE_LENGTH, cutoff = min] = parameters.map(Number);
      const isOrdered = MIN_SPARSE_LENGTH <= min && min <= cutoff && cutoff <= max && max <= MAX_SPARSE_LENGTH;
      if (!parameters.every(isLength) || !isOrdered)
        badParameter(
          'sparseGrams',
          `lengths from ${MIN_SPARSE_LENGTH} to ${MAX_SPARSE_LENGTH}: least, greatest, and a cutoff between`,
        );
      return gramCutter(CHARACTERS, { window: min - 1, least: cutoff, most: max }) as Tokenizer['cut'];
    },
  },
];

/** What lies between a tokenizer's brackets: numbers, or one array of strings. */
function parametersIn(text: string): readonly Value[] | undefined {
  const element = text.trimStart().startsWith('[') ? arrayType(STRING) : UINT64;
  return quotedReader(arrayType(element), 'UTC')(`[${text}]`) as Value[] | undefined;
}

/** From `name(parameters)`, or from a name and its parameters apart. */
export function tokenizerOf(text: string, given: readonly Value[] = []): Tokenizer {
  const [, name, written] = /^(\w+)\s*(?:\((.*)\))?$/s.exec(text.trim()) ?? [];
  const kind = KINDS.find(({ names }) => names.includes(name));
  const parameters = written === undefined ? given : parametersIn(written);
  if (!kind || !parameters) return fail('BAD_ARGUMENTS', `Unknown tokenizer '${decodeUtf8(text)}'`);
  const most = written === undefined ? kind.maxParameters : 0;
  if (given.length > most) fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `Too many arguments follow the tokenizer ${name}`);
  if (parameters.length > kind.maxParameters) badParameter(name, `at most ${kind.maxParameters} parameters`);
  return { name: kind.names[0], cut: kind.create(parameters) };
}

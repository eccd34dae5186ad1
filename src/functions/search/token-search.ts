/** Whether a text has some tokens. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { isText, nullable, UINT8, withoutNull } from '../../runtime/types/data-type.ts';
import { expectConstant, expectKind, expectText, illegalArgument } from '../arguments.ts';
import type { ScalarFunction, StrictBinding } from '../definition.ts';
import { type RoutineUse, routineBinding } from '../routine.ts';
import { constantString, refuseFixedString } from '../strings/arguments.ts';
import { TRUTH_RANGE } from '../strings/unary.ts';
import { expectStrings } from './arguments.ts';
import { Phrase, PhraseSearch } from './phrase.ts';
import { BY_NON_ALPHA, type Tokenizer } from './tokenizers.ts';
import { tokenizerArgument } from './tokens.ts';

/** Each phrase takes a pass over the text. Past this many, cutting the text once is quicker. */
const MAX_PHRASES = 32;

const isToken = (text: string): boolean => BY_NON_ALPHA.cut(text)[0] === text;

function searching(phrases: readonly (readonly string[])[], needsAll: boolean, ignoreCase = false): RoutineUse {
  const create = () =>
    new PhraseSearch(
      phrases.map((tokens) => new Phrase(tokens, ignoreCase)),
      needsAll,
    );
  return { create, takes: [0], range: TRUTH_RANGE };
}

function hasToken(ignoreCase: boolean, orNull: boolean): ScalarFunction {
  const name = `hasToken${ignoreCase ? 'CaseInsensitive' : ''}${orNull ? 'OrNull' : ''}`;
  const remarks = `${ignoreCase ? ', ignoring ASCII case' : ''}${orNull ? '; NULL if the word has a separator' : ''}`;
  return {
    name,
    anyCase: ignoreCase,
    description: `Whether a word occurs with no letter or digit on either side${remarks}.`,
    example: [`SELECT ${name}('Mill race, millrace', 'mill')`, String(+ignoreCase)],
    arity: [2, 2],
    bind(args, context): StrictBinding {
      refuseFixedString(context, args[0]);
      expectKind(context, args, 0, 'String');
      const token = constantString(context, args, 1);
      const type = orNull ? nullable(UINT8) : UINT8;
      if (token === '' || isToken(token)) {
        return routineBinding(type, args, searching(token === '' ? [] : [[token]], false, ignoreCase));
      }
      if (orNull) return { type, run: () => null };
      return fail('BAD_ARGUMENTS', `'${decodeUtf8(token)}' is not one token: it has a space or another separator`);
    },
  };
}

/** Of sparse grams, only those count that lie in no other. */
function needleTokens({ name, cut }: Tokenizer, needle: string): string[] {
  const tokens = cut(needle);
  if (name !== 'sparseGrams') return tokens;
  // Whether a stretch is a gram depends on nothing outside it, so cutting a gram finds all that lie in it.
  const inner = new Set(tokens.flatMap((token) => cut(token).filter((part) => part !== token)));
  return tokens.filter((token) => !inner.has(token));
}

function hasTokens(needsAll: boolean): ScalarFunction {
  const name = needsAll ? 'hasAllTokens' : 'hasAnyTokens';
  return {
    name,
    aliases: [name.slice(0, -1)],
    description: `Whether a text, or an array of them, has ${needsAll ? 'all' : 'any'} of the tokens in a string or array. May take a tokenizer.`,
    example: [`SELECT ${name}('upper mill race', 'race weir')`, String(+!needsAll)],
    arity: [2, 3],
    bind(args, context) {
      const { type } = args[0];
      if (!isText(type.kind === 'Array' ? withoutNull(type.element) : type) && type.name !== 'Array(Nothing)')
        illegalArgument(context, args, 0, 'a string or an array of them');
      if (expectKind(context, args, 1, 'String', 'Array').kind === 'Array') expectStrings(context, args, 1);
      const needles = expectConstant(context, args, 1) as string | string[];
      const tokenizer = tokenizerArgument(context, args, 2);
      const wanted = new Set(typeof needles === 'string' ? needleTokens(tokenizer, needles) : needles);
      const fitsPhrases =
        tokenizer.name === BY_NON_ALPHA.name && wanted.size <= MAX_PHRASES && [...wanted].every(isToken);
      const phrases = Array.from(wanted, (token) => [token]);
      return {
        type: UINT8,
        routine: isText(type) && fitsPhrases ? searching(phrases, needsAll) : undefined,
        run(input: string | (string | null)[]) {
          const present = [input].flat().flatMap((text) => tokenizer.cut(text ?? ''));
          const found = new Set(present.filter((token) => wanted.has(token)));
          return Number(found.size > 0 && (!needsAll || found.size === wanted.size));
        },
      };
    },
  };
}

function hasRun(tokens: readonly string[], run: readonly string[]): boolean {
  return run.length > 0 && tokens.some((_, start) => run.every((token, i) => tokens[start + i] === token));
}

const hasPhrase: ScalarFunction = {
  name: 'hasPhrase',
  aliases: ['matchPhrase'],
  description: 'Whether a text has the tokens of a phrase, one right after another. May take a tokenizer.',
  example: ["SELECT hasPhrase('the upper mill-race', 'mill race')", '1'],
  arity: [2, 3],
  bind(args, context) {
    expectText(context, args, 0);
    const { name: tokenizer, cut } = tokenizerArgument(context, args, 2);
    const phrase = cut(constantString(context, args, 1));
    if (tokenizer === 'array' || tokenizer === 'sparseGrams')
      fail('BAD_ARGUMENTS', `Function hasPhrase cannot take the tokenizer ${tokenizer}`);
    return {
      type: UINT8,
      routine: tokenizer === BY_NON_ALPHA.name && phrase.length > 0 ? searching([phrase], true) : undefined,
      run: (text: string) => Number(hasRun(cut(text), phrase)),
    };
  },
};

export const TOKEN_SEARCH_FUNCTIONS = [
  ...[false, true].flatMap((ignoreCase) => [hasToken(ignoreCase, false), hasToken(ignoreCase, true)]),
  hasTokens(false),
  hasTokens(true),
  hasPhrase,
];

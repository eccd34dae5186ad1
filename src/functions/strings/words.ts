/** Cutting a string into words, and turning their order. */
import { STRING } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { Documented, ScalarFunction } from '../definition.ts';
import { constantString } from './arguments.ts';
import { PIECES, pieceLimit, piecesOf, type Splitter } from './split.ts';

export const BETWEEN_SPACES = /[^ \t-\r]+/g;

function words(documented: Omit<Documented, 'arity'>, word: RegExp): ScalarFunction {
  const splitter: Splitter = (text, take) => {
    word.lastIndex = 0;
    for (let found = word.exec(text); found && take(found.index, word.lastIndex); ) found = word.exec(text);
  };
  return {
    ...documented,
    arity: [1, 2],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      const limit = pieceLimit(context, args, 1);
      return { type: PIECES, run: (text: string) => piecesOf(text, splitter, limit) };
    },
  };
}

const reverseBySeparator: ScalarFunction = {
  name: 'reverseBySeparator',
  description: 'A string with the pieces between its separators, by default dots, from last to first.',
  example: ["SELECT reverseBySeparator('17/05/2024', '/')", '2024/05/17'],
  arity: [1, 2],
  bind(args, context) {
    expectKind(context, args, 0, 'String');
    const separator = args.length > 1 ? constantString(context, args, 1) : '.';
    return { type: STRING, run: (text: string) => text.split(separator).reverse().join(separator) };
  },
};

export const WORD_FUNCTIONS = [
  words(
    {
      name: 'alphaTokens',
      aliases: ['splitByAlpha'],
      description: 'The runs of ASCII letters in a string; at most so many, if a second argument says.',
      example: ["SELECT alphaTokens('mill2race, weir')", "['mill','race','weir']"],
    },
    /[a-zA-Z]+/g,
  ),
  words(
    {
      name: 'splitByNonAlpha',
      description: 'Like `alphaTokens`, for the runs between ASCII white space and punctuation.',
      example: ["SELECT splitByNonAlpha('mill2race, weir')", "['mill2race','weir']"],
    },
    /[^\t-\r -/:-@[-`{-~]+/g,
  ),
  words(
    {
      name: 'splitByWhitespace',
      description: 'Like `alphaTokens`, for the runs between ASCII white space.',
      example: ["SELECT splitByWhitespace('mill2race,  weir')", "['mill2race,','weir']"],
    },
    BETWEEN_SPACES,
  ),
  reverseBySeparator,
];

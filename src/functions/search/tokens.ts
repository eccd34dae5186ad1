/** The tokens of a text, and of a LIKE pattern. */
import { fail } from '../../runtime/errors.ts';
import { arrayType, STRING } from '../../runtime/types/data-type.ts';
import { expectConstant, expectText } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { constantString } from '../strings/arguments.ts';
import { BY_NON_ALPHA, type Tokenizer, tokenizerOf } from './tokenizers.ts';

/** The tokenizer that the argument at `index` names, with any later ones as its parameters. */
export function tokenizerArgument(context: BindContext, args: readonly Argument[], index: number): Tokenizer {
  if (index >= args.length) return BY_NON_ALPHA;
  const parameters = args.slice(index + 1).map((_, i) => expectConstant(context, args, index + 1 + i));
  return tokenizerOf(constantString(context, args, index), parameters);
}

const tokens: ScalarFunction = {
  name: 'tokens',
  description:
    'The tokens of a text by `splitByNonAlpha`, or else by `splitByString`, `asciiCJK`, `ngrams`, `sparseGrams` or `array`, with its parameters.',
  example: ["SELECT tokens('upper mill-race, 2')", "['upper','mill','race','2']"],
  arity: [1, 5],
  bind(args, context) {
    expectText(context, args, 0);
    const { cut } = tokenizerArgument(context, args, 1);
    return { type: arrayType(STRING), run: (text: string) => cut(text) };
  },
};

/** The texts between a pattern's wildcards, without their escapes. */
function literalsOf(pattern: string): string[] {
  const literals = [''];
  for (let i = 0; i < pattern.length; i++) {
    if (pattern[i] === '%' || pattern[i] === '_') literals.push('');
    else literals[literals.length - 1] += pattern.charAt(pattern[i] === '\\' ? ++i : i);
  }
  return literals;
}

/** A word that touches a wildcard may be only part of one. */
function wholeWords({ name, cut }: Tokenizer, literals: readonly string[]): string[] {
  const isOpen = name === BY_NON_ALPHA.name ? () => true : (token: string) => token < '\x80';
  return literals.flatMap((literal, i) => {
    const words = cut(literal);
    const [first, last] = [words[0], words[words.length - 1]];
    if (words.length === 0) return words;
    const from = i > 0 && isOpen(first) && literal.startsWith(first) ? 1 : 0;
    const dropsLast = i < literals.length - 1 && isOpen(last) && literal.endsWith(last);
    return words.slice(from, dropsLast ? -1 : undefined);
  });
}

const tokensForLikePattern: ScalarFunction = {
  name: 'tokensForLikePattern',
  description: 'Like `tokens`, but those that any text must have which fits a LIKE pattern.',
  differs: 'Does not repeat the n-gram that follows an escaped backslash.',
  example: ["SELECT tokensForLikePattern('%per mill race%')", "['mill']"],
  arity: [1, 5],
  bind(args, context) {
    expectText(context, args, 0);
    const tokenizer = tokenizerArgument(context, args, 1);
    const { name, cut } = tokenizer;
    if (name === 'array' || name === 'splitByString')
      fail('BAD_ARGUMENTS', `Tokenizer ${name} cannot take a LIKE pattern`);
    return {
      type: arrayType(STRING),
      run(pattern: string) {
        if (name === 'sparseGrams') return cut(pattern).filter((gram) => !/[%_\\]/.test(gram));
        const literals = literalsOf(pattern);
        return name === 'ngrams' ? literals.flatMap((literal) => cut(literal)) : wholeWords(tokenizer, literals);
      },
    };
  },
};

export const TOKEN_FUNCTIONS = [tokens, tokensForLikePattern];

/** Finding pairs such as `mill:upper` in loose text, as of a log. */
import { fail } from '../../runtime/errors.ts';
import { unescapeString } from '../../runtime/text/unquote.ts';
import { mapType, STRING } from '../../runtime/types/data-type.ts';
import { constantText, expectText } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';

interface Marks {
  readonly between: string;
  readonly separators: string;
  readonly quote: string;
  readonly escapes: boolean;
}

function pairsIn(text: string, { between, separators, quote, escapes }: Marks): string[][] {
  const pairs: string[][] = [];
  let at = 0;
  /** Moves to the first of some characters, or to the end, and gives what it passed. */
  const until = (stops: string): string => {
    const start = at;
    while (at < text.length && !stops.includes(text[at])) at += escapes && text[at] === '\\' ? 2 : 1;
    return escapes ? unescapeString(text.slice(start, at)) : text.slice(start, at);
  };
  /** Undefined if its quote is never closed. */
  const word = (stops: string): string | undefined => {
    if (text[at] !== quote) return until(stops);
    at++;
    const contents = until(quote);
    return at++ < text.length ? contents : undefined;
  };
  while (at < text.length) {
    if ((separators + between).includes(text[at])) {
      at++;
      continue;
    }
    const key = word(separators + between + quote);
    if (text[at] !== between || !key) continue;
    at++;
    const value = word(separators);
    if (value !== undefined) pairs.push([key, value]);
  }
  return pairs;
}

const DEFAULT_MARKS = [':', ' ,;', '"'];

function extracting(escapes: boolean): ScalarFunction {
  const name = `extractKeyValuePairs${escapes ? 'WithEscaping' : ''}`;
  return {
    name,
    aliases: escapes ? [] : ['str_to_map', 'mapFromString'],
    description: `A map of the pairs in a text${escapes ? ', with backslash escapes' : ''}. May take the mark within a pair, those between pairs, and the quote.`,
    differs: 'A quote inside a key starts a new key, and there is no argument to choose otherwise.',
    example: [`SELECT ${name}('mill=upper, grain="fine rye"', '=')`, "{'mill':'upper','grain':'fine rye'}"],
    arity: [1, 4],
    bind(args, context) {
      expectText(context, args, 0);
      const [between, separators, quote] = DEFAULT_MARKS.map(
        (mark, i) => (i + 1 < args.length && constantText(context, args, i + 1)) || mark,
      );
      if (
        between.length > 1 ||
        quote.length > 1 ||
        between === quote ||
        separators.includes(between) ||
        separators.includes(quote)
      )
        fail('BAD_ARGUMENTS', `The marks of ${name} must differ, and only those between pairs can be several`);
      return {
        type: mapType(STRING, STRING),
        run: (text: string) => pairsIn(text, { between, separators, quote, escapes }),
      };
    },
  };
}

export const KEY_VALUE_FUNCTIONS = [extracting(false), extracting(true)];

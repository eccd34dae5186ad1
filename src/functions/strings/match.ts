/** Testing and extracting with regular expressions. */
import { compileRegex } from '../../runtime/regex/engines.ts';
import type { Match, Regex } from '../../runtime/regex/regex.ts';
import { arrayType, STRING, UINT8 } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { constantString, enumAsName, preparing } from './arguments.ts';

/** Successive matches. As in ClickHouse, an empty one ends the search. */
export function* nonEmptyMatches(regex: Regex, text: string, from = 0): Generator<Match> {
  const search = regex.searchIn(text);
  for (let found = search(from); found?.[0]; found = search(found.index + found[0].length)) yield found;
}

const match: ScalarFunction = {
  name: 'match',
  aliases: ['REGEXP_MATCHES'],
  description: "Whether a regular expression in RE2's syntax matches anywhere in a string. The operator `REGEXP`.",
  example: ["SELECT match('route 66', '[0-9]+')", '1'],
  arity: [2, 2],
  bind(args, context) {
    expectKind(context, args, 0, 'String', 'FixedString', 'Enum');
    expectKind(context, args, 1, 'String');
    const regexFor = preparing(args[1], compileRegex);
    return {
      type: UINT8,
      convert: enumAsName(args),
      canThrow: args[1].constant === undefined,
      run: (text: string, pattern: string) => Number(regexFor(pattern).test(text)),
    };
  },
};

/** The pattern, and which group is extracted: the first, or with none the whole match. */
function extraction(args: readonly Argument[], context: BindContext): [Regex, number] {
  expectKind(context, args, 0, 'String');
  const regex = compileRegex(constantString(context, args, 1));
  return [regex, Math.min(regex.groupCount, 1)];
}

const extract: ScalarFunction = {
  name: 'extract',
  description: "The first match of a regular expression, or its first group if it has one; `''` if nothing matches.",
  example: ["SELECT extract('id=42&x=7', 'x=([0-9]+)')", '7'],
  arity: [2, 2],
  bind(args, context) {
    const [regex, group] = extraction(args, context);
    return { type: STRING, run: (text: string) => regex.searchIn(text)(0)?.[group] ?? '' };
  },
};

const extractAll: ScalarFunction = {
  name: 'extractAll',
  description: 'Every match of a regular expression, or the first group of each if it has one.',
  example: ["SELECT extractAll('id=42&x=7', '[0-9]+')", "['42','7']"],
  arity: [2, 2],
  bind(args, context) {
    const [regex, group] = extraction(args, context);
    return {
      type: arrayType(STRING),
      run: (text: string) => Array.from(nonEmptyMatches(regex, text), (found) => found[group] ?? ''),
    };
  },
};

export const MATCH_FUNCTIONS = [match, extract, extractAll];

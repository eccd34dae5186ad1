/** Matching many regular expressions, exactly or within an edit distance. */
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { cachedByPattern } from '../../runtime/regex/cache.ts';
import { compileRegex } from '../../runtime/regex/engines.ts';
import { parsePattern } from '../../runtime/regex/syntax.ts';
import { arrayType, type DataType, UINT8, UINT64 } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { constantInteger, expectKind, illegalArgument } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { expectStrings, preparingEach } from './arguments.ts';
import { FuzzyAutomaton } from './fuzzy-automaton.ts';

/** Where a pattern's first match in a text ends, or -1. */
type Matcher = (text: string) => number;

function exactMatcher(pattern: string): Matcher {
  const regex = compileRegex(pattern, 'BAD_ARGUMENTS');
  // These functions follow PCRE, whose `$` also matches before a final line break.
  const hasDollar = pattern.includes('$');
  return (text) => {
    let found = regex.searchIn(text)(0);
    if (!found && hasDollar && text.endsWith('\n')) found = regex.searchIn(text.slice(0, -1))(0);
    return found ? found.index + found[0].length : -1;
  };
}

function fuzzyMatcher(pattern: string, distance: number): Matcher {
  // Read as ordinary text, a byte string has a character for each byte.
  const parsed = parsePattern(pattern);
  const subject = `The pattern '${decodeUtf8(pattern)}'`;
  if (!parsed) {
    compileRegex(encodeUtf8(pattern), 'BAD_ARGUMENTS');
    return fail('NOT_IMPLEMENTED', `${subject} has syntax that a fuzzy match does not support`);
  }
  const automaton = new FuzzyAutomaton(parsed.pattern, distance);
  if (distance > 0 && automaton.hasWordBoundary)
    fail('BAD_ARGUMENTS', `${subject} has a word boundary, which a fuzzy match cannot take`);
  if (distance > 0 && automaton.earliestEnd('') === 0)
    fail('BAD_ARGUMENTS', `${subject} is too short: ${distance} edits can leave nothing of it`);
  return (text) => automaton.earliestEnd(text);
}

/** The numbers of the patterns that match, in the order in which their matches end. */
function matchingNumbers(text: string, matchers: readonly Matcher[]): bigint[] {
  return matchers
    .map((matcher, index) => ({ index, end: matcher(text) }))
    .filter(({ end }) => end >= 0)
    .sort((a, b) => a.end - b.end)
    .map(({ index }) => BigInt(index + 1));
}

interface Question {
  readonly name: string;
  readonly type: DataType;
  readonly description: string;
  readonly sample: string;
  answer(text: string, matchers: readonly Matcher[]): Value;
}

const QUESTIONS: readonly Question[] = [
  {
    name: 'Any',
    type: UINT8,
    description: 'Whether any of an array of regular expressions matches',
    sample: '1',
    answer: (text, matchers) => Number(matchers.some((matcher) => matcher(text) >= 0)),
  },
  {
    name: 'AnyIndex',
    type: UINT64,
    description: 'The number, or else 0, of some regular expression in an array that matches',
    sample: '2',
    answer: (text, matchers) => matchingNumbers(text, matchers)[0] ?? 0n,
  },
  {
    name: 'AllIndices',
    type: arrayType(UINT64),
    description: 'The numbers, in any order, of the regular expressions in an array that match',
    sample: '[2]',
    answer: matchingNumbers,
  },
];

/** The patterns come last. */
function bindMatch(question: Question, args: readonly Argument[], context: BindContext, compile: typeof exactMatcher) {
  const last = args.length - 1;
  expectKind(context, args, 0, 'String');
  expectStrings(context, args, last);
  const matchersOf = preparingEach(args[last], cachedByPattern(compile));
  return {
    type: question.type,
    canThrow: args[last].constant === undefined,
    run: (...values: Value[]) => question.answer(values[0] as string, matchersOf(values[last] as string[])),
  };
}

function multiMatch(question: Question): ScalarFunction {
  const name = `multiMatch${question.name}`;
  return {
    name,
    description: `${question.description}.`,
    differs: "Takes RE2's syntax in place of Hyperscan's, and refuses no pattern as too costly.",
    example: [`SELECT ${name}('route 66', ['^lane', '[0-9]+'])`, question.sample],
    arity: [2, 2],
    bind: (args, context) => bindMatch(question, args, context, exactMatcher),
  };
}

function multiFuzzyMatch(question: Question): ScalarFunction {
  const name = `multiFuzzyMatch${question.name}`;
  return {
    name,
    description: `${question.description} after at most so many edits of single bytes.`,
    differs: 'Refuses Unicode classes, named groups, flags inside a pattern, and patterns of over 1,000 bytes.',
    example: [`SELECT ${name}('a milrace', 1, ['sluice', 'millr[a-z]ce'])`, question.sample],
    arity: [3, 3],
    bind(args, context) {
      if (expectKind(context, args, 1, 'Int').signed) illegalArgument(context, args, 1, 'an unsigned integer');
      const distance = constantInteger(context, args, 1);
      return bindMatch(question, args, context, (pattern) => fuzzyMatcher(pattern, distance));
    },
  };
}

export const MULTI_MATCH_FUNCTIONS = [...QUESTIONS.map(multiMatch), ...QUESTIONS.map(multiFuzzyMatch)];

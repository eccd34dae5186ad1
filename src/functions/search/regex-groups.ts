/** Counting, locating and taking apart the matches of a regular expression. */
import { fail } from '../../runtime/errors.ts';
import { compileRegex } from '../../runtime/regex/engines.ts';
import type { Match, Regex } from '../../runtime/regex/regex.ts';
import { arrayType, type DataType, STRING, UINT64 } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { constantText, expectKind, expectText } from '../arguments.ts';
import type { BindContext, Documented, ScalarFunction } from '../definition.ts';
import { constantString, type Integer } from '../strings/arguments.ts';
import { nonEmptyMatches } from '../strings/match.ts';

/** Successive matches, of which none is looked for at the very end. An empty one moves the search on by a byte. */
function* allMatches(regex: Regex, text: string): Generator<Match> {
  const search = regex.searchIn(text);
  for (let from = 0; from < text.length; ) {
    const found = search(from);
    if (!found) return;
    yield found;
    from = found[0] ? found.index + found[0].length : Math.max(from, found.index) + 1;
  }
}

function countMatches(ignoreCase: boolean): ScalarFunction {
  const name = ignoreCase ? 'countMatchesCaseInsensitive' : 'countMatches';
  return {
    name,
    description: `How many matches a regular expression has that are not empty${ignoreCase ? ', ignoring case' : ''}.`,
    example: [`SELECT ${name}('ab AB 12 c', '[a-z]+')`, ignoreCase ? '3' : '2'],
    arity: [2, 2],
    bind(args, context) {
      expectText(context, args, 0);
      const regex = compileRegex((ignoreCase ? '(?i)' : '') + constantString(context, args, 1));
      const matches = context.settings.count_matches_stop_at_empty_match ? nonEmptyMatches : allMatches;
      return {
        type: UINT64,
        run(text: string) {
          let count = 0;
          for (const found of matches(regex, text)) if (found[0]) count++;
          return BigInt(count);
        },
      };
    },
  };
}

const groupsOf = ({ groupCount }: Regex, found: Match): string[] =>
  Array.from({ length: groupCount }, (_, i) => found[i + 1] ?? '');

function groupExtraction(
  about: Omit<Documented, 'arity'>,
  type: DataType,
  extract: (regex: Regex, text: string, context: BindContext) => Value,
  canThrow = false,
): ScalarFunction {
  return {
    ...about,
    arity: [2, 2],
    bind(args, context) {
      expectText(context, args, 0);
      const regex = compileRegex(constantText(context, args, 1));
      if (regex.groupCount === 0) fail('BAD_ARGUMENTS', `The regular expression of ${about.name} must have a group`);
      return { type, canThrow, run: (text: string) => extract(regex, text, context) };
    },
  };
}

const PAIRS = "'a=1 b=2', '([a-z])=([0-9])'";

const extractGroups = groupExtraction(
  {
    name: 'extractGroups',
    description: "The groups of a regular expression's first match; empty if nothing matches.",
    example: [`SELECT extractGroups(${PAIRS})`, "['a','1']"],
  },
  arrayType(STRING),
  (regex, text) => {
    const found = regex.searchIn(text)(0);
    return found ? groupsOf(regex, found) : [];
  },
);

const extractAllGroupsVertical = groupExtraction(
  {
    name: 'extractAllGroupsVertical',
    aliases: ['extractAllGroups'],
    description: 'For each match of a regular expression, an array of its groups.',
    example: [`SELECT extractAllGroupsVertical(${PAIRS})`, "[['a','1'],['b','2']]"],
  },
  arrayType(arrayType(STRING)),
  (regex, text) => Array.from(allMatches(regex, text), (found) => groupsOf(regex, found)),
);

const extractAllGroupsHorizontal = groupExtraction(
  {
    name: 'extractAllGroupsHorizontal',
    description: 'For each group of a regular expression, an array of what it holds in each match.',
    example: [`SELECT extractAllGroupsHorizontal(${PAIRS})`, "[['a','b'],['1','2']]"],
  },
  arrayType(arrayType(STRING)),
  (regex, text, { settings: { regexp_max_matches_per_row: limit } }) => {
    const matches: Match[] = [];
    for (const found of allMatches(regex, text)) {
      if (matches.push(found) > limit)
        fail('TOO_LARGE_ARRAY_SIZE', `A row has more than ${limit} matches: see regexp_max_matches_per_row`);
    }
    return Array.from({ length: regex.groupCount }, (_, i) => matches.map((found) => found[i + 1] ?? ''));
  },
  true,
);

function checkedGroup({ groupCount }: Regex, group: Integer): number {
  if (group >= 0 && group <= groupCount) return Number(group);
  return fail('INDEX_OF_POSITIONAL_ARGUMENT_IS_OUT_OF_RANGE', `The regular expression has no group ${group}`);
}

const regexpExtract: ScalarFunction = {
  name: 'regexpExtract',
  aliases: ['REGEXP_EXTRACT', 'REGEXP_SUBSTR'],
  description: "Like `extract`, but may take the group's number. Group 0 is the whole match.",
  example: [`SELECT regexpExtract(${PAIRS}, 2)`, '1'],
  arity: [2, 3],
  bind(args, context) {
    expectKind(context, args, 0, 'String');
    const regex = compileRegex(constantString(context, args, 1));
    if (args.length > 2) expectKind(context, args, 2, 'Int');
    const given = args[2]?.constant as Integer | undefined;
    return {
      type: STRING,
      canThrow: args.length > 2 && (given === undefined || given < 0 || given > regex.groupCount),
      run(text: string, _: string, wanted: Integer = Math.min(regex.groupCount, 1)) {
        const group = checkedGroup(regex, wanted);
        return regex.searchIn(text)(0)?.[group] ?? '';
      },
    };
  },
};

/** PostgreSQL's flags in RE2's syntax. Of `i` and `c`, the later counts. */
function flagsPrefix(flags: string): string {
  if (/[^icmns]/.test(flags)) fail('BAD_ARGUMENTS', 'The flags of regexpPosition are i, c, m, n and s');
  const ignoresCase = flags.lastIndexOf('i') > flags.lastIndexOf('c');
  return `(?${ignoresCase ? 'i' : ''}${/[mn]/.test(flags) ? 'm' : ''}${flags.includes('s') ? 's' : '-s'})`;
}

/** As in ClickHouse, an empty match ends the search. */
function nthMatch(regex: Regex, text: string, from: number, nth: number): Match | undefined {
  let seen = 0;
  for (const found of nonEmptyMatches(regex, text, from)) if (++seen === nth) return found;
  return undefined;
}

const regexpPosition: ScalarFunction = {
  name: 'regexpPosition',
  aliases: ['regexpInstr', 'regexp_instr'],
  description:
    'Where a match begins, in bytes from 1, or 0. May take a start, which match, 1 for its end, flags, and a group.',
  example: [`SELECT regexpPosition(${PAIRS}, 1, 2, 0, 'i', 2)`, '7'],
  arity: [2, 7],
  bind(args, context) {
    expectKind(context, args, 0, 'String');
    for (const index of [2, 3, 4, 6]) if (index < args.length) expectKind(context, args, index, 'Int');
    const pattern = constantString(context, args, 1);
    const regex = compileRegex(flagsPrefix(args.length > 5 ? constantString(context, args, 5) : '') + pattern);
    function run(text: string, _: string, ...rest: Integer[]): bigint {
      const [start = 1, nth = 1, side = 0] = rest.slice(0, 3).map(Number);
      if (start < 1 || nth < 1) fail('BAD_ARGUMENTS', 'The start and the match of regexpPosition are counted from 1');
      if (side !== 0 && side !== 1) fail('BAD_ARGUMENTS', 'The fifth argument of regexpPosition is 0 or 1');
      const group = checkedGroup(regex, rest[4] ?? 0);
      if (pattern === '') return start + nth - 2 <= text.length ? BigInt(start + nth - 1) : 0n;
      const found = start <= text.length ? nthMatch(regex, text, start - 1, nth) : undefined;
      const part = found?.[group];
      if (!found || !part) return 0n;
      const at = group === 0 ? found.index : (regex.groupStart(text, found.index, group) as number);
      return BigInt(at + side * part.length + 1);
    }
    return { type: UINT64, canThrow: args.length > 2, run };
  },
};

export const REGEX_GROUP_FUNCTIONS = [
  countMatches(false),
  countMatches(true),
  extractGroups,
  extractAllGroupsVertical,
  extractAllGroupsHorizontal,
  regexpExtract,
  regexpPosition,
];

/** Cutting a string at its separators. */
import { fail } from '../../runtime/errors.ts';
import { compileRegex } from '../../runtime/regex/engines.ts';
import { arrayType, STRING } from '../../runtime/types/data-type.ts';
import { constantInteger, expectKind } from '../arguments.ts';
import type { BindContext, Documented, ScalarFunction } from '../definition.ts';
import { constantString, expectCount, type Integer } from './arguments.ts';
import { BYTES, UNITS, type Unit } from './characters.ts';
import { nonEmptyMatches } from './match.ts';

/** Gives the first `limit` pieces. */
type Splitter = (text: string, limit: number) => string[];

/** The most that String.prototype.split takes as a limit. */
const NO_LIMIT = 2 ** 32 - 1;

function checkSingle(separator: string, unit: Unit, { name }: BindContext): void {
  if (unit.count(separator) === 1) return;
  fail('BAD_ARGUMENTS', `The separator of ${name} must be exactly one ${unit === BYTES ? 'byte' : 'character'}`);
}

const byString =
  (separator: string): Splitter =>
  (text, limit) =>
    text.split(separator, limit);

function byRegex(pattern: string): Splitter {
  if (pattern === '') return byString('');
  const regex = compileRegex(pattern);
  return (text, limit) => {
    const pieces: string[] = [];
    let start = 0;
    for (const found of nonEmptyMatches(regex, text)) {
      if (pieces.push(text.slice(start, found.index)) === limit) return pieces;
      start = found.index + found[0].length;
    }
    pieces.push(text.slice(start));
    return pieces;
  };
}

function split(
  documented: Omit<Documented, 'arity'>,
  splitterOf: (separator: string, context: BindContext) => Splitter,
): ScalarFunction {
  return {
    ...documented,
    arity: [2, 3],
    bind(args, context) {
      expectKind(context, args, 1, 'String');
      const splitter = splitterOf(constantString(context, args, 0), context);
      const most = args.length > 2 ? constantInteger(context, args, 2) : 0;
      const limit = most > 0 ? Math.min(most, NO_LIMIT) : NO_LIMIT;
      return { type: arrayType(STRING), run: (_: string, text: string) => splitter(text, limit) };
    },
  };
}

const splitByChar = split(
  {
    name: 'splitByChar',
    description: 'The pieces of a string between a separator of one byte; at most so many, if a third argument says.',
    example: ["SELECT splitByChar(',', 'a,b,,c')", "['a','b','','c']"],
  },
  (separator, context) => {
    checkSingle(separator, BYTES, context);
    return byString(separator);
  },
);

const splitByString = split(
  {
    name: 'splitByString',
    description: 'Like `splitByChar`, with a separator of any length. An empty one gives single bytes.',
    example: ["SELECT splitByString(', ', 'a, b, c', 2)", "['a','b']"],
  },
  byString,
);

const splitByRegexp = split(
  {
    name: 'splitByRegexp',
    description: 'Like `splitByString`, where the separators are the matches of a regular expression.',
    example: ["SELECT splitByRegexp('[0-9]+', 'a1b22c')", "['a','b','c']"],
  },
  byRegex,
);

function substringIndex(unit: Unit): ScalarFunction {
  const noun = unit === BYTES ? 'byte' : 'character';
  return {
    name: `substringIndex${unit.suffix}`,
    aliases: unit === BYTES ? ['SUBSTRING_INDEX'] : [],
    description: `What precedes the nth occurrence of a ${noun}; for a negative n, what follows the nth from the end.`,
    example: [`SELECT substringIndex${unit.suffix}('www.example.org', '.', -2)`, 'example.org'],
    arity: [3, 3],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      expectCount(context, args, 2);
      checkSingle(constantString(context, args, 1), unit, context);
      return {
        type: STRING,
        run(text: string, separator: string, count: Integer) {
          const pieces = text.split(separator);
          return (count < 0 ? pieces.slice(Number(count)) : pieces.slice(0, Number(count))).join(separator);
        },
      };
    },
  };
}

export const SPLIT_FUNCTIONS = [splitByChar, splitByString, splitByRegexp, ...UNITS.map(substringIndex)];

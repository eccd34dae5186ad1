import { js, not } from '../../fragments/code.ts';
import { asBytes, testOperand } from '../../fragments/forms.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { LikeMatcher, type LikePieces } from '../../runtime/kernels/like.ts';
import { Scratch } from '../../runtime/kernels/scratch.ts';
import { cachedByPattern } from '../../runtime/regex/cache.ts';
import { compileRegex, isUtf8 } from '../../runtime/regex/engines.ts';
import { UINT8 } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { constantString, enumAsName, preparing } from './arguments.ts';
import { isAscii } from './characters.ts';

const BACKSLASH = '\\';
const ANY_CHARACTER = Symbol('_');

/** What lies between two `%`: bytes, and `_`. */
type Segment = (string | typeof ANY_CHARACTER)[];

/** A backslash before anything but a wildcard or itself is an ordinary character; a chosen escape is not. */
function segmentsOf(pattern: string, escaper: string): Segment[] {
  const segments: Segment[] = [[]];
  for (let i = 0; i < pattern.length; i++) {
    const segment = segments[segments.length - 1];
    const [character, next] = [pattern[i], pattern[i + 1]];
    if (character !== escaper) {
      if (character === '%') segments.push([]);
      else segment.push(character === '_' ? ANY_CHARACTER : character);
    } else if (next === '%' || next === '_' || next === escaper) {
      segment.push(pattern[++i]);
    } else if (escaper === BACKSLASH && next !== undefined) {
      segment.push(character);
    } else {
      const problem = `'${escaper}' must be followed by '%', '_' or itself`;
      fail('CANNOT_PARSE_ESCAPE_SEQUENCE', `In the LIKE pattern '${decodeUtf8(pattern)}', ${problem}`);
    }
  }
  return segments;
}

function regexOf(segment: Segment): string {
  return segment.map((item) => (item === ANY_CHARACTER ? '.' : item.replace(/[\\^$.*+?()[\]{}|]/, '\\$&'))).join('');
}

/** Literal pieces where they are enough; a regular expression for `_`, and for the case of letters beyond ASCII. */
function planOf(pattern: string, escaper: string, ignoreCase: boolean): LikePieces | string {
  const all = segmentsOf(pattern, escaper);
  const segments = all.filter((segment) => segment.length > 0);
  const atStart = all.length === 1 || all[0].length > 0;
  const atEnd = all.length === 1 || all[all.length - 1].length > 0;
  if (segments.some((segment) => segment.includes(ANY_CHARACTER)) || (ignoreCase && !isAscii(pattern))) {
    return (ignoreCase ? '(?i)' : '') + (atStart ? '^' : '') + segments.map(regexOf).join('.*') + (atEnd ? '$' : '');
  }
  return { pieces: segments.map((segment) => segment.join('')), atStart, atEnd, ignoreCase, utf8: isUtf8(pattern) };
}

function testerOf(plan: LikePieces | string): (text: string) => boolean {
  if (typeof plan === 'string') return compileRegex(plan).test;
  const matcher = new LikeMatcher(plan);
  const room = new Scratch();
  return (text) => matcher.test(room.hold(text), 0, text.length);
}

function escaperOf(args: readonly Argument[], context: BindContext): string {
  const escaper = args.length > 2 ? constantString(context, args, 2) : BACKSLASH;
  return escaper.length === 1 && isAscii(escaper) ? escaper : fail('BAD_ARGUMENTS', 'ESCAPE takes one ASCII character');
}

function like(name: string, ignoreCase: boolean, wanted: boolean, description: string): ScalarFunction {
  return {
    name,
    description,
    example: [
      `SELECT ${name}('Millrace', 'mill%'), ${name}('mill', 'm_ll')`,
      `${+(ignoreCase === wanted)}\t${+wanted}`,
    ],
    arity: [2, 3],
    bind(args, context) {
      expectKind(context, args, 0, 'String', 'FixedString', 'Enum');
      expectKind(context, args, 1, 'String');
      const escaper = escaperOf(args, context);
      const planFor = (pattern: string) => planOf(pattern, escaper, ignoreCase);
      const compile = cachedByPattern((pattern) => testerOf(planFor(pattern)));
      const testerFor = preparing(args[1], compile);
      const { constant } = args[1];
      return {
        type: UINT8,
        convert: enumAsName(args),
        canThrow: constant === undefined,
        run: (text: string, pattern: string) => Number(testerFor(pattern)(text) === wanted),
        emit(g, [text]) {
          const plan = typeof constant === 'string' ? planFor(constant) : undefined;
          if (typeof plan !== 'object') return undefined;
          const matcher = g.keep('like', (bind) => js`new ${g.kernel('LikeMatcher')}(${bind(plan)})`);
          const { bytes, start, end } = asBytes(g, text);
          const test = js`${matcher}.test(${bytes}, ${start}, ${end})`;
          return testOperand(g, wanted ? test : not(test));
        },
      };
    },
  };
}

export const LIKE_FUNCTIONS = [
  like(
    'like',
    false,
    true,
    'Whether a string fits a pattern where `%` is any text and `_` one character. The operator `LIKE`.',
  ),
  like('notLike', false, false, 'The opposite of `like`. The operator `NOT LIKE`.'),
  like('ilike', true, true, 'Like `like`, ignoring case. The operator `ILIKE`.'),
  like('notILike', true, false, 'The opposite of `ilike`. The operator `NOT ILIKE`.'),
];

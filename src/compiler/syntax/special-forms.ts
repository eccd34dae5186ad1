/** Functions whose parentheses hold more than a list of expressions. */

import type { Expression } from './ast.ts';
import { parseArguments } from './calls.ts';
import { parseCast } from './casts.ts';
import type { Cursor } from './cursor.ts';
import { parseAliased, startsExpression, withBareAlias } from './expressions.ts';
import { intervalOf, type TimeUnit, timeUnit } from './intervals.ts';
import { call, integerLiteral, operatorCall, plainName, stringLiteral } from './nodes.ts';

/** Reads what lies between the parentheses. */
type Form = (cursor: Cursor, at: number) => Expression;

/** In these forms an argument's alias needs no AS. */
function parseArgument(cursor: Cursor): Expression {
  const argument = parseAliased(cursor);
  return cursor.is('FOR') || cursor.is('PLACING') || argument.alias ? argument : withBareAlias(cursor, argument);
}

const plainForm =
  (name: string): Form =>
  (cursor, at) =>
    call(name, parseArguments(cursor, parseArgument), at);

/** Each argument after the first follows a comma or its keyword, as in `SUBSTRING(s FROM 2 FOR 3)`. */
function keywordForm(name: string, keywords: readonly string[]): Form {
  return (cursor, at) => {
    const args = cursor.is(')') ? [] : [parseArgument(cursor)];
    while (cursor.accept(',') || cursor.acceptOneOf(keywords.slice(args.length - 1, args.length))) {
      args.push(parseArgument(cursor));
    }
    return call(name, args, at);
  };
}

function parsePosition(cursor: Cursor, at: number): Expression {
  if (cursor.is(')')) return call('position', [], at);
  const first = parseArgument(cursor);
  if (cursor.accept('IN')) return call('position', [parseArgument(cursor), first], at);
  if (cursor.accept(',')) return call('position', [first, ...cursor.list(parseArgument)], at);
  if (first.kind !== 'call' || !first.operator || first.name !== 'in') return call('position', [first], at);
  const [needle, haystack] = first.args;
  return call('position', [{ ...haystack, alias: first.alias ?? haystack.alias }, needle], at);
}

const TRIM_SIDES = new Map(Object.entries({ BOTH: 'trimBoth', LEADING: 'trimLeft', TRAILING: 'trimRight' }));

function parseTrim(cursor: Cursor, at: number): Expression {
  const name = TRIM_SIDES.get(cursor.token.key);
  if (!name || !(startsExpression(cursor.peek()) || cursor.peek(2).key === '(')) {
    return call('trimBoth', parseArguments(cursor, parseArgument), at);
  }
  cursor.next();
  const characters = parseArgument(cursor);
  cursor.expect('FROM');
  const text = parseArgument(cursor);
  const isEmpty = characters.kind === 'literal' && characters.value.kind === 'string' && characters.value.value === '';
  return isEmpty ? text : call(name, [text, characters], at);
}

const DATE_PARTS = new Map(
  Object.entries({
    Day: 'toDayOfMonth',
    Week: 'toISOWeek',
    EPOCH: 'toUnixTimestamp',
    DOY: 'toDayOfYear',
    ISODOW: 'toDayOfWeek',
    ISOYEAR: 'toISOYear',
  }),
);
const YEARS_IN = new Map(Object.entries({ DECADE: 10, CENTURY: 100, MILLENNIUM: 1000 }));

function datePart(key: string, date: Expression, at: number): Expression | undefined {
  const unit = timeUnit(key);
  const name = DATE_PARTS.get(unit ?? key) ?? (unit && `to${unit}`);
  if (name) return call(name, [date], at);
  if (key === 'DOW') return call('toDayOfWeek', [date, integerLiteral(2, at)], at);
  const years = YEARS_IN.get(key);
  if (!years) return undefined;
  const year = call('toYear', [date], at);
  if (key === 'DECADE') return call('intDiv', [year, integerLiteral(years, at)], at);
  const one = integerLiteral(1, at);
  return call('plus', [call('intDiv', [call('minus', [year, one], at), integerLiteral(years, at)], at), one], at);
}

function parseExtract(cursor: Cursor, at: number): Expression {
  if (cursor.peek().key !== 'FROM') return call('extract', parseArguments(cursor, parseArgument), at);
  const part = cursor.next();
  cursor.next();
  return (
    datePart(part.key, parseArgument(cursor), at) ?? cursor.invalid('expected a part of a date, such as YEAR', part.at)
  );
}

function bareUnit([first]: readonly Expression[]): TimeUnit | undefined {
  return first && timeUnit(plainName(first)?.toUpperCase() ?? '');
}

/** `dateAdd(day, 1, d)` or `dateAdd(d, INTERVAL 1 DAY)` */
function dateShift(name: 'plus' | 'minus'): Form {
  return (cursor, at) => {
    const args = parseArguments(cursor, parseArgument);
    const unit = args.length === 3 && bareUnit(args);
    if (unit) return operatorCall(name, [args[2], intervalOf(unit, args[1], at)], at);
    return args.length === 2 ? operatorCall(name, args, at) : call(name, args, at);
  };
}

function parseDateDiff(cursor: Cursor, at: number): Expression {
  const args = parseArguments(cursor, parseArgument);
  const unit = args.length > 2 && bareUnit(args);
  return call('dateDiff', unit ? args.with(0, stringLiteral(unit.toLowerCase(), args[0].at)) : args, at);
}

function dateSpellings(verb: string, form: Form): [string, Form][] {
  return ['DATE', 'DATE_', 'TIMESTAMP', 'TIMESTAMP_'].map((prefix) => [prefix + verb, form]);
}

const FORMS = new Map<string, Form>([
  ['CAST', parseCast],
  ['EXISTS', plainForm('exists')],
  ['EXTRACT', parseExtract],
  ['POSITION', parsePosition],
  ['SUBSTRING', keywordForm('substring', ['FROM', 'FOR'])],
  ['OVERLAY', keywordForm('overlay', ['PLACING', 'FROM', 'FOR'])],
  ['OVERLAYUTF8', keywordForm('overlayUTF8', ['PLACING', 'FROM', 'FOR'])],
  ['TRIM', parseTrim],
  ['LTRIM', plainForm('trimLeft')],
  ['RTRIM', plainForm('trimRight')],
  ...dateSpellings('ADD', dateShift('plus')),
  ...dateSpellings('SUB', dateShift('minus')),
  ...dateSpellings('DIFF', parseDateDiff),
]);

/** Called at a name followed by a parenthesis; undefined for an ordinary function. */
export function parseSpecialForm(cursor: Cursor): Expression | undefined {
  const form = FORMS.get(cursor.token.key);
  if (!form) return undefined;
  const { at } = cursor.token;
  cursor.skip(2);
  cursor.descend();
  const expression = form(cursor, at);
  cursor.depth--;
  cursor.expect(')');
  return expression;
}

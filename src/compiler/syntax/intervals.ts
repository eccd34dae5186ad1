import { MillraceError } from '../../runtime/errors.ts';
import type { Expression } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseExpression, startsExpression } from './expressions.ts';
import { scanToken } from './lexer.ts';
import { call, integerLiteral, operatorCall } from './nodes.ts';
import { numberValue } from './numbers.ts';

const ABBREVIATIONS = {
  Nanosecond: ['NS'],
  Microsecond: [],
  Millisecond: ['MS'],
  Second: ['SS', 'S'],
  Minute: ['MI', 'N'],
  Hour: ['HH', 'H'],
  Day: ['DD', 'D'],
  Week: ['WK', 'WW'],
  Month: ['MM', 'M'],
  Quarter: ['QQ', 'Q'],
  Year: ['YYYY', 'YY'],
};

export type TimeUnit = keyof typeof ABBREVIATIONS;

const UNITS = new Map<string, TimeUnit>();
for (const unit of Object.keys(ABBREVIATIONS) as TimeUnit[]) {
  const key = unit.toUpperCase();
  for (const spelling of [key, `${key}S`, `SQL_TSI_${key}`, ...ABBREVIATIONS[unit]]) UNITS.set(spelling, unit);
}

/** The units that `INTERVAL '1 2:30' DAY TO MINUTE` may span. */
const SPANS: readonly (readonly TimeUnit[])[] = [
  ['Year', 'Month'],
  ['Day', 'Hour', 'Minute', 'Second'],
];

export const timeUnit = (key: string): TimeUnit | undefined => UNITS.get(key);

export function intervalOf(unit: TimeUnit, count: Expression, at: number): Expression {
  return call(`toInterval${unit}`, [count], at);
}

/** '1 day' or '1 day -2 hours'; undefined if the text is anything else. */
function spelledOut(text: string, at: number): Expression | undefined {
  const parts: Expression[] = [];
  for (let token = scanToken(text, 0); token.kind !== 'end'; ) {
    const count = token.key === '-' || token.key === '+' ? scanToken(text, token.end) : token;
    const value = count.kind === 'number' && numberValue(count, token.key === '-');
    const word = scanToken(text, count.end);
    const unit = timeUnit(word.key);
    if (!value || !unit) return undefined;
    parts.push(intervalOf(unit, { kind: 'literal', value, at }, at));
    token = scanToken(text, word.end);
  }
  return parts.length > 1 ? call('tuple', parts, at) : parts[0];
}

/** Called at the TO of `INTERVAL '1-2' YEAR TO MONTH`. */
function parseSpan(cursor: Cursor, text: string, from: TimeUnit, at: number): Expression {
  cursor.next();
  const to = timeUnit(cursor.next().key) ?? from;
  const span = SPANS.find((units) => units.includes(from) && units.includes(to)) ?? [];
  const units = span.slice(span.indexOf(from), span.indexOf(to) + 1);
  const counts = text.replace(/^[+-]/, '').split(/[-: ]/);
  if (units.length < 2 || counts.length !== units.length || !counts.every((count) => /^\d{1,15}$/.test(count))) {
    cursor.invalid(`this is not an interval from ${from.toUpperCase()} to ${to.toUpperCase()}`, at);
  }
  const parts = units.map((unit, i) => intervalOf(unit, integerLiteral(Number(counts[i]), at), at));
  return call('tuple', text.startsWith('-') ? parts.map((part) => operatorCall('negate', [part], at)) : parts, at);
}

function attemptCount(cursor: Cursor): Expression | undefined {
  try {
    return parseExpression(cursor);
  } catch (error) {
    if (error instanceof MillraceError && error.codeName === 'SYNTAX_ERROR') return undefined;
    throw error;
  }
}

/** Undefined where `interval` is a name. Only the unit tells `INTERVAL -1 DAY` from `interval - 1`, so this may back up. */
export function parseInterval(cursor: Cursor): Expression | undefined {
  const { index, depth, repeatedTokens } = cursor;
  const first = cursor.peek();
  if (!startsExpression(first) || cursor.plainIntervals.has(index)) return undefined;
  const { at } = cursor.next();
  const spelled = first.kind === 'string' && spelledOut(first.text, at);
  if (spelled) {
    cursor.next();
    return spelled;
  }
  const isCertain = first.kind === 'number' || first.kind === 'string';
  const count = isCertain ? parseExpression(cursor) : attemptCount(cursor);
  const unit = timeUnit(cursor.token.key);
  if (count && unit) {
    cursor.next();
    const isSpan = first.kind === 'string' && cursor.is('TO') && timeUnit(cursor.peek().key);
    return isSpan ? parseSpan(cursor, first.text, unit, at) : intervalOf(unit, count, at);
  }
  if (isCertain) cursor.unexpected('a unit of time, such as DAY', UNITS.keys());
  cursor.plainIntervals.add(index);
  cursor.skip(index - cursor.index);
  cursor.depth = depth;
  cursor.repeatedTokens = repeatedTokens;
  return undefined;
}

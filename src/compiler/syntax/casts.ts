import { encodeUtf8 } from '../../runtime/bytes.ts';
import type { Call, Expression } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseExpression, withBareAlias } from './expressions.ts';
import { call, stringLiteral } from './nodes.ts';
import { isName } from './token.ts';
import { parseType } from './types.ts';

const LITERAL_SYMBOLS = new Set(['[', ']', '(', ')', ',']);

export function castTo(value: Expression, type: string, at: number): Call {
  return call('CAST', [value, stringLiteral(encodeUtf8(type), at)], at);
}

/** The inside of `CAST(x AS T)` or `CAST(x, 'T')`. Each argument may have an alias. */
export function parseCast(cursor: Cursor, at: number): Call {
  let value = parseExpression(cursor);
  const isAlias = !cursor.is('AS') || (isName(cursor.peek()) && ['AS', ','].includes(cursor.peek(2).key));
  if (isAlias) value = withBareAlias(cursor, value);
  if (cursor.expectOneOf(['AS', ',']) === 'AS') return castTo(value, parseType(cursor), at);
  return call('CAST', [value, withBareAlias(cursor, parseExpression(cursor))], at);
}

/** Whether the last `count` tokens spell a number, or an array or tuple of numbers and strings. */
function spellsLiteral(cursor: Cursor, count: number): boolean {
  for (let back = -count; back < 0; back++) {
    const { kind, key } = cursor.peek(back);
    const opensItem = back === -count || ['[', '(', ','].includes(cursor.peek(back - 1).key);
    if (key === '-' && opensItem && cursor.peek(back + 1).kind === 'number') continue;
    if (key === '[' && !opensItem) return false;
    if (kind !== 'number' && !LITERAL_SYMBOLS.has(key) && !(kind === 'string' && count > 1)) return false;
  }
  return true;
}

/**
 * Before `::`, a literal is passed as its text, so that `0.1::Decimal(38, 30)` never goes through a float.
 * The operand was read from the last `count` tokens.
 */
export function castOperand(cursor: Cursor, operand: Expression, count: number): Expression {
  if (!spellsLiteral(cursor, count)) return operand;
  const { at } = cursor.peek(-count);
  return stringLiteral(encodeUtf8(cursor.sql.slice(at, cursor.peek(-1).end)), at);
}

import type { Setting } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseExpression } from './expressions.ts';
import { boolLiteral } from './nodes.ts';
import { parseIdentifier } from './operands.ts';
import { Precedence } from './operators.ts';
import { isName } from './token.ts';

export function parseSetting(cursor: Cursor): Setting {
  if (!isName(cursor.token)) cursor.unexpected("a setting's name");
  const { parts, at } = parseIdentifier(cursor);
  const name = parts.join('.');
  if (!cursor.accept('=')) return { name, value: boolLiteral(true, at), at };
  return cursor.accept('DEFAULT') ? { name, at } : { name, value: parseExpression(cursor, Precedence.negate), at };
}

export function parseSettingsClause(cursor: Cursor): Setting[] {
  return cursor.accept('SETTINGS') ? cursor.list(parseSetting) : [];
}

import { decodeUtf8 } from '../../runtime/bytes.ts';
import { formatFloat } from '../../runtime/text/float.ts';
import { quoteString } from '../../runtime/text/quote.ts';
import { BOOL, FLOAT64, intType, NULL_TYPE, STRING } from '../../runtime/types/data-type.ts';
import type { LiteralValue } from '../syntax/ast.ts';
import type { TypedValue } from './environment.ts';

const WIDTHS = [8, 16, 32] as const;

/** An integer has the narrowest type that holds it, unsigned if it can be. */
export function typedLiteral(literal: LiteralValue): TypedValue {
  switch (literal.kind) {
    case 'null':
      return { type: NULL_TYPE, value: null };
    case 'bool':
      return { type: BOOL, value: Number(literal.value) };
    case 'float':
      return { type: FLOAT64, value: literal.value };
    case 'string':
      return { type: STRING, value: literal.value };
    case 'integer': {
      const value = Number(literal.value);
      const bits = WIDTHS.find((width) => (value < 0 ? value >= -(2 ** (width - 1)) : value < 2 ** width));
      return { type: intType(bits ?? 64, value < 0), value: bits ? value : literal.value };
    }
  }
}

/** The literal as it appears in a column's name. */
export function literalName(literal: LiteralValue): string {
  if (literal.kind === 'null') return 'NULL';
  if (literal.kind === 'string') return decodeUtf8(quoteString(literal.value));
  if (literal.kind !== 'float') return String(literal.value);
  const text = formatFloat(literal.value, 64);
  return /^-?\d+$/.test(text) ? `${text}.` : text;
}

import type { LiteralValue } from './ast.ts';
import type { Token } from './token.ts';

const NAMED = new Map([
  ['INF', Number.POSITIVE_INFINITY],
  ['INFINITY', Number.POSITIVE_INFINITY],
  ['NAN', Number.NaN],
]);
const INTEGER = /^(\d+|0x[\da-f]+|0b[01]+)$/i;
const HEX_FLOAT = /^0x([\da-f]+)\.?([\da-f]*)(?:p(.+))?$/i;

export const isNumber = (token: Token): boolean => token.kind === 'number' || NAMED.has(token.key);

function floatOf(text: string): number {
  const hex = HEX_FLOAT.exec(text);
  if (!hex) return Number(text);
  const [, whole, fraction, exponent = '0'] = hex;
  const mantissa = Number(`0x${whole}${fraction}`);
  return mantissa === 0 ? 0 : mantissa * 2 ** (Number(exponent) - 4 * fraction.length);
}

/** The value of a token for which `isNumber` holds; undefined if no float is that large. */
export function numberValue(token: Token, negative: boolean): LiteralValue | undefined {
  const text = token.text.replaceAll('_', '');
  if (INTEGER.test(text)) {
    const value = negative ? -BigInt(text) : BigInt(text);
    if (value >= -(2n ** 63n) && value < 2n ** 64n) return { kind: 'integer', value };
  }
  const value = NAMED.get(token.key) ?? floatOf(text);
  if (token.kind === 'number' && !Number.isFinite(value)) return undefined;
  return { kind: 'float', value: negative ? -value : value };
}

/** Bit operations on strings, as numbers whose first byte is the highest. */
import { fail } from '../../runtime/errors.ts';
import { isText, sameType, UINT8 } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { Rule } from './composite.ts';

const mapBytes = (length: number, byteAt: (at: number) => number): string =>
  Array.from({ length }, (_, at) => String.fromCharCode(byteAt(at) & 0xff)).join('');

/** A String grows or shrinks by the bytes that it is shifted, and a FixedString keeps its length. */
function shifted(text: string, bits: number, isLeft: boolean, isFixed: boolean): string {
  if (bits < 0) fail('ARGUMENT_OUT_OF_BOUND', 'A string cannot be shifted by a negative number');
  if (bits >= text.length * 8) return isFixed ? '\0'.repeat(text.length) : '';
  const length = isFixed ? text.length : text.length + (isLeft ? Math.ceil(bits / 8) : -Math.floor(bits / 8));
  const first = (text.length - length) * 8 + (isLeft ? bits : -bits);
  return mapBytes(length, (at) => {
    const from = first + at * 8;
    return ((text.charCodeAt(from >> 3) << 8) | text.charCodeAt((from >> 3) + 1)) >> (8 - (from & 7));
  });
}

export const ON_BYTES: Rule = (types, apply, { name }) => {
  const [type, other = type] = types;
  if (!isText(type)) return undefined;
  if (name.startsWith('bitShift')) {
    const run = (text: Value, bits: Value) =>
      shifted(text as string, Number(bits), name.endsWith('Left'), type.kind === 'FixedString');
    return other.kind === 'Int' ? { type, run } : undefined;
  }
  if (type.kind !== 'FixedString' || !sameType(type, other)) return undefined;
  const { run } = apply(...types.map(() => UINT8));
  return {
    type,
    run: (...texts) =>
      mapBytes(type.length, (at) => run(...texts.map((text) => (text as string).charCodeAt(at))) as number),
  };
};

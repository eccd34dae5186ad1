/** The binary form of `numeric`: a count, a weight, a sign and a scale, then digits in base 10,000. */
import type { ByteWriter } from '../../storage/formats/output/byte-writer.ts';
import { type Fields, putBig } from '../wire/fields.ts';
import { refuse } from './messages.ts';

const NEGATIVE = 0x4000;
const SPECIAL = new Map([
  [0xc000, 'nan'],
  [0xd000, 'inf'],
  [0xf000, '-inf'],
]);
/** Of base 10,000, on either side of the point. No type holds more. */
const MOST_DIGITS = 80;

export function putNumeric(out: ByteWriter, text: string): void {
  const [whole, fraction = ''] = text.replace('-', '').split('.');
  const [before, after] = [Math.ceil(whole.length / 4), Math.ceil(fraction.length / 4)];
  const digits = (whole.padStart(before * 4, '0') + fraction.padEnd(after * 4, '0')).match(/.{4}/g)?.map(Number) ?? [];
  const first = Math.max(0, digits.findIndex(Boolean));
  const kept = digits.slice(first, digits.findLastIndex(Boolean) + 1);
  for (const word of [kept.length, before - 1 - first, text[0] === '-' ? NEGATIVE : 0, fraction.length, ...kept])
    putBig(out, 2, word);
}

export function takeNumeric(fields: Fields): string {
  const [count, weight, sign, scale] = [fields.big(2), fields.take(2).readInt16BE(), fields.big(2), fields.big(2)];
  const special = SPECIAL.get(sign);
  if (special) return special;
  if (Math.abs(weight) > MOST_DIGITS || scale > 4 * MOST_DIGITS) refuse('22003', 'A numeric is out of range');
  const digits = Array.from({ length: count }, () => fields.big(2));
  const run = (from: number, length: number) =>
    Array.from({ length }, (_, i) => String(digits[from + i] ?? 0).padStart(4, '0')).join('');
  const fraction = run(weight + 1, Math.ceil(scale / 4)).slice(0, scale);
  return `${sign === NEGATIVE ? '-' : ''}${BigInt(run(0, Math.max(weight + 1, 0)))}${fraction && `.${fraction}`}`;
}

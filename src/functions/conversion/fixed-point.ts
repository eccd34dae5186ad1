/** Numbers with a set number of digits after the point. A half is rounded away from zero. */
import { formatFloat } from '../../runtime/text/float.ts';

/** Of a whole number over a power of ten. */
export function scaledText(value: bigint, scale: number, digits: number): string {
  const dropped = 10n ** BigInt(Math.max(scale - digits, 0));
  const rounded =
    (((value < 0n ? -value : value) + dropped / 2n) / dropped) * 10n ** BigInt(Math.max(digits - scale, 0));
  const text = String(rounded).padStart(digits + 1, '0');
  return `${value < 0n ? '-' : ''}${text.slice(0, text.length - digits)}${digits > 0 ? `.${text.slice(-digits)}` : ''}`;
}

export function fixedText(value: number, digits: number): string {
  if (!Number.isFinite(value)) return formatFloat(value, 64);
  return Math.abs(value) < 1e21 ? value.toFixed(digits) : scaledText(BigInt(value), 0, digits);
}

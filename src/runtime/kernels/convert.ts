import { fail } from '../errors.ts';

export function rejectNull(): never {
  return fail('CANNOT_INSERT_NULL_IN_ORDINARY_COLUMN', 'Cannot convert NULL to a type that is not Nullable');
}

export function rejectOverflow(typeName: string): never {
  return fail('DECIMAL_OVERFLOW', `The value does not fit ${typeName}`);
}

/** A float's whole part, or `min` if that is not from `min` to below `limit`, which is what x86 gives ClickHouse. */
export function truncateWithin(value: number, min: number, limit: number): number {
  if (value >= min && value < limit) return Math.trunc(value) + 0;
  return Number.isFinite(value) ? min : fail('CANNOT_CONVERT_TYPE', 'Cannot convert inf or nan to an integer');
}

/** Rounds down `high * 2^32 + low` over a divisor below 2^32. Exact while the quotient is below 2^53. */
export function floorDivideWords(low: number, high: number, divisor: number): number {
  // Long division, 16 bits a step after the first, so that no partial dividend reaches 2^53.
  const top = Math.floor(high / divisor);
  const upper = (high - top * divisor) * 65536 + (low >>> 16);
  const middle = Math.floor(upper / divisor);
  const lower = (upper - middle * divisor) * 65536 + (low & 65535);
  return (top * 65536 + middle) * 65536 + Math.floor(lower / divisor);
}

const [ZERO, MINUS] = [48, 45];
const BILLION = 1e9;

/** Writes at least `width` digits of a number below 2^31 so that they end at `end`, and returns where they start. */
function writeDigits(bytes: Uint8Array, end: number, value: number, width: number): number {
  let at = end;
  for (let rest = value | 0; rest !== 0 || end - at < width; ) {
    const quotient = (rest / 10) | 0;
    bytes[--at] = ZERO + rest - quotient * 10;
    rest = quotient;
  }
  return at;
}

/** Writes a whole number in decimal so that it ends at `end`, and returns where it starts. */
export function writeInteger(bytes: Uint8Array, end: number, value: number): number {
  let at = end;
  let rest = Math.abs(value);
  if (rest >= BILLION) {
    const billions = Math.floor(rest / BILLION);
    at = writeDigits(bytes, at, rest - billions * BILLION, 9);
    rest = billions;
  }
  at = writeDigits(bytes, at, rest, 1);
  if (value < 0) bytes[--at] = MINUS;
  return at;
}

/** Like writeInteger, for `high * 2^32 + low`, where `high` has the sign of the whole. */
export function writeWords(bytes: Uint8Array, end: number, low: number, high: number): number {
  if (Math.abs(high) < 2 ** 20) return writeInteger(bytes, end, high * 4294967296 + (low >>> 0));
  const sizeLow = high < 0 ? -low | 0 : low;
  const billions = floorDivideWords(sizeLow, high < 0 ? -high - +(low !== 0) : high, BILLION);
  const at = writeDigits(bytes, end, (sizeLow - Math.imul(billions, BILLION)) | 0, 9);
  return writeInteger(bytes, at, high < 0 ? -billions : billions);
}

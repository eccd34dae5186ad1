import type { DataType, IntegerBits } from './data-type.ts';

/** How a type that is an integer underneath is stored. */
export interface IntegerShape {
  readonly bits: IntegerBits;
  readonly signed: boolean;
}

/** Inclusive bounds on whole numbers, both exact in a double. */
export interface Range {
  readonly min: number;
  readonly max: number;
}

export function integerShape(type: DataType): IntegerShape | undefined {
  switch (type.kind) {
    case 'Int':
      return type;
    case 'Decimal':
    case 'Enum':
      return { bits: type.bits, signed: true };
    case 'Nothing':
      return { bits: 8, signed: false };
    case 'Date':
      return { bits: 16, signed: false };
    case 'Date32':
    case 'Time':
      return { bits: 32, signed: true };
    case 'DateTime':
    case 'IPv4':
      return { bits: 32, signed: false };
    case 'DateTime64':
    case 'Time64':
    case 'Interval':
      return { bits: 64, signed: true };
    case 'UUID':
    case 'IPv6':
      return { bits: 128, signed: false };
    default:
      return undefined;
  }
}

/** Whether the type's plain values are bigints: every Decimal, and whatever is wider than 32 bits. */
export function usesBigInt(type: DataType): boolean {
  return type.kind === 'Decimal' || (integerShape(type)?.bits ?? 0) > 32;
}

export function integerLimits({ bits, signed }: IntegerShape): readonly [bigint, bigint] {
  const size = 1n << BigInt(bits);
  return signed ? [-size / 2n, size / 2n - 1n] : [0n, size - 1n];
}

/** Every value of a type of up to 32 bits. */
export function rangeOfType(type: DataType): Range | undefined {
  const shape = integerShape(type);
  if (!shape || shape.bits > 32) return undefined;
  const size = 2 ** shape.bits;
  return shape.signed ? { min: -size / 2, max: size / 2 - 1 } : { min: 0, max: size - 1 };
}

/** The range, if its bounds are still exact. */
export function safeRange(min: number, max: number): Range | undefined {
  return Number.isSafeInteger(min) && Number.isSafeInteger(max) ? { min: min + 0, max: max + 0 } : undefined;
}

export function unionOfRanges(a: Range, b: Range): Range {
  return { min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) };
}

export function rangeFits(range: Range, { bits, signed }: IntegerShape): boolean {
  return signed
    ? range.min >= -(2 ** (bits - 1)) && range.max < 2 ** (bits - 1)
    : range.min >= 0 && range.max < 2 ** bits;
}

export function fitsInt32(range: Range): boolean {
  return range.min >= -0x80000000 && range.max <= 0x7fffffff;
}

/** A function that wraps any whole number into the type, as its plain value. */
export function integerWrapper(type: DataType): (value: number | bigint) => number | bigint {
  const { bits, signed } = integerShape(type) ?? { bits: 64, signed: true };
  const wrap = signed ? BigInt.asIntN : BigInt.asUintN;
  if (usesBigInt(type)) return (value) => wrap(bits, BigInt(value));
  const shift = 32 - bits;
  return (value) => {
    if (typeof value === 'bigint') return Number(wrap(bits, value));
    return signed ? (value << shift) >> shift : (value << shift) >>> shift;
  };
}

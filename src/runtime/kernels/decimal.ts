import { fail } from '../errors.ts';

/** The value, which must fit a Decimal of this width. */
export function fitDecimal(value: bigint, bits: number): bigint {
  return BigInt.asIntN(bits, value) === value
    ? value
    : fail('DECIMAL_OVERFLOW', `A result does not fit Decimal${bits}`);
}

export function nonZero<T extends number | bigint>(divisor: T): T {
  return Number(divisor) === 0 ? fail('ILLEGAL_DIVISION', 'Division by zero') : divisor;
}

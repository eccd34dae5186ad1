import { nearestPower, powerOfTwo } from '../powers.ts';

/** Doubles from here up are whole numbers. */
const NO_FRACTION = 2 ** 52;

/** Rounds to the nearest whole number, and a half to the even one. */
export function roundHalfEven(value: number): number {
  const size = Math.abs(value);
  // Adding 2^52 leaves no room for a fraction, so the addition itself rounds.
  return size < NO_FRACTION ? (size + NO_FRACTION - NO_FRACTION) * Math.sign(value) : value;
}

export function exp2(exponent: number): number {
  return powerOfTwo(exponent);
}

/** Exact for whole exponents, where the `**` of V8 may be off in the last digit. */
export function exp10(exponent: number): number {
  if (!(Math.abs(exponent) < 400)) return 10 ** exponent;
  const whole = Math.trunc(exponent);
  if (whole !== exponent && Math.abs(whole) > 15) return 10 ** exponent;
  return 2 ** (Math.log2(10) * (exponent - whole)) * Number(`1e${whole}`);
}

/** As in C, 1 to any power and -1 to an infinite one are 1. */
export function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  if (exponent === 2) return base * base;
  if (exponent === 0.5 && base > 0) return Math.sqrt(base);
  return base === 10 && Number.isInteger(exponent) ? exp10(exponent) : nearestPower(base, exponent);
}

export function hypotenuse(a: number, b: number): number {
  const squares = a * a + b * b;
  // Math.hypot avoids overflow and underflow, but is slow.
  return squares > 1e-290 && squares < Infinity ? Math.sqrt(squares) : Math.hypot(a, b);
}

/** A finite double's magnitude in the notations of C's printf. Decimal digits are exact, and ties go to even. */

/** No double has more decimals than this, nor more significant digits. */
const MAX_DIGITS = 1074;
const FRACTION_DIGITS = 13;

/** The value is `significand * 2 ** (exponent - 52)`. */
function partsOf(value: number): { significand: bigint; exponent: number } {
  const [bits] = new BigUint64Array(Float64Array.of(value).buffer);
  const biased = Number(bits >> 52n);
  const fraction = BigInt.asUintN(52, bits);
  return { significand: biased === 0 ? fraction : fraction | (1n << 52n), exponent: Math.max(biased, 1) - 1023 };
}

/** The digits of the whole number nearest to `value * 10 ** power`. */
function scaledDigits(value: number, power: number): string {
  const { significand, exponent } = partsOf(value);
  const factor = (twos: number, tens: number) => (10n ** BigInt(Math.max(tens, 0))) << BigInt(Math.max(twos, 0));
  const numerator = significand * factor(exponent - 52, power);
  const denominator = factor(52 - exponent, -power);
  const quotient = numerator / denominator;
  const twiceRest = 2n * (numerator % denominator);
  const roundsUp = twiceRest > denominator || (twiceRest === denominator && quotient % 2n === 1n);
  return String(roundsUp ? quotient + 1n : quotient);
}

function withPoint(digits: string, wholeCount: number, keepsPoint: boolean): string {
  const point = keepsPoint || digits.length > wholeCount ? '.' : '';
  return digits.slice(0, wholeCount) + point + digits.slice(wholeCount);
}

function fixed(value: number, decimals: number, keepsPoint: boolean): string {
  const exact = Math.min(decimals, MAX_DIGITS);
  const digits = scaledDigits(value, exact).padStart(exact + 1, '0') + '0'.repeat(decimals - exact);
  return withPoint(digits, digits.length - decimals, keepsPoint);
}

/** The first digit and so many more, and the power of ten of the first. */
function significant(value: number, decimals: number): { digits: string; power: number } {
  const exact = Math.min(decimals, MAX_DIGITS);
  // With so many digits, no double below a power of ten is rounded up to it.
  const power = Number(value.toExponential(40).split('e')[1]);
  const digits = scaledDigits(value, exact - power);
  const carried = digits.length > exact + 1;
  return { digits: digits.slice(0, exact + 1).padEnd(decimals + 1, '0'), power: carried ? power + 1 : power };
}

function scientific(value: number, decimals: number, keepsPoint: boolean): string {
  const { digits, power } = significant(value, decimals);
  return `${withPoint(digits, 1, keepsPoint)}e${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, '0')}`;
}

function withoutTrailingZeros(number: string): string {
  if (!number.includes('.')) return number;
  let end = number.length;
  while (number[end - 1] === '0') end--;
  return number.slice(0, number[end - 1] === '.' ? end - 1 : end);
}

function general(value: number, precision: number, keepsZeros: boolean): string {
  const decimals = Math.max(precision, 1) - 1;
  const { power } = significant(value, decimals);
  const isFixed = power >= -4 && power <= decimals;
  const text = isFixed ? fixed(value, decimals - power, keepsZeros) : scientific(value, decimals, keepsZeros);
  return keepsZeros ? text : text.replace(/^[\d.]+/, withoutTrailingZeros);
}

/** As in ClickHouse, a tie goes up here, and zero has the exponent of the smallest doubles. */
function hexadecimal(value: number, precision: number | undefined, keepsPoint: boolean): string {
  const { significand, exponent } = partsOf(value);
  const kept = Math.min(precision ?? FRACTION_DIGITS, FRACTION_DIGITS);
  const dropped = BigInt(4 * (FRACTION_DIGITS - kept));
  const rounded = (significand + ((1n << dropped) >> 1n)) >> dropped;
  const all = rounded.toString(16).padStart(kept + 1, '0');
  const digits = precision === undefined ? all.replace(/(?<=.)0+$/, '') : all.padEnd(precision + 1, '0');
  return `0x${withPoint(digits, 1, keepsPoint)}p${exponent < 0 ? '' : '+'}${exponent}`;
}

/** `notation` is one of `f`, `e`, `g` and `a`. `alternate` is the flag `#`. */
export function printMagnitude(
  value: number,
  notation: string,
  precision: number | undefined,
  alternate: boolean,
): string {
  if (notation === 'a') return hexadecimal(value, precision, alternate);
  const print = notation === 'f' ? fixed : notation === 'e' ? scientific : general;
  return print(value, precision ?? 6, alternate);
}

/** Nine significant digits tell any two Float32 apart. */
const FLOAT32_DIGITS = 9;

/** The double with the fewest digits that still rounds to a Float32. */
function shortestFloat32(value: number): number {
  let shortest = Number(value.toPrecision(FLOAT32_DIGITS));
  // Six digits survive the trip through a normal Float32, so a value with fewer is found at six.
  const fewest = Math.abs(value) < 2 ** -126 ? 1 : 6;
  const isPowerOfTwo = Number.isInteger(Math.log2(Math.abs(value)));
  for (let digits = FLOAT32_DIGITS - 1; digits >= fewest; digits--) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) shortest = candidate;
    else if (isPowerOfTwo) {
      // The gap above a power of two is twice the gap below, so the nearest decimal may miss where the next one hits.
      const above = Number((value * (1 + 2 ** -26)).toPrecision(digits));
      if (Math.fround(above) === value) shortest = above;
    }
  }
  return evenOfTie(shortest, value);
}

/** toPrecision rounds a tie away from zero, where ClickHouse takes the even digit. */
function evenOfTie(rounded: number, value: number): number {
  const [mantissa, exponent] = value.toExponential().split('e');
  if (!/[02468]5$/.test(mantissa)) return rounded;
  const down = Number(`${mantissa.slice(0, -1)}e${exponent}`);
  const isTie = rounded.toExponential().indexOf('e') === mantissa.length - 1;
  return isTie && Math.fround(down) === value ? down : rounded;
}

/** The shortest text that reads back as the value, with an exponent below 1e-6 and from 1e21. */
export function formatFloat(value: number, bits: 32 | 64): string {
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  const isShort = bits === 64 || (Number.isInteger(value) && Math.abs(value) <= 2 ** 24);
  const text = String(isShort ? value : shortestFloat32(value));
  return Math.abs(value) < 1e20 ? text : text.replace('e+', 'e');
}

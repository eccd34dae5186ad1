/** Exact addition, subtraction and multiplication, in each form that an integer takes. */
import { type Code, js } from '../../fragments/code.ts';
import { fitsInt32, type Range, safeRange } from '../../runtime/types/integers.ts';
import type { RingOperation } from './numeric.ts';

/** `| 0` tells V8 that there is no overflow to check for. */
function exactly(value: Code, range: Range | undefined): readonly [Code, Range] | undefined {
  return range && [fitsInt32(range) ? js`(${value}) | 0` : value, range];
}

export const ADDITION: RingOperation = {
  operator: js`+`,
  exact: (a, b) => a + b,
  inDoubles: (a, b, x, y) => exactly(js`${a} + ${b}`, safeRange(x.min + y.min, x.max + y.max)),
  inWords(g, a, b) {
    const low = g.const('low', js`(${a.low} + ${b.low}) | 0`);
    return [
      low,
      js`(${a.high} + ${b.high} + (((${a.low} & ${b.low}) | ((${a.low} | ${b.low}) & ~${low})) >>> 31)) | 0`,
    ];
  },
};

export const SUBTRACTION: RingOperation = {
  operator: js`-`,
  exact: (a, b) => a - b,
  inDoubles: (a, b, x, y) => exactly(js`${a} - ${b}`, safeRange(x.min - y.max, x.max - y.min)),
  inWords: (_, a, b) => [
    js`(${a.low} - ${b.low}) | 0`,
    js`(${a.high} - ${b.high} - +(${a.low} >>> 0 < ${b.low} >>> 0)) | 0`,
  ],
};

export const MULTIPLICATION: RingOperation = {
  operator: js`*`,
  exact: (a, b) => a * b,
  inDoubles(a, b, x, y) {
    const corners = [x.min * y.min, x.min * y.max, x.max * y.min, x.max * y.max];
    const range = safeRange(Math.min(...corners), Math.max(...corners));
    if (!range) return undefined;
    if (fitsInt32(range)) return [js`Math.imul(${a}, ${b})`, range];
    // Adding zero turns the -0 of `0 * -1` into 0.
    return [x.min < 0 || y.min < 0 ? js`${a} * ${b} + 0` : js`${a} * ${b}`, range];
  },
  inWords: (g, a, b) => [
    js`Math.imul(${a.low}, ${b.low})`,
    js`(${g.kernel('multiplyHigh')}(${a.low}, ${b.low}) + Math.imul(${a.low}, ${b.high}) + Math.imul(${a.high}, ${b.low})) | 0`,
  ],
};

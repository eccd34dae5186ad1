import type { ScalarFunction } from '../definition.ts';
import { BASIC_OPERATIONS } from './basic.ts';
import { BIT_FUNCTIONS } from './bits.ts';
import { ON_BYTES } from './byte-strings.ts';
import { extended, SCALED } from './composite.ts';
import { DIVISIONS } from './division.ts';
import { SIGN_FUNCTIONS } from './sign.ts';

export const ARITHMETIC_FUNCTIONS: readonly ScalarFunction[] = [
  ...BASIC_OPERATIONS,
  ...DIVISIONS.map((division) => extended(division, SCALED)),
  ...SIGN_FUNCTIONS,
  ...BIT_FUNCTIONS.map((operation) => extended(operation, ON_BYTES)),
];

import type { Family } from '../family.ts';
import { BITMASK_FUNCTIONS } from './bitmasks.ts';
import { CURVE_FUNCTIONS } from './curves.ts';
import { DIGIT_FUNCTIONS } from './digits.ts';
import { SQID_FUNCTIONS } from './sqids.ts';

export const ENCODING_LIBRARY: Family = [
  ...DIGIT_FUNCTIONS,
  ...BITMASK_FUNCTIONS,
  ...CURVE_FUNCTIONS,
  ...SQID_FUNCTIONS,
];

import type { Family } from '../family.ts';
import { BIT_PATTERN_FUNCTIONS } from './bit-patterns.ts';
import { TUPLE_OPERATIONS } from './tuples.ts';
import { VARIANT_OPERATIONS } from './variants.ts';
import { WHOLE_NUMBER_FUNCTIONS } from './whole-numbers.ts';

export const ARITHMETIC_LIBRARY: Family = [
  ...VARIANT_OPERATIONS,
  ...WHOLE_NUMBER_FUNCTIONS,
  ...BIT_PATTERN_FUNCTIONS,
  ...TUPLE_OPERATIONS,
];

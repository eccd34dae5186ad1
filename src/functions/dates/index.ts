import type { ScalarFunction } from '../definition.ts';
import { DIFFERENCE_FUNCTIONS } from './difference.ts';
import { FORMAT_FUNCTIONS } from './format.ts';
import { MAKE_FUNCTIONS } from './make.ts';
import { MOVE_FUNCTIONS } from './moves.ts';
import { PART_FUNCTIONS } from './parts.ts';
import { PRESENT_FUNCTIONS } from './present.ts';
import { START_FUNCTIONS } from './starts.ts';

export const DATE_FUNCTIONS: readonly ScalarFunction[] = [
  ...PRESENT_FUNCTIONS,
  ...PART_FUNCTIONS,
  ...START_FUNCTIONS,
  ...MOVE_FUNCTIONS,
  ...DIFFERENCE_FUNCTIONS,
  ...FORMAT_FUNCTIONS,
  ...MAKE_FUNCTIONS,
];

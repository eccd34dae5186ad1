import type { ScalarFunction } from '../definition.ts';
import { CLASSIFYING_FUNCTIONS } from './classify.ts';
import { REAL_FUNCTIONS } from './real.ts';

export const MATH_FUNCTIONS: readonly ScalarFunction[] = [...REAL_FUNCTIONS, ...CLASSIFYING_FUNCTIONS];

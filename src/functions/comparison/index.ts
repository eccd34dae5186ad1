import type { ScalarFunction } from '../definition.ts';
import { EXTREMES } from './extremes.ts';
import { MEMBERSHIP } from './membership.ts';
import { RELATIONS } from './relations.ts';

export const COMPARISON_FUNCTIONS: readonly ScalarFunction[] = [...RELATIONS, ...MEMBERSHIP, ...EXTREMES];

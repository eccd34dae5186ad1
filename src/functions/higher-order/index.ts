import type { ScalarFunction } from '../definition.ts';
import { FINDERS } from './find.ts';
import { REDUCERS } from './reduce.ts';
import { TRANSFORMS } from './transform.ts';

export const HIGHER_ORDER_FUNCTIONS: readonly ScalarFunction[] = [...TRANSFORMS, ...FINDERS, ...REDUCERS];

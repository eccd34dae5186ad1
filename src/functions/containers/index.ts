import type { ScalarFunction } from '../definition.ts';
import { ACCESSORS } from './access.ts';
import { CONSTRUCTORS } from './construct.ts';

export const CONTAINER_FUNCTIONS: readonly ScalarFunction[] = [...CONSTRUCTORS, ...ACCESSORS];

import type { ScalarFunction } from '../definition.ts';
import { ACCESSORS } from './access.ts';
import { CONSTRUCTORS } from './construct.ts';
import { REPEAT_FUNCTIONS } from './repeats.ts';
import { RESHAPERS } from './reshape.ts';
import { SEARCHES } from './search.ts';
import { ZIP_FUNCTIONS } from './zip.ts';

export const CONTAINER_FUNCTIONS: readonly ScalarFunction[] = [
  ...CONSTRUCTORS,
  ...ACCESSORS,
  ...SEARCHES,
  ...REPEAT_FUNCTIONS,
  ...RESHAPERS,
  ...ZIP_FUNCTIONS,
];

import type { DerivedFunction, ScalarFunction } from '../definition.ts';
import { CONDITIONALS } from './conditionals.ts';
import { CONNECTIVES } from './connectives.ts';
import { NULL_FUNCTIONS } from './nulls.ts';
import { COMPARING_CONDITIONALS } from './rewritten.ts';

export const LOGIC_FUNCTIONS: readonly (ScalarFunction | DerivedFunction)[] = [
  ...CONNECTIVES,
  ...CONDITIONALS,
  ...COMPARING_CONDITIONALS,
  ...NULL_FUNCTIONS,
];

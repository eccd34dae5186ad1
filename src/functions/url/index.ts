import type { Family } from '../family.ts';
import { HIERARCHY_FUNCTIONS } from './hierarchy.ts';
import { PARAMETER_FUNCTIONS } from './parameters.ts';
import { PART_FUNCTIONS } from './parts.ts';
import { PERCENT_FUNCTIONS } from './percent-encoding.ts';

export const URL_LIBRARY: Family = [
  ...PART_FUNCTIONS,
  ...PARAMETER_FUNCTIONS,
  ...HIERARCHY_FUNCTIONS,
  ...PERCENT_FUNCTIONS,
];

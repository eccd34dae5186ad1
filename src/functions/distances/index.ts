import type { Family } from '../family.ts';
import { NORM_FUNCTIONS } from './norms.ts';
import { SEQUENCE_FUNCTIONS } from './sequences.ts';

export const DISTANCES_LIBRARY: Family = [...NORM_FUNCTIONS, ...SEQUENCE_FUNCTIONS];

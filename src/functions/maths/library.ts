import type { Family } from '../family.ts';

export const MATHS_LIBRARY: Family = [];

import type { Family } from '../family.ts';

export const ROUNDING_LIBRARY: Family = [];

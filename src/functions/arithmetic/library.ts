import type { Family } from '../family.ts';

export const ARITHMETIC_LIBRARY: Family = [];

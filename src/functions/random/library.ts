import type { Family } from '../family.ts';

export const RANDOM_LIBRARY: Family = [];

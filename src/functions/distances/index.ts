import type { Family } from '../family.ts';

export const DISTANCES_LIBRARY: Family = [];

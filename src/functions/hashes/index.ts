import type { Family } from '../family.ts';

export const HASHES_LIBRARY: Family = [];

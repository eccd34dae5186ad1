import type { Family } from '../family.ts';

export const SEARCH_LIBRARY: Family = [];

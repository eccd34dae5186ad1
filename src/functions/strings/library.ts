import type { Family } from '../family.ts';

export const STRINGS_LIBRARY: Family = [];

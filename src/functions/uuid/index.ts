import type { Family } from '../family.ts';

export const UUID_LIBRARY: Family = [];

import type { Family } from '../family.ts';

export const URL_LIBRARY: Family = [];

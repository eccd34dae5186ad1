import type { Family } from '../family.ts';

export const JSON_LIBRARY: Family = [];

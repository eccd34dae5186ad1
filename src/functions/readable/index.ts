import type { Family } from '../family.ts';

export const READABLE_LIBRARY: Family = [];

import type { Family } from '../family.ts';

export const DATES_LIBRARY: Family = [];

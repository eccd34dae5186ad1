import type { Family } from '../family.ts';

export const CONVERSION_LIBRARY: Family = [];

import type { Family } from '../family.ts';

export const BITMAPS_LIBRARY: Family = [];

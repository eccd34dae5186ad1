import type { Family } from '../family.ts';

export const ENCODING_LIBRARY: Family = [];

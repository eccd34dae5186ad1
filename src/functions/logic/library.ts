import type { Family } from '../family.ts';

export const LOGIC_LIBRARY: Family = [];

import type { Family } from '../family.ts';

export const IP_LIBRARY: Family = [];

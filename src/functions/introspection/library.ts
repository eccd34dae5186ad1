import type { Family } from '../family.ts';

export const INTROSPECTION_LIBRARY: Family = [];

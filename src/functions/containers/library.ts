import type { Family } from '../family.ts';

export const CONTAINERS_LIBRARY: Family = [];

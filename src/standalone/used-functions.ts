import type { Family } from '../functions/family.ts';

/** In an artefact, this module is replaced by one that lists the functions which its queries call. */
export const USED_FUNCTIONS: Family = [];

import type { Family } from '../family.ts';
import { DIGEST_FUNCTIONS } from './digests.ts';
import { GENERAL_HASHES } from './general.ts';
import { INTEGER_HASHES } from './integers.ts';

export const HASHES_LIBRARY: Family = [...GENERAL_HASHES, ...INTEGER_HASHES, ...DIGEST_FUNCTIONS];

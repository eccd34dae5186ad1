import type { Family } from '../family.ts';
import { CONSISTENT_HASHES } from './consistent.ts';
import { DIGEST_FUNCTIONS } from './digests.ts';
import { GENERAL_HASHES } from './general.ts';
import { INTEGER_HASHES } from './integers.ts';
import { JAVA_HASHES } from './java.ts';
import { SIMILARITY_HASHES } from './similarity.ts';
import { urlHash } from './url.ts';

export const HASHES_LIBRARY: Family = [
  ...GENERAL_HASHES,
  ...INTEGER_HASHES,
  ...DIGEST_FUNCTIONS,
  ...JAVA_HASHES,
  ...CONSISTENT_HASHES,
  urlHash,
  ...SIMILARITY_HASHES,
];

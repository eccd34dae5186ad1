import type { Family } from '../family.ts';
import { AFFIX_VARIANT_FUNCTIONS } from './affix-variants.ts';
import { BASE58_FUNCTIONS } from './base58.ts';
import { BYTE_STATISTICS_FUNCTIONS } from './byte-statistics.ts';
import { CHECKSUM_FUNCTIONS } from './checksums.ts';
import { conv } from './conv.ts';
import { convertCharset } from './convert-charset.ts';
import { IDNA_FUNCTIONS } from './idna.ts';
import { INITCAP_FUNCTIONS } from './initcap.ts';
import { JOINING_FUNCTIONS } from './joining.ts';
import { MARKUP_FUNCTIONS } from './markup.ts';
import { NGRAM_FUNCTIONS } from './ngrams.ts';
import { NORMALIZATION_FUNCTIONS } from './normalization.ts';
import { QUERY_SHAPE_FUNCTIONS } from './normalize-query.ts';
import { PART_FUNCTIONS } from './parts.ts';
import { printf } from './printf.ts';
import { RFC4648_FUNCTIONS } from './rfc4648.ts';
import { SIMILARITY_FUNCTIONS } from './similarity.ts';
import { SORT_KEY_FUNCTIONS } from './sort-keys.ts';
import { SPARSE_GRAM_FUNCTIONS } from './sparse-grams.ts';
import { TRANSLATE_FUNCTIONS } from './translate.ts';
import { VALIDITY_FUNCTIONS } from './validity.ts';
import { WORD_FUNCTIONS } from './words.ts';

export const STRINGS_LIBRARY: Family = [
  ...AFFIX_VARIANT_FUNCTIONS,
  ...BASE58_FUNCTIONS,
  ...BYTE_STATISTICS_FUNCTIONS,
  ...CHECKSUM_FUNCTIONS,
  conv,
  convertCharset,
  ...IDNA_FUNCTIONS,
  ...INITCAP_FUNCTIONS,
  ...JOINING_FUNCTIONS,
  ...MARKUP_FUNCTIONS,
  ...NGRAM_FUNCTIONS,
  ...NORMALIZATION_FUNCTIONS,
  ...QUERY_SHAPE_FUNCTIONS,
  ...PART_FUNCTIONS,
  printf,
  ...RFC4648_FUNCTIONS,
  ...SIMILARITY_FUNCTIONS,
  ...SORT_KEY_FUNCTIONS,
  ...SPARSE_GRAM_FUNCTIONS,
  ...TRANSLATE_FUNCTIONS,
  ...VALIDITY_FUNCTIONS,
  ...WORD_FUNCTIONS,
];

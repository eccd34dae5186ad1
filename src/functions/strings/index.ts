import type { ScalarFunction } from '../definition.ts';
import { AFFIX_FUNCTIONS } from './affix.ts';
import { CODE_FUNCTIONS } from './codes.ts';
import { CONCAT_FUNCTIONS } from './concat.ts';
import { LENGTH_FUNCTIONS } from './length.ts';
import { CASE_FUNCTIONS } from './letter-case.ts';
import { LIKE_FUNCTIONS } from './like.ts';
import { MATCH_FUNCTIONS } from './match.ts';
import { PAD_FUNCTIONS } from './pad.ts';
import { REPLACE_FUNCTIONS } from './replace.ts';
import { REVERSE_FUNCTIONS } from './reverse.ts';
import { SEARCH_FUNCTIONS } from './search.ts';
import { SPLIT_FUNCTIONS } from './split.ts';
import { SUBSTRING_FUNCTIONS } from './substring.ts';
import { SUBSTRING_INDEX_FUNCTIONS } from './substring-index.ts';
import { TRIM_FUNCTIONS } from './trim.ts';

export const STRING_FUNCTIONS: readonly ScalarFunction[] = [
  ...AFFIX_FUNCTIONS,
  ...CASE_FUNCTIONS,
  ...CODE_FUNCTIONS,
  ...CONCAT_FUNCTIONS,
  ...LENGTH_FUNCTIONS,
  ...LIKE_FUNCTIONS,
  ...MATCH_FUNCTIONS,
  ...PAD_FUNCTIONS,
  ...REPLACE_FUNCTIONS,
  ...REVERSE_FUNCTIONS,
  ...SEARCH_FUNCTIONS,
  ...SPLIT_FUNCTIONS,
  ...SUBSTRING_FUNCTIONS,
  ...SUBSTRING_INDEX_FUNCTIONS,
  ...TRIM_FUNCTIONS,
];

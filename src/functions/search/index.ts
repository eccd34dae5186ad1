import type { Family } from '../family.ts';
import { highlight } from './highlight.ts';
import { MULTI_MATCH_FUNCTIONS } from './multi-match.ts';
import { MULTI_SEARCH_FUNCTIONS } from './multi-search.ts';
import { NGRAM_FUNCTIONS } from './ngram-distance.ts';
import { REGEX_GROUP_FUNCTIONS } from './regex-groups.ts';
import { SUBSEQUENCE_FUNCTIONS } from './subsequence.ts';
import { TOKEN_SEARCH_FUNCTIONS } from './token-search.ts';
import { TOKEN_FUNCTIONS } from './tokens.ts';

export const SEARCH_LIBRARY: Family = [
  ...MULTI_SEARCH_FUNCTIONS,
  ...MULTI_MATCH_FUNCTIONS,
  ...REGEX_GROUP_FUNCTIONS,
  ...SUBSEQUENCE_FUNCTIONS,
  ...TOKEN_FUNCTIONS,
  ...TOKEN_SEARCH_FUNCTIONS,
  ...NGRAM_FUNCTIONS,
  highlight,
];

import type { Family } from '../family.ts';
import { FORMATTING_FUNCTIONS } from './format.ts';
import { MAC_FUNCTIONS } from './mac.ts';
import { NETWORK_FUNCTIONS } from './networks.ts';
import { PARSING_FUNCTIONS } from './parse.ts';

export const IP_LIBRARY: Family = [
  ...MAC_FUNCTIONS,
  ...PARSING_FUNCTIONS,
  ...FORMATTING_FUNCTIONS,
  ...NETWORK_FUNCTIONS,
];

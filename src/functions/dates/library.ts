import type { Family } from '../family.ts';
import { COMPOSING_FUNCTIONS } from './compose.ts';
import { COUNT_FUNCTIONS } from './counts.ts';
import { JODA_FUNCTIONS } from './joda.ts';
import { PARSING_FUNCTIONS } from './parse.ts';
import { DATE_SHORTHANDS } from './shorthands.ts';
import { TICK_FUNCTIONS } from './ticks.ts';

export const DATES_LIBRARY: Family = [
  ...COUNT_FUNCTIONS,
  ...COMPOSING_FUNCTIONS,
  ...TICK_FUNCTIONS,
  ...JODA_FUNCTIONS,
  ...PARSING_FUNCTIONS,
  ...DATE_SHORTHANDS,
];

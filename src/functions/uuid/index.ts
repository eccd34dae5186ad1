import type { Family } from '../family.ts';
import { CONVERTING_FUNCTIONS } from './convert.ts';
import { GENERATING_FUNCTIONS } from './generate.ts';
import { SNOWFLAKE_FUNCTIONS } from './snowflake.ts';

export const UUID_LIBRARY: Family = [...GENERATING_FUNCTIONS, ...CONVERTING_FUNCTIONS, ...SNOWFLAKE_FUNCTIONS];

import type { AggregateFunction } from '../aggregate-definition.ts';
import { COLLECTORS } from './collect.ts';
import { COUNTS } from './count.ts';
import { PICKS } from './pick.ts';
import { SUMS } from './sum.ts';

export const AGGREGATE_FUNCTIONS: readonly AggregateFunction[] = [...COUNTS, ...SUMS, ...PICKS, ...COLLECTORS];

import type { AggregateFunction } from '../aggregate-definition.ts';
import { QUANTILES } from './quantiles/index.ts';
import { CATEGORY_STATISTICS } from './statistics/categories.ts';
import { MEAN_TESTS } from './statistics/mean-tests.ts';
import { MOMENTS } from './statistics/moments.ts';
import { RANK_TESTS } from './statistics/rank-tests.ts';
import { STABLE_MOMENTS } from './statistics/stable.ts';

export const AGGREGATE_LIBRARY: readonly AggregateFunction[] = [
  ...QUANTILES,
  ...MOMENTS,
  ...STABLE_MOMENTS,
  ...MEAN_TESTS,
  ...RANK_TESTS,
  ...CATEGORY_STATISTICS,
];

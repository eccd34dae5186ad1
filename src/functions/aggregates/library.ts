import type { AggregateFunction } from '../aggregate-definition.ts';
import { BITMAP_AGGREGATES } from '../bitmaps/aggregates.ts';
import { GROUP_VECTOR } from '../vectors/aggregate.ts';
import { BITWISE_AGGREGATES } from './bitwise.ts';
import { SELECTIONS } from './collections/selections.ts';
import { WHOLE_LISTS } from './collections/whole-lists.ts';
import { FREQUENT_VALUES } from './distinct/frequent.ts';
import { UNIQ_SKETCHES } from './distinct/uniq.ts';
import { OTHER_PICKS } from './other-picks.ts';
import { OTHER_SUMS } from './other-sums.ts';
import { QUANTILES } from './quantiles/index.ts';
import { FUNNELS } from './sequences/funnel.ts';
import { SEQUENCE_MATCHES } from './sequences/matching.ts';
import { NEXT_NODE } from './sequences/next-node.ts';
import { CHARTS } from './series/charts.ts';
import { DELTA_SUMS } from './series/deltas.ts';
import { GRID_AGGREGATES } from './series/grids.ts';
import { HISTOGRAM } from './series/histogram.ts';
import { INTERVAL_AGGREGATES } from './series/intervals.ts';
import { TRENDS } from './series/trends.ts';
import { CATEGORY_STATISTICS } from './statistics/categories.ts';
import { REGRESSIONS } from './statistics/learning.ts';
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
  ...UNIQ_SKETCHES,
  ...FREQUENT_VALUES,
  ...OTHER_SUMS,
  ...OTHER_PICKS,
  ...BITWISE_AGGREGATES,
  ...SELECTIONS,
  ...WHOLE_LISTS,
  ...DELTA_SUMS,
  ...TRENDS,
  ...GRID_AGGREGATES,
  ...INTERVAL_AGGREGATES,
  HISTOGRAM,
  ...CHARTS,
  ...FUNNELS,
  NEXT_NODE,
  ...SEQUENCE_MATCHES,
  ...BITMAP_AGGREGATES,
  GROUP_VECTOR,
  ...REGRESSIONS,
];

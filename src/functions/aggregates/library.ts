import type { AggregateFunction } from '../aggregate-definition.ts';
import { QUANTILES } from './quantiles/index.ts';

export const AGGREGATE_LIBRARY: readonly AggregateFunction[] = [...QUANTILES];

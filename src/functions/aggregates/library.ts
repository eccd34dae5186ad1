import type { AggregateFunction } from '../aggregate-definition.ts';

export const AGGREGATE_LIBRARY: readonly AggregateFunction[] = [];

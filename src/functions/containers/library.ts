import type { Family } from '../family.ts';
import { RANKING_FUNCTIONS } from '../higher-order/ranking.ts';
import { KEY_VALUE_FUNCTIONS } from './key-values.ts';
import { MAP_FUNCTIONS } from './maps.ts';
import { REARRANGING_FUNCTIONS } from './rearrange.ts';
import { SERIES_FUNCTIONS } from './series.ts';
import { SET_FUNCTIONS } from './sets.ts';
import { TIME_GRID_FUNCTIONS } from './time-grids.ts';
import { TUPLE_FUNCTIONS } from './tuples.ts';

export const CONTAINERS_LIBRARY: Family = [
  ...SET_FUNCTIONS,
  ...REARRANGING_FUNCTIONS,
  ...RANKING_FUNCTIONS,
  ...SERIES_FUNCTIONS,
  ...TIME_GRID_FUNCTIONS,
  ...MAP_FUNCTIONS,
  ...KEY_VALUE_FUNCTIONS,
  ...TUPLE_FUNCTIONS,
];

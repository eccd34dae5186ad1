import type { WindowFunction } from './definition.ts';
import { NAVIGATIONS } from './navigation.ts';
import { RANKINGS } from './ranking.ts';

export const WINDOW_FUNCTIONS: readonly WindowFunction[] = [...RANKINGS, ...NAVIGATIONS];

export function findWindowFunction(name: string): WindowFunction | undefined {
  const lower = name.toLowerCase();
  return WINDOW_FUNCTIONS.find((one) => one.name === (one.anyCase ? lower : name) || one.aliases?.includes(lower));
}

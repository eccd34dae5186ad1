import type { DerivedWindowFunction, WindowFunction } from './definition.ts';
import { NON_NEGATIVE_DERIVATIVE } from './derivative.ts';
import { NAVIGATIONS } from './navigation.ts';
import { RANKINGS } from './ranking.ts';

export const WINDOW_FUNCTIONS: readonly (WindowFunction | DerivedWindowFunction)[] = [
  ...RANKINGS,
  ...NAVIGATIONS,
  NON_NEGATIVE_DERIVATIVE,
];

export function findWindowFunction(name: string): WindowFunction | DerivedWindowFunction | undefined {
  const lower = name.toLowerCase();
  return WINDOW_FUNCTIONS.find((one) => one.name === (one.anyCase ? lower : name) || one.aliases?.includes(lower));
}

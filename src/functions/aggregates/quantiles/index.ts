import { EXACT_METHODS } from './exact.ts';
import { GREENWALD_KHANNA } from './greenwald-khanna.ts';
import { functionsOf } from './method.ts';
import { SAMPLED_METHODS } from './sampled.ts';
import { DIGEST_METHODS } from './t-digest.ts';
import { TALLIED_METHODS } from './tallied.ts';
import { TIMING_METHODS } from './timing.ts';

export const QUANTILES = [
  ...SAMPLED_METHODS,
  ...EXACT_METHODS,
  ...TALLIED_METHODS,
  ...TIMING_METHODS,
  ...DIGEST_METHODS,
  GREENWALD_KHANNA,
].flatMap(functionsOf);

import { fail } from '../errors.ts';

export function unequalArrays(): never {
  return fail('SIZES_OF_ARRAYS_DONT_MATCH', 'The arrays of an ARRAY JOIN have different lengths');
}

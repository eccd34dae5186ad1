import { fail } from '../errors.ts';

export function unequalArguments(name: string): never {
  return fail('SIZES_OF_ARRAYS_DONT_MATCH', `The arrays given to ${name} have different lengths`);
}

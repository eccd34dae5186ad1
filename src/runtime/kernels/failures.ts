import { fail } from '../errors.ts';

export function unequalArrays(): never {
  return fail('SIZES_OF_ARRAYS_DONT_MATCH', 'The arrays of an ARRAY JOIN have different lengths');
}

export function inexact(type: string, value: unknown): never {
  return fail('CANNOT_CONVERT_TYPE', `${type} cannot hold ${value} exactly`);
}

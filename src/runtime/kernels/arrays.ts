import { fail } from '../errors.ts';

export function unequalArguments(name: string): never {
  return fail('SIZES_OF_ARRAYS_DONT_MATCH', `The arrays given to ${name} have different lengths`);
}

/** Room for positions in one array that a row computes, valid until the same place in the code runs again. */
export class Positions {
  #values = new Int32Array(64);

  reserve(count: number): Int32Array {
    if (count > this.#values.length) this.#values = new Int32Array(Math.max(count, this.#values.length * 2));
    return this.#values;
  }
}

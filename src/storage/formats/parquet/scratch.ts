import { type ArrayClass, type NumberArray, privateMemory } from '../../../runtime/memory.ts';

const MAX_KEPT_LENGTH = 1 << 23;

/** An array that is reused from page to page, because fresh memory costs a page fault every 4 kB. */
export class ScratchArray<T extends NumberArray> {
  readonly #type: ArrayClass<T>;
  #array: T | undefined;

  constructor(type: ArrayClass<T>) {
    this.#type = type;
  }

  /** Arbitrary contents, valid until the next call. */
  take(length: number): T {
    if (length > MAX_KEPT_LENGTH) return privateMemory.allocate(this.#type, length);
    if (!this.#array || this.#array.length < length) {
      this.#array = privateMemory.allocate(this.#type, length + (length >> 1));
    }
    return this.#array.subarray(0, length) as T;
  }
}

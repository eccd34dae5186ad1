/** The hashes of a 64-bit integer that ClickHouse's sketches use: intHash64 and intHash32 without their salts. */
import { type Recipe, threadMachine, type WordKernel } from '../../runtime/wasm/word-machine.ts';
import { avalanche64, INT_HASH_32_SALT, intHash32 } from '../hashes/algorithms/integer.ts';

export class Mixer {
  readonly #recipe: Recipe;
  #kernel: WordKernel | undefined;
  #result: Int32Array = new Int32Array(0);

  constructor(recipe: Recipe) {
    this.#recipe = recipe;
  }

  /** The two words of the hash, the low one first. They last until the thread's next hash. */
  mix(low: number, high: number): Int32Array {
    (this.#kernel ?? this.#compile())(low, high);
    return this.#result;
  }

  #compile(): WordKernel {
    this.#result = threadMachine().result;
    this.#kernel = threadMachine().kernel(this.#recipe);
    return this.#kernel;
  }
}

export const MURMUR_MIXER = new Mixer((p) => [avalanche64(p.parameter(64))]);
export const WANG_MIXER = new Mixer((p) => [intHash32(p.parameter(64).xor(INT_HASH_32_SALT)).resize(64)]);

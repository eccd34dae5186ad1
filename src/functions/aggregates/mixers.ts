/** The hashes that ClickHouse's sketches use: CityHash, and intHash64 and intHash32 without their salts. */
import { InputLoader, type Recipe, threadMachine, type WordKernel } from '../../runtime/wasm/word-machine.ts';
import { avalanche64, INT_HASH_32_SALT, intHash32 } from '../hashes/algorithms/integer.ts';
import { CITY_64 } from '../hashes/general.ts';
import { onBytes } from '../hashes/plain.ts';
import { stepRecipe } from '../hashes/steps.ts';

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

const anyText = onBytes(CITY_64);
const TEXT_MIXER = new Mixer(stepRecipe(CITY_64, 'bytes', true));

/** Gives words as a Mixer does. It is quick while the strings come from one array, which it holds on to. */
export function textHasher(): (bytes: Uint8Array, start: number, end: number) => Int32Array {
  let loader: InputLoader | undefined;
  return (bytes, start, end) => {
    loader ??= new InputLoader(threadMachine());
    return loader.load(bytes, start, end) ? TEXT_MIXER.mix(end - start, 0) : anyText(bytes, start, end);
  };
}

/** xxHash of a stream: LZ4 checks its frames with the 32-bit one, and Zstandard with half of the 64-bit one. */
import { initialLanes, mixStripes, xxFinish } from '../../functions/hashes/algorithms/xx.ts';
import { type Recipe, threadMachine } from '../../runtime/wasm/word-machine.ts';
import type { Bits, Program } from '../../runtime/wasm/word-program.ts';

/** Whole stripes, and few enough to stay in the cache between being copied and being hashed. */
const PIECE = 1 << 15;

interface Steps {
  readonly bits: Bits;
  readonly begin: Recipe;
  /** Takes the input's length and the lanes. */
  readonly mix: Recipe;
  /** Takes those, and the length of the whole stream. */
  readonly finish: Recipe;
}

function stepsOf(bits: Bits): Steps {
  const given = (p: Program) => ({
    length: p.parameter(32).resize(64),
    lanes: Array.from({ length: 4 }, () => p.parameter(bits)),
  });
  return {
    bits,
    begin: (p) => initialLanes(p, bits),
    mix(p) {
      const { length, lanes } = given(p);
      mixStripes(lanes, length);
      return lanes;
    },
    finish(p) {
      const { length, lanes } = given(p);
      return [xxFinish(lanes, length, p.parameter(64))];
    },
  };
}

/** Hashes whole stripes as they come, and keeps the bytes after the last one. */
class StripedHash {
  readonly #machine = threadMachine();
  readonly #steps: Steps;
  readonly #stripe: Uint8Array;
  #lanes: Int32Array;
  #total = 0;

  constructor(steps: Steps) {
    this.#steps = steps;
    this.#stripe = new Uint8Array(steps.bits / 2);
    this.#machine.kernel(steps.begin)();
    this.#lanes = this.#machine.result.slice(0, steps.bits / 8);
  }

  #mix(bytes: Uint8Array, start: number, end: number): void {
    for (let at = start; at < end; at += PIECE) {
      this.#machine.run(this.#steps.mix, bytes, at, Math.min(at + PIECE, end), ...this.#lanes);
      this.#lanes = this.#machine.result.slice(0, this.#lanes.length);
    }
  }

  update(bytes: Uint8Array): this {
    const size = this.#stripe.length;
    const kept = this.#total % size;
    const head = Math.min((size - kept) % size, bytes.length);
    this.#stripe.set(bytes.subarray(0, head), kept);
    if (kept + head === size) this.#mix(this.#stripe, 0, size);
    const end = bytes.length - ((bytes.length - head) % size);
    this.#mix(bytes, head, end);
    this.#stripe.set(bytes.subarray(end));
    this.#total += bytes.length;
    return this;
  }

  /** The low 32 bits. */
  digest(): number {
    const total = [this.#total | 0, Math.floor(this.#total / 2 ** 32)];
    this.#machine.run(this.#steps.finish, this.#stripe, 0, this.#total % this.#stripe.length, ...this.#lanes, ...total);
    return this.#machine.result[0] >>> 0;
  }
}

const [STEPS_32, STEPS_64] = [stepsOf(32), stepsOf(64)];

export class XxHash32 extends StripedHash {
  constructor() {
    super(STEPS_32);
  }
}

export class XxHash64 extends StripedHash {
  constructor() {
    super(STEPS_64);
  }
}

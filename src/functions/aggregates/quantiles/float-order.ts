/** A stable radix sort of Float32 keys, several times faster than comparing them. */

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
const MASK = DIGITS - 1;
/** Fewer keys than this are not worth clearing the counts for. */
const FEW = 48;

function scatterBy(
  keys: Int32Array,
  from: Int32Array,
  to: Int32Array,
  count: number,
  starts: Int32Array,
  pass: number,
) {
  const base = pass * DIGITS;
  const shift = pass * DIGIT_BITS;
  for (let digit = base, total = 0; digit < base + DIGITS; digit++) {
    const size = starts[digit];
    starts[digit] = total;
    total += size;
  }
  for (let i = 0; i < count; i++) {
    const position = from[i];
    to[starts[base + ((keys[position] >>> shift) & MASK)]++] = position;
  }
}

export class FloatOrder {
  /** To be filled with the keys. */
  readonly keys: Float32Array;
  readonly #bits: Int32Array;
  readonly #ordered: Int32Array;
  readonly #first: Int32Array;
  readonly #second: Int32Array;
  readonly #starts = new Int32Array(3 * DIGITS);

  constructor(capacity: number) {
    this.keys = new Float32Array(capacity);
    this.#bits = new Int32Array(this.keys.buffer);
    this.#ordered = new Int32Array(capacity);
    this.#first = new Int32Array(capacity);
    this.#second = new Int32Array(capacity);
  }

  /** The positions of the first `count` keys in ascending order, valid until the next call. */
  sort(count: number): Int32Array {
    if (count < FEW) return this.#sortFew(count);
    const [bits, ordered, first, second] = [this.#bits, this.#ordered, this.#first, this.#second];
    const starts = this.#starts.fill(0);
    for (let i = 0; i < count; i++) {
      // With the sign flipped, and the other bits too if it was set, floats are in the order of unsigned integers.
      const key = bits[i] ^ ((bits[i] >> 31) | 0x80000000);
      ordered[i] = key;
      first[i] = i;
      starts[key & MASK]++;
      starts[DIGITS + ((key >>> DIGIT_BITS) & MASK)]++;
      starts[2 * DIGITS + (key >>> (2 * DIGIT_BITS))]++;
    }
    scatterBy(ordered, first, second, count, starts, 0);
    scatterBy(ordered, second, first, count, starts, 1);
    scatterBy(ordered, first, second, count, starts, 2);
    return second;
  }

  #sortFew(count: number): Int32Array {
    const [keys, order] = [this.keys, this.#first];
    for (let i = 0; i < count; i++) {
      let at = i;
      for (; at > 0 && keys[order[at - 1]] > keys[i]; at--) order[at] = order[at - 1];
      order[at] = i;
    }
    return order;
  }
}

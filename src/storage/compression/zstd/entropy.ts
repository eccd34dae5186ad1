/**
 * Zstandard's two entropy codes (RFC 8878, section 4). Their streams are read backwards, from below the highest set
 * bit of the last byte. Positions count bits in a block that has spare bytes on both sides, so a read may overshoot.
 */
import { damaged } from '../stream-codec.ts';

export const malformed = (): never => damaged('the Zstandard data is damaged');

const highestBit = (value: number) => 31 - Math.clz32(value);

/** Up to 25 bits, from the bit at `position` upwards. */
export function bitsAt(view: DataView, position: number, count: number): number {
  return (view.getInt32(position >> 3, true) >>> (position & 7)) & ((1 << count) - 1);
}

/** The position of the bit that ends a stream. */
export function topOf(view: DataView, start: number, end: number): number {
  if (end <= start || view.getUint8(end - 1) === 0) malformed();
  return (end - 1) * 8 + highestBit(view.getUint8(end - 1));
}

const MAX_LOG = 9;

/** Finite State Entropy. A state's entry is `base << 16 | bits << 8 | symbol`: the next state is base plus those bits. */
export class StateTable {
  readonly entries = new Int32Array(1 << MAX_LOG);
  /** -1 until it is set. */
  log = -1;

  setSingle(symbol: number): void {
    this.log = 0;
    this.entries[0] = symbol;
  }

  /** A count of -1 is a share of less than one state. */
  setCounts(counts: readonly number[], log: number): void {
    const { entries } = this;
    const size = 1 << log;
    let free = size;
    for (let symbol = 0; symbol < counts.length; symbol++) if (counts[symbol] < 0) entries[--free] = symbol;
    for (let symbol = 0, state = 0; symbol < counts.length; symbol++) {
      for (let i = 0; i < counts[symbol]; i++) {
        entries[state] = symbol;
        do state = (state + (size >> 1) + (size >> 3) + 3) & (size - 1);
        while (state >= free);
      }
    }
    const next = counts.map(Math.abs);
    for (let state = 0; state < size; state++) {
      const rank = next[entries[state]]++;
      const bits = log - highestBit(rank);
      entries[state] |= (((rank << bits) - size) << 16) | (bits << 8);
    }
    this.log = log;
  }

  /** Reads a description, which alone runs forwards, and returns where it ends. */
  read(view: DataView, start: number, end: number, maxLog: number, symbols: number): number {
    let position = start * 8;
    function take(count: number): number {
      position += count;
      return position <= end * 8 ? bitsAt(view, position - count, count) : malformed();
    }
    const log = take(4) + 5;
    if (log > maxLog) malformed();
    const counts: number[] = [];
    for (let left = 1 << log; left > 0; ) {
      // Values run from 0 to left + 1, and the smallest take one bit less.
      const bits = highestBit(left + 1);
      const short = (2 << bits) - 2 - left;
      let value = take(bits);
      if (value >= short && take(1)) value += (1 << bits) - short;
      counts.push(value - 1);
      left -= Math.abs(value - 1);
      for (let zeros = value === 1 ? 3 : 0; zeros === 3; ) {
        zeros = take(2);
        for (let i = 0; i < zeros; i++) counts.push(0);
      }
      if (counts.length > symbols) malformed();
    }
    this.setCounts(counts, log);
    return (position + 7) >> 3;
  }
}

const MAX_CODE_LENGTH = 11;
const weightStates = new StateTable();

/** Two states take turns on one stream, until it runs out. */
function readCodedWeights(view: DataView, start: number, end: number): number[] {
  const first = weightStates.read(view, start, end, 6, MAX_CODE_LENGTH + 2);
  const { entries, log } = weightStates;
  let position = topOf(view, first, end) - 2 * log;
  if (position < first * 8) malformed();
  const states = [bitsAt(view, position + log, log), bitsAt(view, position, log)];
  const weights: number[] = [];
  for (let turn = 0; weights.length < 255; turn ^= 1) {
    const entry = entries[states[turn]];
    weights.push(entry & 255);
    if (position < first * 8) return weights;
    position -= (entry >> 8) & 255;
    states[turn] = (entry >> 16) + bitsAt(view, position, (entry >> 8) & 255);
  }
  return malformed();
}

/** The Huffman code of literals. The next `log` bits index an entry of `length << 8 | byte`. */
export class HuffmanTable {
  readonly #entries = new Uint16Array(1 << MAX_CODE_LENGTH);
  /** -1 until it is set. */
  log = -1;

  /** Reads a description, and returns where it ends. */
  read(view: DataView, start: number, limit: number): number {
    const header = view.getUint8(start);
    const end = start + 1 + (header < 128 ? header : (header - 126) >> 1);
    if (end > limit) malformed();
    const nibble = (_: unknown, i: number) => (view.getUint8(start + 1 + (i >> 1)) >> (i & 1 ? 0 : 4)) & 15;
    const weights =
      header < 128 ? readCodedWeights(view, start + 1, end) : Array.from({ length: header - 127 }, nibble);
    // The last weight is whatever completes a power of two.
    const total = weights.reduce((sum, weight) => sum + ((1 << weight) >> 1), 0);
    const log = highestBit(total) + 1;
    const rest = (1 << log) - total;
    if (total === 0 || log > MAX_CODE_LENGTH || (rest & (rest - 1)) !== 0) malformed();
    weights.push(highestBit(rest) + 1);
    for (let weight = 1, at = 0; weight <= log; weight++) {
      for (let byte = weights.indexOf(weight); byte >= 0; byte = weights.indexOf(weight, byte + 1)) {
        const entry = ((log + 1 - weight) << 8) | byte;
        for (let i = 1 << (weight - 1); i > 0; i--) this.#entries[at++] = entry;
      }
    }
    this.log = log;
    return end;
  }

  /** Fills `into` from one stream, which must hold exactly that much. */
  decode(view: DataView, start: number, end: number, into: Uint8Array): void {
    const entries = this.#entries;
    const { log } = this;
    const mask = (1 << log) - 1;
    const bottom = start * 8;
    const count = into.length;
    let position = topOf(view, start, end);
    let at = 0;
    // One read of 22 bits holds two codes.
    for (; at + 2 <= count && position >= bottom; at += 2) {
      const bits = bitsAt(view, position - 2 * log, 2 * log);
      const first = entries[bits >> log];
      const second = entries[(bits >> (log - (first >> 8))) & mask];
      into[at] = first;
      into[at + 1] = second;
      position -= (first >> 8) + (second >> 8);
    }
    if (at < count) {
      const last = entries[bitsAt(view, position - log, log)];
      into[at] = last;
      position -= last >> 8;
    }
    if (position !== bottom) malformed();
  }
}

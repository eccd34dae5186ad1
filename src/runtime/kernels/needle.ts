import { bytesOf } from '../bytes.ts';
import { lowerByte } from './letters.ts';

const SLOTS = 2048;
/** A pair's places in the needle are the bits of one integer. */
const MAX_STRIDE = 31;
/** Below this, reading every word of the text is quicker. */
const MIN_STRIDE = 4;
const EACH_BYTE = 0x01010101;
const TOP_BITS = 0x80808080 | 0;

const slotOf = (first: number, second: number): number => ((first << 5) ^ second) & (SLOTS - 1);

/**
 * A string to look for in many others.
 *
 * A needle of n bytes holds n - 1 pairs of neighbours, so each occurrence covers one of every (n - 1)th pair of the
 * text. Only those are looked up. Unlike a table of skips, a fixed stride lets the processor run ahead of its loads.
 */
export class Needle {
  readonly length: number;
  private readonly bytes: Uint8Array;
  private readonly ignoreCase: boolean;
  private readonly stride: number;
  /** For each pair, bit i is set if the needle may have it at position i. */
  private readonly places = new Int32Array(SLOTS);
  private viewed: Uint8Array = new Uint8Array(0);
  private view: DataView = new DataView(this.viewed.buffer);

  /** `text` is a byte string. Only the case of ASCII letters can be ignored. */
  constructor(text: string, ignoreCase: boolean) {
    const bytes = ignoreCase ? bytesOf(text).map(lowerByte) : bytesOf(text);
    this.length = bytes.length;
    this.bytes = bytes;
    this.ignoreCase = ignoreCase;
    this.stride = Math.min(bytes.length - 1, MAX_STRIDE);
    const spellings = (byte: number) => (this.caseBits(byte) ? [byte, byte ^ 32] : [byte]);
    for (let i = 0; i < this.stride; i++) {
      for (const first of spellings(bytes[i])) {
        for (const second of spellings(bytes[i + 1])) this.places[slotOf(first, second)] |= 1 << i;
      }
    }
  }

  /** The caller sees to it that the needle fits in the text there. */
  isAt(text: Uint8Array, at: number): boolean {
    const { bytes, length } = this;
    let i = 0;
    if (this.ignoreCase) while (i < length && lowerByte(text[at + i]) === bytes[i]) i++;
    else while (i < length && text[at + i] === bytes[i]) i++;
    return i === length;
  }

  /** The index in `text` of the first occurrence within the stretch, or -1. */
  find(text: Uint8Array, start: number, end: number): number {
    const { places, stride } = this;
    if (stride < MIN_STRIDE) return this.length === 0 ? start : this.findByWords(text, start, end);
    const last = end - this.length;
    for (let pair = start + stride - 1; pair < last + stride; pair += stride) {
      let candidates = places[slotOf(text[pair], text[pair + 1])];
      while (candidates !== 0) {
        // The highest place gives the earliest start.
        const place = 31 - Math.clz32(candidates);
        if (pair - place <= last && this.isAt(text, pair - place)) return pair - place;
        candidates ^= 1 << place;
      }
    }
    return -1;
  }

  /** Tests four positions at once for the needle's first and last bytes. */
  private findByWords(text: Uint8Array, start: number, end: number): number {
    if (text !== this.viewed) {
      this.viewed = text;
      this.view = new DataView(text.buffer, text.byteOffset, text.length);
    }
    const { view, bytes, length } = this;
    const firstWord = Math.imul(bytes[0], EACH_BYTE);
    const lastWord = Math.imul(bytes[length - 1], EACH_BYTE);
    const firstCase = this.caseBits(bytes[0]);
    const lastCase = this.caseBits(bytes[length - 1]);
    let at = start;
    for (; at + length + 3 <= end; at += 4) {
      const firsts = (view.getInt32(at, true) | firstCase) ^ firstWord;
      const differences = firsts | ((view.getInt32(at + length - 1, true) | lastCase) ^ lastWord);
      // Only a zero byte turns its top bit on by losing one.
      if (((differences - EACH_BYTE) & ~differences & TOP_BITS) === 0) continue;
      for (let i = at; i < at + 4; i++) if (this.isAt(text, i)) return i;
    }
    for (; at + length <= end; at++) if (this.isAt(text, at)) return at;
    return -1;
  }

  /** The bit of each byte of a word that does not matter when comparing with this byte of the needle. */
  private caseBits(byte: number): number {
    return this.ignoreCase && lowerByte(byte ^ 32) === byte ? 32 * EACH_BYTE : 0;
  }
}

import { StringsBuilder } from '../../runtime/columns/builder.ts';
import type { StringsColumn } from '../../runtime/columns/column.ts';
import { finishHash, mixWord } from '../../runtime/kernels/hash.ts';
import type { Memory } from '../../runtime/memory.ts';

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

// These two take four bytes at a time. The last word of a string overlaps the one before.
function hashOf(view: DataView, start: number, end: number): number {
  let hash = end - start;
  if (end - start < 4) {
    for (let at = start; at < end; at++) hash = (hash << 8) | view.getUint8(at);
    return finishHash(mixWord(0, hash));
  }
  for (let at = start; at < end - 4; at += 4) hash = mixWord(hash, view.getInt32(at, true));
  return finishHash(mixWord(hash, view.getInt32(end - 4, true)));
}

function isSame(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  if (length < 4) {
    for (let i = 0; i < length; i++) if (a.getUint8(aStart + i) !== b.getUint8(bStart + i)) return false;
    return true;
  }
  for (let i = 0; i < length - 4; i += 4)
    if (a.getInt32(aStart + i, true) !== b.getInt32(bStart + i, true)) return false;
  return a.getInt32(aStart + length - 4, true) === b.getInt32(bStart + length - 4, true);
}

/** Numbers each distinct string in the order in which it is first met. */
export class Interner {
  readonly strings: StringsBuilder;
  readonly #memory: Memory;
  /** Pairs of a hash and a number plus one. */
  #slots: Int32Array;
  #own: DataView;
  #source: StringsColumn;
  #view: DataView;

  constructor(memory: Memory) {
    this.#memory = memory;
    this.strings = new StringsBuilder(memory, 64);
    this.#slots = memory.zeroed(Int32Array, 256);
    this.#source = this.strings.finish();
    this.#own = viewOf(this.strings.bytes);
    this.#view = this.#own;
  }

  /** Sets the strings that `intern` takes rows of. */
  readFrom(source: StringsColumn): void {
    this.#source = source;
    this.#view = viewOf(source.bytes);
  }

  intern(row: number): number {
    const { strings } = this;
    const slots = this.#slots;
    const start = this.#source.offsets[row];
    const end = this.#source.offsets[row + 1];
    const hash = hashOf(this.#view, start, end);
    let at = (hash << 1) & (slots.length - 1);
    for (; slots[at + 1] !== 0; at = (at + 2) & (slots.length - 1)) {
      if (slots[at] !== hash) continue;
      const number = slots[at + 1] - 1;
      const first = strings.offsets[number];
      if (
        strings.offsets[number + 1] - first === end - start &&
        isSame(this.#view, start, this.#own, first, end - start)
      )
        return number;
    }
    const before = strings.bytes;
    strings.pushBytes(this.#source.bytes, start, end);
    if (strings.bytes !== before) this.#own = viewOf(strings.bytes);
    slots[at] = hash;
    slots[at + 1] = strings.length;
    if (strings.length * 4 > slots.length) this.#grow();
    return strings.length - 1;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = this.#memory.zeroed(Int32Array, old.length * 2);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (old[from] << 1) & (slots.length - 1);
      while (slots[at + 1] !== 0) at = (at + 2) & (slots.length - 1);
      slots[at] = old[from];
      slots[at + 1] = old[from + 1];
    }
    this.#slots = slots;
  }
}

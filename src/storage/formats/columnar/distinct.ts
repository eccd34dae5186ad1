import { StringsBuilder } from '../../../runtime/columns/builder.ts';
import type { StringsColumn } from '../../../runtime/columns/column.ts';
import { compareBytes } from '../../../runtime/kernels/compare.ts';
import { finishHash, mixBytes } from '../../../runtime/kernels/hash.ts';
import { privateMemory } from '../../../runtime/memory.ts';

/** Values of one size as strings of their bytes. */
export function cellsAsStrings(bytes: Uint8Array, size: number): StringsColumn {
  const offsets = new Int32Array(bytes.length / size + 1);
  for (let i = 0; i < offsets.length; i++) offsets[i] = i * size;
  return { kind: 'strings', offsets, bytes };
}

/** Numbers the different strings that it is given, for a dictionary that is being written. */
export class DistinctValues {
  readonly entries = new StringsBuilder(privateMemory, 64);
  /** Open addressing, at most half full. A slot holds a code plus one. */
  #slots = new Int32Array(256);

  codeOf(bytes: Uint8Array, start: number, end: number): number {
    const slot = this.#slotOf(bytes, start, end);
    if (this.#slots[slot] > 0) return this.#slots[slot] - 1;
    const { entries } = this;
    entries.pushBytes(bytes, start, end);
    this.#slots[slot] = entries.length;
    if (entries.length * 2 > this.#slots.length) this.#grow();
    return entries.length - 1;
  }

  #slotOf(bytes: Uint8Array, start: number, end: number): number {
    const slots = this.#slots;
    const { bytes: known, offsets } = this.entries;
    for (let slot = finishHash(mixBytes(0, bytes, start, end)); ; slot++) {
      slot &= slots.length - 1;
      const next = slots[slot];
      if (next === 0 || compareBytes(bytes, start, end, known, offsets[next - 1], offsets[next]) === 0) return slot;
    }
  }

  #grow(): void {
    const { bytes, offsets, length } = this.entries;
    this.#slots = new Int32Array(this.#slots.length * 4);
    for (let code = 0; code < length; code++)
      this.#slots[this.#slotOf(bytes, offsets[code], offsets[code + 1])] = code + 1;
  }
}

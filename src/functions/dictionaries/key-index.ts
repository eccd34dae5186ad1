/** From a key to its row. An index is plain data in shared memory, and gives `missing` for a key that it does not have. */
import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asBoxed, asBytes, asDouble, asWords } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { copyBytes, writeByteString } from '../../runtime/bytes.ts';
import type { StringsColumn } from '../../runtime/columns/column.ts';
import { equalBytes } from '../../runtime/kernels/compare.ts';
import { finishHash, mixBytes, mixWord } from '../../runtime/kernels/hash.ts';
import { highWordOf, lowWordOf } from '../../runtime/kernels/words.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import { identityKey, type Value } from '../../runtime/types/value.ts';
import { passingOf } from '../routine.ts';

interface Slots {
  readonly slots: Int32Array;
  readonly missing: number;
}

/** In `direct` a key is the position of its row. A slot of `hashed` is a key's low word, its high word and its row. */
export type IntegerIndex = Slots & { readonly kind: 'direct' | 'hashed' };
/** A slot is a row, and the key at that row is as a KeyWriter leaves it. */
export type BytesIndex = Slots & { readonly kind: 'bytes'; readonly keys: StringsColumn };
export type KeyIndex = IntegerIndex | BytesIndex;

export const SLOT_WORDS = 3;

/** Where the key's row is kept, or would be. Beyond the end if a direct index has no place for it. */
export function placeOfInteger({ kind, slots, missing }: IntegerIndex, low: number, high: number): number {
  if (kind === 'direct') return high === 0 ? low >>> 0 : slots.length;
  const mask = slots.length / SLOT_WORDS - 1;
  for (let slot = finishHash(mixWord(mixWord(0, low), high)) & mask; ; slot = (slot + 1) & mask) {
    const at = slot * SLOT_WORDS;
    if (slots[at + 2] === missing || (slots[at] === low && slots[at + 1] === high)) return at + 2;
  }
}

export const findInteger = (index: IntegerIndex, key: bigint): number =>
  index.slots[placeOfInteger(index, lowWordOf(key), highWordOf(key))] ?? index.missing;

export function emitFindInteger(g: Emitter, index: IntegerIndex, key: Operand): Code {
  const [slots, missing] = [g.bind(index.slots), g.bind(index.missing)];
  const { low, high } = asWords(g, key);
  if (index.kind === 'direct')
    return js`${high} === 0 && ${low} >= 0 && ${low} < ${g.bind(index.slots.length)} ? ${slots}[${low}] : ${missing}`;
  const [mask, mix] = [g.bind(index.slots.length / SLOT_WORDS - 1), g.kernel('mixWord')];
  const slot = g.let('slot', js`${g.kernel('finishHash')}(${mix}(${mix}(0, ${low}), ${high})) & ${mask}`);
  const word = (offset: number) => js`${slots}[${slot} * ${SLOT_WORDS} + ${offset}]`;
  g.block(js`while ((${word(0)} !== ${low} || ${word(1)} !== ${high}) && ${word(2)} !== ${missing})`, () =>
    g.line(js`${slot} = (${slot} + 1) & ${mask};`),
  );
  return word(2);
}

export function placeOfBytes(
  { slots, missing, keys }: BytesIndex,
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  const mask = slots.length - 1;
  for (let slot = finishHash(mixBytes(0, bytes, start, end)) & mask; ; slot = (slot + 1) & mask) {
    const row = slots[slot];
    if (row === missing || equalBytes(bytes, start, end, keys.bytes, keys.offsets[row], keys.offsets[row + 1]))
      return slot;
  }
}

/** Writes the parts of a key as bytes that are equal only if the keys are. */
export class KeyWriter {
  bytes = new Uint8Array(64);
  length = 0;
  #view = new DataView(this.bytes.buffer);

  addBytes(bytes: Uint8Array, start: number, end: number): void {
    const at = this.#claimSized(end - start);
    copyBytes(bytes, start, end, this.bytes, at);
  }

  addWords(low: number, high: number): void {
    const at = this.#claim(8);
    this.#view.setInt32(at, low, true);
    this.#view.setInt32(at + 4, high, true);
  }

  addNumber(value: number): void {
    const at = this.#claim(8);
    this.#view.setFloat64(at, value, true);
  }

  addOther(value: Value): void {
    const text = String(identityKey(value));
    const at = this.#claimSized(text.length);
    writeByteString(text, this.bytes, at);
  }

  /** Starts again, with plain values. */
  write(types: readonly DataType[], values: readonly Value[]): void {
    this.length = 0;
    for (let i = 0; i < types.length; i++) {
      const passing = passingOf(types[i]);
      if (passing === 'words') this.addWords(lowWordOf(values[i] as bigint), highWordOf(values[i] as bigint));
      else if (passing === 'number') this.addNumber(values[i] as number);
      else this.addOther(values[i]);
    }
  }

  rowIn(index: BytesIndex): number {
    return index.slots[placeOfBytes(index, this.bytes, 0, this.length)];
  }

  #claimSized(size: number): number {
    const at = this.#claim(4 + size);
    this.#view.setInt32(at, size, true);
    return at + 4;
  }

  #claim(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length > this.bytes.length) {
      const larger = new Uint8Array(this.length * 2);
      larger.set(this.bytes);
      [this.bytes, this.#view] = [larger, new DataView(larger.buffer)];
    }
    return at;
  }
}

export function emitFindBytes(g: Emitter, writer: Code, index: BytesIndex, parts: readonly Operand[]): Code {
  g.line(js`${writer}.length = 0;`);
  for (const part of parts) {
    const passing = passingOf(part.type);
    if (passing === 'bytes') {
      const { bytes, start, end } = asBytes(g, part);
      g.line(js`${writer}.addBytes(${bytes}, ${start}, ${end});`);
    } else if (passing === 'words') {
      const { low, high } = asWords(g, part);
      g.line(js`${writer}.addWords(${low}, ${high});`);
    } else
      g.line(passing ? js`${writer}.addNumber(${asDouble(g, part)});` : js`${writer}.addOther(${asBoxed(g, part)});`);
  }
  return js`${writer}.rowIn(${g.bind(index)})`;
}

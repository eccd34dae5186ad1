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
import type { Stages } from '../definition.ts';
import { passingOf } from '../routine.ts';

interface Slots {
  readonly slots: Int32Array;
  readonly missing: number;
}

/** A key is the position of its row. The last slot stands for all that are too large. */
export type DirectIndex = Slots & { readonly kind: 'direct' };
/**
 * A perfect hash, so that a lookup has no branch. A key is scrambled into two words, one to one. The first picks a bucket
 * of a few keys, whose pilot scrambles the second again so that its top `bits` are a slot that no other key has. A slot
 * is the first word, then the rest of the second with the row below it.
 */
export type HashedIndex = Slots & {
  readonly kind: 'hashed';
  readonly seed: number;
  /** There are a quarter as many as slots. */
  readonly pilots: Uint16Array;
  readonly bits: number;
};
export type IntegerIndex = DirectIndex | HashedIndex;
/** A slot is a row, and the key at that row is as a KeyWriter leaves it. */
export type BytesIndex = Slots & { readonly kind: 'bytes'; readonly keys: StringsColumn };
export type KeyIndex = IntegerIndex | BytesIndex;

const [FIRST, SECOND] = [0x2545f491, 0x6c8e9cf5];

export const secondWord = (seed: number, low: number, high: number): number => mixWord(mixWord(seed, high), low);
export const firstWord = (second: number, high: number): number => Math.imul(second ^ high, FIRST);
export const piloted = (second: number, pilot: number): number => Math.imul(second ^ pilot, SECOND);

export function findInteger(index: IntegerIndex, key: bigint): number {
  const { slots, missing } = index;
  if (index.kind === 'direct') return slots[Number(key)] ?? missing;
  const { seed, pilots, bits } = index;
  const second = secondWord(seed, lowWordOf(key), highWordOf(key));
  const first = firstWord(second, highWordOf(key));
  const place = piloted(second, pilots[first >>> (34 - bits)]);
  const at = (place >>> (32 - bits)) * 2;
  const row = slots[at + 1] ^ (place << bits);
  return slots[at] === first && row >>> bits === 0 ? row : missing;
}

/** All ones unless the word is zero. */
const maskOf = (word: Code): Code => js`((${word} | (0 - ${word})) >> 31)`;
const either = (mask: Code, ones: Code, zeros: Code): Code => js`${zeros} ^ ((${zeros} ^ ${ones}) & ${mask})`;

type Pair = readonly [Code, Code];

function emitScrambled(g: Emitter, { seed }: HashedIndex, key: Operand): Pair {
  const [mix, { low, high }] = [g.kernel('mixWord'), asWords(g, key)];
  const second = g.const('second', js`${mix}(${mix}(${g.bind(seed)}, ${high}), ${low})`);
  return [g.const('first', js`Math.imul(${second} ^ ${high}, ${FIRST})`), second];
}

const emitPiloted = (g: Emitter, { pilots, bits }: HashedIndex, first: Code, second: Code): Pair => [
  first,
  g.const('place', js`Math.imul(${second} ^ ${g.bind(pilots)}[${first} >>> ${34 - bits}], ${SECOND})`),
];

/** Each word of the slot, less what the key would have there. That leaves nothing and the row, if the key is there. */
function emitSlot(g: Emitter, { slots, bits }: HashedIndex, first: Code, place: Code): Pair {
  const at = g.const('at', js`(${place} >>> ${32 - bits}) << 1`);
  return [
    g.const('rest', js`${g.bind(slots)}[${at}] ^ ${first}`),
    g.const('row', js`${g.bind(slots)}[${at} | 1] ^ (${place} << ${bits})`),
  ];
}

function emitRow(g: Emitter, { bits, missing }: HashedIndex, rest: Code, row: Code): Code {
  return either(maskOf(g.const('difference', js`${rest} | (${row} >> ${bits})`)), g.bind(missing), row);
}

export function emitFindInteger(g: Emitter, index: IntegerIndex, key: Operand): Code {
  if (index.kind === 'hashed')
    return emitRow(g, index, ...emitSlot(g, index, ...emitPiloted(g, index, ...emitScrambled(g, index, key))));
  const [{ low, high }, last] = [asWords(g, key), g.bind(index.slots.length - 1)];
  const isBeyond = g.const('isBeyond', js`(((${last} - ${low}) | ${low}) >> 31) | ${maskOf(high)}`);
  return js`${g.bind(index.slots)}[${either(isBeyond, last, low)}]`;
}

export function emitFindStaged(g: Emitter, index: HashedIndex, { cells, loop, at: own }: Stages): Code {
  const pair = [cells(), cells()];
  const stored = (at: Code) => pair.map((array) => g.const('word', js`${array}[${at}]`)) as [Code, Code];
  const store = (at: Code, words: readonly Code[]) => {
    for (const [i, word] of words.entries()) g.line(js`${pair[i]}[${at}] = ${word};`);
  };
  loop((at, args) => store(at, emitScrambled(g, index, args()[0])));
  for (const step of [emitPiloted, emitSlot]) loop((at) => store(at, step(g, index, ...stored(at))));
  loop((at) => store(at, [emitRow(g, index, ...stored(at))]));
  return js`${pair[0]}[${own}]`;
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

/** Constant sets, for IN. Both are open-addressing tables of positions in a list of members. */
import { StringsBuilder } from '../columns/builder.ts';
import type { StringsColumn } from '../columns/column.ts';
import { privateMemory } from '../memory.ts';
import { equalBytes } from './compare.ts';
import { finishHash, mixBytes, mixWord } from './hash.ts';

/** Slots hold a member's position plus one. A quarter full at most, so that a miss usually ends at once. */
function slotsFor(count: number, hashOf: (member: number) => number): Int32Array {
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(count * 4 + 1)));
  for (let member = 0; member < count; member++) {
    let slot = hashOf(member) & (slots.length - 1);
    while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
    slots[slot] = member + 1;
  }
  return slots;
}

const hashWords = (low: number, high: number): number => finishHash(mixWord(mixWord(0, low), high));

export class IntegerSet {
  readonly words: Int32Array;
  readonly slots: Int32Array;

  constructor(members: readonly (number | bigint)[]) {
    const words = new Int32Array(BigInt64Array.from(new Set(members), BigInt).buffer);
    this.words = words;
    this.slots = slotsFor(words.length / 2, (member) => hashWords(words[member * 2], words[member * 2 + 1]));
  }

  has(low: number, high: number): boolean {
    const { slots, words } = this;
    const mask = slots.length - 1;
    for (let slot = hashWords(low, high) & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      if (words[slots[slot] * 2 - 2] === low && words[slots[slot] * 2 - 1] === high) return true;
    }
    return false;
  }
}

export class StringSet {
  readonly members: StringsColumn;
  readonly slots: Int32Array;

  constructor(members: readonly string[]) {
    const builder = new StringsBuilder(privateMemory, members.length);
    for (const member of new Set(members)) builder.push(member);
    this.members = builder.finish();
    const { bytes, offsets } = this.members;
    this.slots = slotsFor(builder.length, (i) => finishHash(mixBytes(0, bytes, offsets[i], offsets[i + 1])));
  }

  has(bytes: Uint8Array, start: number, end: number): boolean {
    const { slots, members } = this;
    const mask = slots.length - 1;
    for (let slot = finishHash(mixBytes(0, bytes, start, end)) & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const next = slots[slot];
      if (equalBytes(bytes, start, end, members.bytes, members.offsets[next - 1], members.offsets[next])) return true;
    }
    return false;
  }
}

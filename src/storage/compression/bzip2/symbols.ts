/**
 * A transformed block as Huffman-coded symbols. Each byte is its rank in a move-to-front list, plus one. Runs of rank 0
 * are counted in base two with the symbols 0 and 1 as the digits 1 and 2, and the highest symbol ends the block.
 */
import type { BitReader, BitWriter } from './bits.ts';
import { codesOf, GROUP_SIZE, HuffmanDecoder, lengthsFor, MAX_CODE_LENGTH, MAX_TABLES, malformed } from './huffman.ts';

function moveToFront(list: Uint8Array, rank: number): number {
  const value = list[rank];
  for (let i = rank; i > 0; i--) list[i] = list[i - 1];
  list[0] = value;
  return value;
}

const SIXTEEN = [...new Array(16).keys()];
const tableNumbers = () => Uint8Array.from(SIXTEEN);

function readUsedBytes(bits: BitReader): Uint8Array {
  const readSet = () => SIXTEEN.filter(() => bits.read(1));
  return Uint8Array.from(readSet().flatMap((high) => readSet().map((low) => high * 16 + low)));
}

/** Each length is steps up and down from the one before. */
function readTable(bits: BitReader, symbols: number): HuffmanDecoder {
  let length = bits.read(5);
  const lengths = Array.from({ length: symbols }, () => {
    while (bits.read(1)) length += bits.read(1) ? -1 : 1;
    return length >= 1 && length <= MAX_CODE_LENGTH ? length : malformed();
  });
  return new HuffmanDecoder(lengths);
}

export function readSymbols(bits: BitReader, capacity: number): Uint8Array {
  const list = readUsedBytes(bits);
  const tableCount = bits.read(3);
  if (list.length === 0 || tableCount < 2 || tableCount > MAX_TABLES) malformed();
  const recentTables = tableNumbers();
  const choices = Array.from({ length: bits.read(15) }, () => {
    let rank = 0;
    while (bits.read(1)) if (++rank === tableCount) malformed();
    return moveToFront(recentTables, rank);
  });
  const tables = Array.from({ length: tableCount }, () => readTable(bits, list.length + 2));
  const block = new Uint8Array(capacity);
  let size = 0;
  let digit = 1;
  for (const choice of choices) {
    const table = tables[choice];
    for (let i = 0; i < GROUP_SIZE; i++) {
      const symbol = table.read(bits);
      if (symbol > list.length) return block.subarray(0, size);
      const count = symbol < 2 ? digit << symbol : 1;
      const byte = symbol < 2 ? list[0] : moveToFront(list, symbol - 1);
      digit = symbol < 2 ? digit * 2 : 1;
      if (count > capacity - size) malformed();
      for (const end = size + count; size < end; size++) block[size] = byte;
    }
  }
  return malformed();
}

function symbolsOf(block: Uint8Array, list: Uint8Array): Uint16Array {
  const symbols = new Uint16Array(block.length + 1);
  let count = 0;
  for (let at = 0; at < block.length; ) {
    let run = 0;
    for (; block[at] === list[0]; at++) run++;
    for (; run > 0; run = (run - 1) >> 1) symbols[count++] = (run - 1) & 1;
    if (at === block.length) break;
    let rank = 1;
    while (list[rank] !== block[at]) rank++;
    moveToFront(list, rank);
    symbols[count++] = rank + 1;
    at++;
  }
  symbols[count++] = list.length + 1;
  return symbols.subarray(0, count);
}

const ROUNDS = 3;

/** Groups start out shared among the tables by position, and then move to whichever codes them best. */
function fitTables(groups: readonly Uint16Array[], alphabet: number): { tables: number[][]; choices: number[] } {
  const count = Math.min(MAX_TABLES, 2 + (groups.length >> 4));
  let choices = groups.map((_, i) => Math.floor((i * count) / groups.length));
  for (let round = 1; ; round++) {
    const counts = Array.from({ length: count }, () => new Int32Array(alphabet));
    for (const [i, group] of groups.entries()) for (let j = 0; j < group.length; j++) counts[choices[i]][group[j]]++;
    const tables = counts.map(lengthsFor);
    if (round === ROUNDS) return { tables, choices };
    choices = groups.map((group) => {
      const costs = tables.map((lengths) => costOf(group, lengths));
      return costs.indexOf(Math.min(...costs));
    });
  }
}

function costOf(group: Uint16Array, lengths: readonly number[]): number {
  let cost = 0;
  for (let i = 0; i < group.length; i++) cost += lengths[group[i]];
  return cost;
}

function writeTable(bits: BitWriter, lengths: readonly number[]): void {
  let current = lengths[0];
  bits.write(5, current);
  for (const length of lengths) {
    for (; current !== length; current += Math.sign(length - current)) bits.write(2, length > current ? 2 : 3);
    bits.write(1, 0);
  }
}

export function writeSymbols(bits: BitWriter, block: Uint8Array): void {
  const isUsed = new Uint8Array(256);
  for (let i = 0; i < block.length; i++) isUsed[block[i]] = 1;
  const sets = SIXTEEN.map((high) => SIXTEEN.reduce((set, low) => set * 2 + isUsed[high * 16 + low], 0));
  for (const set of sets) bits.write(1, +(set !== 0));
  for (const set of sets) if (set !== 0) bits.write(16, set);

  const list = Uint8Array.from(isUsed.keys()).filter((byte) => isUsed[byte]);
  const symbols = symbolsOf(block, list);
  const groups = Array.from({ length: Math.ceil(symbols.length / GROUP_SIZE) }, (_, i) =>
    symbols.subarray(i * GROUP_SIZE, (i + 1) * GROUP_SIZE),
  );
  const { tables, choices } = fitTables(groups, list.length + 2);
  bits.write(3, tables.length);
  bits.write(15, choices.length);
  const recentTables = tableNumbers();
  for (const choice of choices) {
    const rank = recentTables.indexOf(choice);
    moveToFront(recentTables, rank);
    bits.write(rank + 1, (2 << rank) - 2);
  }
  for (const lengths of tables) writeTable(bits, lengths);
  const codes = tables.map(codesOf);
  for (const [i, group] of groups.entries()) {
    for (const symbol of group) bits.write(tables[choices[i]][symbol], codes[choices[i]][symbol]);
  }
}

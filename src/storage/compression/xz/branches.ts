/**
 * Undoes the filter for x86 code, which ClickHouse applies to every xz file. It made the 32-bit operand after each byte
 * E8 or E9 absolute, if the operand's top byte was 00 or FF and the bytes just before it did not speak against that.
 */
import { concatenated } from '../../byte-queue.ts';
import { viewOf } from '../lz77.ts';

const INSTRUCTION_SIZE = 5;

const isSignByte = (byte: number) => byte === 0 || byte === 0xff;

/** `overlap` is how many bytes back an opcode lies that was left alone, or 0. */
function relativeOperand(stored: number, next: number, overlap: number): number {
  const operand = (stored - next) | 0;
  if (overlap === 0 || !isSignByte((operand >>> (24 - overlap * 8)) & 255)) return operand;
  return ((operand ^ (-1 >>> (overlap * 8))) - next) | 0;
}

export async function* restoreBranches(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let rest: Uint8Array = new Uint8Array(0);
  let position = 0;
  // Of the opcodes left alone: bit n marks one n bytes before the latest, and bit n + 4 that it had a sign byte.
  let skipped = 0;
  let latest = -INSTRUCTION_SIZE;
  for await (const chunk of chunks) {
    const bytes = concatenated([rest, chunk]);
    const view = viewOf(bytes);
    let at = 0;
    for (; at + INSTRUCTION_SIZE <= bytes.length; at++) {
      if ((bytes[at] & 0xfe) !== 0xe8) continue;
      for (let age = position + at - latest; age > 0 && skipped !== 0; age--) skipped = (skipped & 0x77) << 1;
      latest = position + at;
      const hasSignByte = isSignByte(bytes[at + 4]);
      if (!hasSignByte || skipped > 8 || skipped === 6) {
        skipped |= hasSignByte ? 0x11 : 1;
        continue;
      }
      const overlap = skipped === 0 ? 0 : Math.log2(skipped);
      const operand = relativeOperand(view.getInt32(at + 1, true), latest + INSTRUCTION_SIZE, overlap);
      view.setInt32(at + 1, (operand << 7) >> 7, true);
      skipped = 0;
      at += INSTRUCTION_SIZE - 1;
    }
    rest = bytes.slice(at);
    position += at;
    yield bytes.subarray(0, at);
  }
  yield rest;
}

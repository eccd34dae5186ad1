/** Hashes for the engine's own tables. They are never stored or shown, so they are free to change. */
const MULTIPLIER = 0x9e3779b1 | 0;

export function mixWord(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, MULTIPLIER);
  return product ^ (product >>> 15);
}

/** Spreads a hash so that both its top bits (the partition) and its low bits (the slot) are even. */
export function finishHash(hash: number): number {
  const product = Math.imul(hash, 0x85ebca6b | 0);
  return product ^ (product >>> 16);
}

export function mixBytes(seed: number, bytes: Uint8Array, start: number, end: number): number {
  let hash = mixWord(seed, end - start);
  let i = start;
  for (; i + 4 <= end; i += 4) {
    hash = mixWord(hash, bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16) | (bytes[i + 3] << 24));
  }
  let tail = 0;
  for (; i < end; i++) tail = (tail << 8) | bytes[i];
  return mixWord(hash, tail);
}

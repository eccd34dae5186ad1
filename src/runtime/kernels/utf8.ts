/** UTF-8 in stretches of bytes, which need not be valid. */

export const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;

/** How many bytes a first byte announces. One that can begin nothing stands alone. */
export function sequenceLength(byte: number): number {
  return byte < 0xc0 || byte >= 0xf8 ? 1 : Math.clz32(~byte << 24);
}

/** As ClickHouse counts characters: every byte that does not continue another. */
export function countCharacters(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let i = start; i < end; i++) count += +!isContinuation(bytes[i]);
  return count;
}

/** Where the first byte lies that a regular expression's `.` cannot pass; `end` if there is none. */
export function firstMalformed(bytes: Uint8Array, start: number, end: number): number {
  for (let at = start; at < end; at++) {
    const first = bytes[at];
    if (first < 0x80) continue;
    const last = at + sequenceLength(first) - 1;
    if (first < 0xc2 || first > 0xf4 || last >= end) return at;
    for (let i = at + 1; i <= last; i++) if (!isContinuation(bytes[i])) return at;
    at = last;
  }
  return end;
}

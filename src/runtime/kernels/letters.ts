/** The case of ASCII letters. */

export function lowerByte(byte: number): number {
  return byte | (+((byte - 65) >>> 0 < 26) << 5);
}

/** Copies a stretch to the start of `into`, changing the case of the 26 letters that begin with `firstLetter`. */
export function copyChangingCase(
  bytes: Uint8Array,
  start: number,
  end: number,
  into: Uint8Array,
  firstLetter: number,
): void {
  for (let i = start, j = 0; i < end; i++, j++) {
    const byte = bytes[i];
    into[j] = byte ^ (+((byte - firstLetter) >>> 0 < 26) << 5);
  }
}

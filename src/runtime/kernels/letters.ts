/** The case of ASCII letters. */

export function lowerByte(byte: number): number {
  return byte | (+((byte - 65) >>> 0 < 26) << 5);
}

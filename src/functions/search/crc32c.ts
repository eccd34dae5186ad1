/** CRC-32C as the processor's instruction computes it: with no inversion before or after. */
const POLYNOMIAL = 0x82f63b78;

let table: Int32Array | undefined;

function buildTable(): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? POLYNOMIAL : 0);
    return crc;
  });
}

export function crcOfByte(crc: number, byte: number): number {
  table ??= buildTable();
  return (crc >>> 8) ^ table[(crc ^ byte) & 255];
}

/** Adds a little-endian word. */
export function crcOfWord(crc: number, word: number): number {
  return crcOfByte(crcOfByte(crcOfByte(crcOfByte(crc ^ word, 0), 0), 0), 0);
}

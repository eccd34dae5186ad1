/** The cyclic checksums that take the lowest bit first. */

export const IEEE = 0xedb88320n;
export const CASTAGNOLI = 0x82f63b78n;

const tables = new Map<bigint, Int32Array>();

/**
 * Entry `256 * k + byte` is the remainder of that byte with k zeros after it, for k below 4. An entry is one word, or
 * for a polynomial of 64 bits two, the low one first.
 */
export function remainders(polynomial: bigint): Int32Array {
  let table = tables.get(polynomial);
  if (table) return table;
  const entries = BigUint64Array.from({ length: 1024 }, (_, index) => {
    let entry = BigInt(index & 255);
    for (let bits = 8 + 8 * (index >> 8); bits > 0; bits--) entry = (entry >> 1n) ^ (entry & 1n ? polynomial : 0n);
    return entry;
  });
  table = polynomial >> 32n ? new Int32Array(entries.buffer) : Int32Array.from(entries, Number);
  tables.set(polynomial, table);
  return table;
}

/** Each continues from the checksum of the bytes before. */
function tableDriven(polynomial: bigint): (bytes: Uint8Array, before?: number) => number {
  return (bytes, before = 0) => {
    const entries = remainders(polynomial);
    let crc = ~before;
    for (let i = 0; i < bytes.length; i++) crc = entries[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
    return ~crc >>> 0;
  };
}

export const portableCrc32 = tableDriven(IEEE);

export const crc32c = tableDriven(CASTAGNOLI);

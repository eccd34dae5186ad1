/** The cyclic checksums that take the lowest bit first. Each continues from the checksum of the bytes before. */

function tableDriven(polynomial: number): (bytes: Uint8Array, before?: number) => number {
  let table: Int32Array | undefined;
  return (bytes, before = 0) => {
    table ??= Int32Array.from({ length: 256 }, (_, byte) => {
      let entry = byte;
      for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? polynomial : 0);
      return entry;
    });
    const entries = table;
    let crc = ~before;
    for (let i = 0; i < bytes.length; i++) crc = entries[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
    return ~crc >>> 0;
  };
}

export const portableCrc32 = tableDriven(0xedb88320);

export const crc32c = tableDriven(0x82f63b78);

/** Cyclic checksums, all of which take the lowest bit first. */
import { IEEE, remainders } from '../../runtime/crc.ts';
import { UINT32, UINT64 } from '../../runtime/types/data-type.ts';
import { byRoutine, unary } from './unary.ts';
import { WordView } from './word-view.ts';

const ECMA = 0xc96c5795d7870f42n;

export class Crc32 {
  private readonly table: Int32Array;
  /** What the register starts as, and is flipped by at the end. */
  private readonly mask: number;
  private readonly view = new WordView();

  constructor(polynomial: bigint, mask = 0) {
    this.table = remainders(polynomial);
    this.mask = mask;
  }

  run(bytes: Uint8Array, start: number, end: number): number {
    const { table, mask } = this;
    const view = this.view.of(bytes);
    let crc = mask;
    let at = start;
    for (; at + 4 <= end; at += 4) {
      const word = crc ^ view.getInt32(at, true);
      crc = table[768 + (word & 255)] ^ table[512 + ((word >>> 8) & 255)];
      crc ^= table[256 + ((word >>> 16) & 255)] ^ table[word >>> 24];
    }
    for (; at < end; at++) crc = table[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
    return (crc ^ mask) >>> 0;
  }
}

class Crc64 {
  private readonly table = remainders(ECMA);
  high = 0;

  run(bytes: Uint8Array, start: number, end: number): number {
    const { table } = this;
    let low = 0;
    let high = 0;
    for (let at = start; at < end; at++) {
      const entry = ((low ^ bytes[at]) & 255) * 2;
      low = ((low >>> 8) | (high << 24)) ^ table[entry];
      high = (high >>> 8) ^ table[entry + 1];
    }
    this.high = high;
    return low;
  }
}

const COMMON = { anyCase: true, fixedString: 'taken' } as const;

export const CHECKSUM_FUNCTIONS = [
  unary(
    {
      ...COMMON,
      name: 'CRC32',
      description: "A string's CRC-32, as zlib computes it.",
      example: ["SELECT hex(CRC32('123456789'))", 'CBF43926'],
    },
    byRoutine(UINT32, () => new Crc32(IEEE, -1)),
  ),
  unary(
    {
      ...COMMON,
      name: 'CRC32IEEE',
      description: 'Like `CRC32`, but starting from zero and without the final inversion.',
      example: ["SELECT hex(CRC32IEEE('123456789'))", '2DFD2D88'],
    },
    byRoutine(UINT32, () => new Crc32(IEEE)),
  ),
  unary(
    {
      ...COMMON,
      name: 'CRC64',
      description: "A string's CRC-64 by the polynomial of ECMA-182, starting from zero.",
      example: ["SELECT hex(CRC64('123456789'))", '2B9C7EE4E2780C8A'],
    },
    byRoutine(UINT64, () => new Crc64()),
  ),
];

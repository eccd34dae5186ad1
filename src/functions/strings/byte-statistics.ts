/** How a string's bytes are distributed. */
import { FLOAT64, UINT16 } from '../../runtime/types/data-type.ts';
import { byRoutine, unary } from './unary.ts';

class DistinctBytes {
  private readonly seen = new Uint8Array(256);

  run(bytes: Uint8Array, start: number, end: number): number {
    const { seen } = this;
    let count = 0;
    for (let at = start; at < end; at++) {
      count += 1 - seen[bytes[at]];
      seen[bytes[at]] = 1;
    }
    for (let at = start; at < end; at++) seen[bytes[at]] = 0;
    return count;
  }
}

class Entropy {
  private readonly counts = new Int32Array(256);

  run(bytes: Uint8Array, start: number, end: number): number {
    const { counts } = this;
    for (let at = start; at < end; at++) counts[bytes[at]]++;
    let entropy = 0;
    for (let byte = 0; byte < 256; byte++) {
      if (counts[byte] === 0) continue;
      const share = counts[byte] / (end - start);
      entropy -= share * Math.log2(share);
      counts[byte] = 0;
    }
    return entropy;
  }
}

export const BYTE_STATISTICS_FUNCTIONS = [
  unary(
    {
      name: 'stringBytesUniq',
      description: 'How many distinct bytes a string has.',
      example: ["SELECT stringBytesUniq('millrace')", '7'],
    },
    byRoutine(UINT16, () => new DistinctBytes()),
  ),
  unary(
    {
      name: 'stringBytesEntropy',
      description: "Shannon's entropy of a string's bytes, in bits for each byte.",
      example: ["SELECT stringBytesEntropy('mill')", '1.5'],
    },
    byRoutine(FLOAT64, () => new Entropy()),
  ),
];

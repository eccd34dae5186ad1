/** The substrings whose first and last short grams have greater hashes than all those between. */

import { stepForward } from '../strings/characters.ts';
import { crcOfByte } from './crc32c.ts';

/** ClickHouse hashes whole words of eight bytes, and fills the last with zeros and its length. */
function hashOf(gram: string): number {
  const rest = gram.length % 8;
  const [whole, tail] = [gram.slice(0, gram.length - rest), gram.slice(gram.length - rest)];
  const length = String.fromCharCode(rest);
  const last = whole === '' ? tail.padEnd(7, '\0') + length : tail && length + tail.padStart(7, '\0');
  let crc = 0;
  for (const byte of whole + last) crc = crcOfByte(crc, byte.charCodeAt(0));
  return crc >>> 0;
}

/** Lengths are in characters. Those under `cutoff` are left out. */
export function sparseGramsOf(text: string, min: number, max: number, cutoff: number): string[] {
  const starts = [0];
  for (let at = 0; at < text.length; starts.push(at)) at = stepForward(text, at, 1);
  const grams: string[] = [];
  /** The short grams that no later one has reached, with falling hashes. */
  const peaks: { first: number; hash: number }[] = [];
  for (let first = 0, end = min - 1; end < starts.length; first++, end++) {
    const hash = hashOf(text.slice(starts[first], starts[end]));
    for (let peak = peaks.at(-1); peak; peak = peaks.at(-1)) {
      const length = end - peak.first;
      if (length >= cutoff && length <= max) grams.push(text.slice(starts[peak.first], starts[end]));
      if (peak.hash <= hash) peaks.pop();
      if (peak.hash >= hash) break;
    }
    peaks.push({ first, hash });
  }
  return grams;
}

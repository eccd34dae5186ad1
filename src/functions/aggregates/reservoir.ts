/** Uniform sampling of a stream, by choices that depend only on a row's position, so that they repeat. */

/** A number from 0 up to 1 that looks unrelated to those of nearby keys. */
export function scatter(key: number): number {
  let hash = Math.imul(key ^ (key >>> 16), 0x7feb352d);
  hash = Math.imul(hash ^ (hash >>> 15), 0x846ca68b | 0);
  return ((hash ^ (hash >>> 16)) >>> 1) / 0x80000000;
}

/** The place in a full sample that the `seen`th value takes. It is left out if that is past the sample's end. */
export const placeFor = (seen: number, seed = 0): number => Math.floor(scatter(seen ^ seed) * seen);

/** Whether a place in the union of two full samples goes to the second, of `others` values. */
export const goesToOther = (place: number, seen: number, others: number): boolean =>
  scatter(Math.imul(place, 0x9e3779b1) ^ (seen + others)) * (seen + others) < others;

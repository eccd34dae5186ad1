/** The members of a bitmap, and operations on sets of them. */
import { pooled } from '../../runtime/array-pool.ts';
import type { Numeric } from '../arithmetic/numeric.ts';

/** Unsigned integers of the elements' width: a BigUint64Array for 64 bits, and a Uint32Array for fewer. */
export interface Keys extends ArrayBufferView, Iterable<Numeric> {
  readonly length: number;
  [index: number]: Numeric;
  filter(test: (key: Numeric, index: number) => boolean): Keys;
  slice(start?: number, end?: number): Keys;
  sort(): Keys;
  set(keys: ArrayLike<Numeric>, offset?: number): void;
}

/** Different keys: up to SMALL of them in the order in which they came, as in ClickHouse, and more in ascending order. */
export type Members = Keys;
const SMALL = 32;

export const newKeys = (isWide: boolean, length: number): Keys =>
  pooled<Keys>(isWide ? BigUint64Array : Uint32Array, length);

export const isWide = (keys: Keys): boolean => keys instanceof BigUint64Array;

export function membersOf(keys: Keys): Members {
  const sorted = keys.slice().sort();
  const members = sorted.filter((key, i) => i === 0 || key !== sorted[i - 1]);
  if (members.length <= SMALL) members.set([...new Set(keys)]);
  return members;
}

export function has(members: Members, key: Numeric): boolean {
  let [low, high] = [0, members.length];
  while (members.length > SMALL && high - low > 1) {
    const middle = (low + high) >>> 1;
    if (members[middle] <= key) low = middle;
    else high = middle;
  }
  for (let i = low; i < high; i++) if (members[i] === key) return true;
  return false;
}

export const ascending = (members: Members): Keys => (members.length > SMALL ? members : members.slice().sort());

function joined(a: Keys, b: Keys): Keys {
  const both = newKeys(isWide(a), a.length + b.length);
  both.set(a);
  both.set(b, a.length);
  return both;
}

export type SetOperation = (a: Members, b: Members) => Members;

export const intersection: SetOperation = (a, b) => {
  // The result of a large bitmap is in ascending order whichever is walked, so the shorter one is.
  if (a.length > SMALL && b.length < a.length) return ascending(b).filter((key) => has(a, key));
  return a.filter((key) => has(b, key));
};

export const difference: SetOperation = (a, b) => a.filter((key) => !has(b, key));
export const union: SetOperation = (a, b) => membersOf(joined(a, b));
export const symmetricDifference: SetOperation = (a, b) => joined(difference(a, b), difference(b, a)).sort();

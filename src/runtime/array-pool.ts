/**
 * Zeroed typed arrays for aggregate states. A buffer of its own costs an array some microseconds, so short ones are
 * cut from a common buffer. No part of that is used twice, and it is collected with the last of its arrays.
 */
const POOL_BYTES = 1 << 16;
const MOST_POOLED_BYTES = POOL_BYTES >> 3;

export interface PooledClass<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): View;
}

let pool: ArrayBuffer | undefined;
let used = 0;

export function pooled<View>(Type: PooledClass<View>, length: number): View {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  if (bytes > MOST_POOLED_BYTES) return new Type(new ArrayBuffer(bytes), 0, length);
  if (!pool || used + bytes > POOL_BYTES) [pool, used] = [new ArrayBuffer(POOL_BYTES), 0];
  const offset = used;
  used += (bytes + 7) & ~7;
  return new Type(pool, offset, length);
}

/** Estimates of what plain values and aggregate states take on V8's heap. They sample, so their cost is bounded. */
import { fail } from './errors.ts';

const POINTER = 8;
const HEADER = 16;
/** An array or object, with the store of its elements. */
const CONTAINER = 56;
/** A typed array, with the object of its buffer or the shorter arrays that it grew from. */
const TYPED_ARRAY = 192;
/** An array's store is up to half as long again as the array. */
const ELEMENT = 12;
/** Of a Set or Map, with its share of the buckets and of the room to grow. */
export const ENTRY_BYTES = 40;
/** V8 ends the process, rather than throw, when an array grows a little past this. */
const LONGEST_ARRAY = 100_000_000;

/** How many items of a list are looked at, at each end and in between. */
const LIST_SAMPLES = 24;
const INNER_SAMPLES = 3;

function meanOfFirst(items: Iterable<unknown>): number {
  let [sum, count] = [0, 0];
  for (const item of items) {
    sum += heapSizeOf(item);
    if (++count === INNER_SAMPLES) break;
  }
  return sum / Math.max(count, 1);
}

function arraySize(items: readonly unknown[]): number {
  const { length } = items;
  if (length > LONGEST_ARRAY)
    fail('MEMORY_LIMIT_EXCEEDED', `An array cannot hold over ${LONGEST_ARRAY} values, whatever max_memory_usage is`);
  // A short array may be a row or a tuple, whose elements have nothing in common.
  const samples = length <= LIST_SAMPLES ? length : INNER_SAMPLES;
  let sum = 0;
  for (let i = 0; i < samples; i++) sum += heapSizeOf(items[Math.floor(((i + 0.5) * length) / samples)]);
  return CONTAINER + length * (ELEMENT + sum / Math.max(samples, 1));
}

/** Not counting the pointer to the value, in which a number usually fits. */
export function heapSizeOf(value: unknown): number {
  if (typeof value === 'string') return HEADER + value.length;
  if (typeof value === 'bigint') return HEADER + POINTER;
  if (typeof value !== 'object' || value === null) return 0;
  if (Array.isArray(value)) return arraySize(value);
  if (value instanceof Set) return CONTAINER + value.size * (ENTRY_BYTES + meanOfFirst(value));
  if (value instanceof Map)
    return CONTAINER + value.size * (ENTRY_BYTES + meanOfFirst(value.keys()) + meanOfFirst(value.values()));
  if (ArrayBuffer.isView(value)) return TYPED_ARRAY + value.byteLength;
  return Object.values(value).reduce((sum: number, field) => sum + POINTER + heapSizeOf(field), HEADER + POINTER);
}

/**
 * For groups, whose sizes may differ by far. Common keys are met early, and in sorted input the growing
 * group is the last, so both ends are measured. One large sample in between does not stand for its neighbours.
 */
export function heapSizeOfList(items: readonly unknown[]): number {
  const between = items.length - 2 * LIST_SAMPLES;
  if (between <= LIST_SAMPLES) return items.reduce((sum: number, item) => sum + ELEMENT + heapSizeOf(item), 0);
  let [ends, sampled, largest] = [0, 0, 0];
  for (let i = 0; i < LIST_SAMPLES; i++) {
    ends += heapSizeOf(items[i]) + heapSizeOf(items[items.length - 1 - i]);
    const size = heapSizeOf(items[LIST_SAMPLES + Math.floor(((i + 0.5) * between) / LIST_SAMPLES)]);
    sampled += size;
    largest = Math.max(largest, size);
  }
  return items.length * ELEMENT + ends + largest + ((sampled - largest) * (between - 1)) / (LIST_SAMPLES - 1);
}

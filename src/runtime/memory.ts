import { fail } from './errors.ts';

export type NumberArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

export interface ArrayClass<T extends NumberArray = NumberArray> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

export const ARRAY_CLASSES = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
} as const;
export type ArrayKind = keyof typeof ARRAY_CLASSES;

export function kindOfArray(array: NumberArray): ArrayKind {
  return array[Symbol.toStringTag];
}

/** Positions in an array are 32-bit integers throughout. */
export const MAX_LENGTH = 0x7fffffff;

/** Where arrays come from. Every array starts on a multiple of eight bytes. */
export abstract class Memory {
  /** An array with arbitrary contents. */
  abstract allocate<T extends NumberArray>(type: ArrayClass<T>, length: number): T;

  /** False once its arrays may be given to someone else. */
  get inUse(): boolean {
    return true;
  }

  zeroed<T extends NumberArray>(type: ArrayClass<T>, length: number): T {
    const array = this.allocate(type, length);
    clear(array, length);
    return array;
  }

  /** An array of at least `needed` elements, and twice the old size, that starts with the old one's first `used`. */
  grown<T extends NumberArray>(array: T, used: number, needed: number): T {
    const length = Math.max(needed, Math.min(array.length * 2, MAX_LENGTH));
    const larger = this.allocate(ARRAY_CLASSES[kindOfArray(array)] as ArrayClass, length) as T;
    larger.set(array.subarray(0, used));
    return larger;
  }
}

/** Zeroes the first `length` elements. Shared memory is filled element by element, so this uses the widest. */
export function clear(array: NumberArray, length: number): void {
  const bytes = length * array.BYTES_PER_ELEMENT;
  const doubles = bytes < 256 || array.byteOffset % 8 !== 0 ? 0 : Math.floor(bytes / 8);
  if (doubles > 0) new Float64Array(array.buffer, array.byteOffset, doubles).fill(0);
  array.fill(0, (doubles * 8) / array.BYTES_PER_ELEMENT, length);
}

/** The bytes that an array takes, rounded up to a multiple of eight. */
export function paddedSize(type: ArrayClass, length: number): number {
  if (length > MAX_LENGTH) fail('MEMORY_LIMIT_EXCEEDED', `Cannot hold ${length} values in one array`);
  return Math.ceil((length * type.BYTES_PER_ELEMENT) / 8) * 8;
}

/** A buffer of its own for each array, freed by the garbage collector. */
class CollectedMemory extends Memory {
  readonly #createBuffer: (bytes: number) => ArrayBufferLike;

  constructor(createBuffer: (bytes: number) => ArrayBufferLike) {
    super();
    this.#createBuffer = createBuffer;
  }

  allocate<T extends NumberArray>(type: ArrayClass<T>, length: number): T {
    return new type(this.#createBuffer(paddedSize(type, length)), 0, length);
  }

  override zeroed<T extends NumberArray>(type: ArrayClass<T>, length: number): T {
    return this.allocate(type, length);
  }
}

/** For what one thread keeps. */
export const privateMemory: Memory = /* @__PURE__ */ new CollectedMemory((bytes) => new ArrayBuffer(bytes));

/** For long-lived data that workers read, such as a table's columns. Short-lived data belongs in an Arena. */
export const sharedMemory: Memory = /* @__PURE__ */ new CollectedMemory((bytes) => new SharedArrayBuffer(bytes));

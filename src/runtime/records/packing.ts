/**
 * Values and aggregate states as bytes, for those that have no fixed-width form. Equal values give
 * equal bytes. Stored states hold this form, so a change to it needs a new STATE_VERSION.
 */
import { pooled } from '../array-pool.ts';
import { byteString, copyBytes, writeByteString } from '../bytes.ts';
import { fail } from '../errors.ts';

/** Strings are byte strings, and a view is one of TYPED_ARRAYS. */
export type Packable =
  | undefined
  | null
  | boolean
  | number
  | bigint
  | string
  | ArrayBufferView
  | readonly Packable[]
  | ReadonlySet<Packable>
  | ReadonlyMap<Packable, Packable>
  | SelfPacking
  | { readonly [field: string]: Packable };

/** Stands for something that cannot be packed as it is. What `packed` gives is what comes back. */
export interface SelfPacking {
  packed(): Packable;
}

const [UNDEFINED, NULL, FALSE, TRUE, NUMBER, INT64, BIGINT, STRING, ARRAY, SET, MAP, OBJECT, TYPED] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12,
];

/** A typed array is its position here, its length, a count of bytes, and those bytes. Zeros at its end are left out. */
const TYPED_ARRAYS = [Float64Array, Uint8Array, Int32Array, Uint32Array, BigUint64Array];
const TYPED_HEADER = 9;
const DOUBLES = 0;

export class Packer {
  bytes = new Uint8Array(256);
  #view = new DataView(this.bytes.buffer);
  #length = 0;

  /** Writes the value at the start of `bytes`, and returns its length. */
  pack(value: Packable): number {
    this.#length = 0;
    this.#write(value);
    return this.#length;
  }

  /** Writes a tag, and returns where the `size` bytes after it go. */
  #open(tag: number, size: number): number {
    const at = this.#length + 1;
    this.#length = at + size;
    if (this.#length > this.bytes.length) {
      const larger = new Uint8Array(this.#length * 2);
      larger.set(this.bytes);
      [this.bytes, this.#view] = [larger, new DataView(larger.buffer)];
    }
    this.bytes[at - 1] = tag;
    return at;
  }

  #writeText(tag: number, text: string): void {
    const at = this.#open(tag, 4 + text.length);
    this.#view.setUint32(at, text.length, true);
    writeByteString(text, this.bytes, at + 4);
  }

  #writeItems(tag: number, count: number, items: Iterable<Packable>): void {
    const at = this.#open(tag, 4);
    this.#view.setUint32(at, count, true);
    for (const item of items) this.#write(item);
  }

  /** Returns where the bytes go. */
  #openTyped(kind: number, length: number, size: number): number {
    const at = this.#open(TYPED, TYPED_HEADER + size);
    this.bytes[at] = kind;
    this.#view.setUint32(at + 1, length, true);
    this.#view.setUint32(at + 5, size, true);
    return at + TYPED_HEADER;
  }

  /** The commonest kind is copied without making views, which would cost more than a short array's items. */
  #writeDoubles(doubles: Float64Array): void {
    let count = doubles.length;
    while (count > 0 && Object.is(doubles[count - 1], 0)) count--;
    const at = this.#openTyped(DOUBLES, doubles.length, count * 8);
    const view = this.#view;
    for (let i = 0; i < count; i++) view.setFloat64(at + i * 8, doubles[i], true);
  }

  #writeTyped(array: ArrayBufferView): void {
    const kind = TYPED_ARRAYS.findIndex((Type) => array instanceof Type);
    if (kind < 0) fail('LOGICAL_ERROR', 'This kind of array cannot be packed');
    const source = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    let size = source.length;
    while (size > 0 && source[size - 1] === 0) size--;
    const at = this.#openTyped(kind, source.length / TYPED_ARRAYS[kind].BYTES_PER_ELEMENT, size);
    copyBytes(source, 0, size, this.bytes, at);
  }

  #write(value: Packable): void {
    if (typeof value === 'number') {
      const at = this.#open(NUMBER, 8);
      this.#view.setFloat64(at, Number.isNaN(value) ? Number.NaN : value, true);
    } else if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) {
      const at = this.#open(INT64, 8);
      this.#view.setBigInt64(at, value, true);
    } else if (typeof value === 'bigint') this.#writeText(BIGINT, String(value));
    else if (typeof value === 'string') this.#writeText(STRING, value);
    else if (typeof value === 'boolean') this.#open(value ? TRUE : FALSE, 0);
    else if (value === undefined || value === null) this.#open(value === null ? NULL : UNDEFINED, 0);
    else if (Array.isArray(value)) this.#writeItems(ARRAY, value.length, value);
    else if (value instanceof Float64Array) this.#writeDoubles(value);
    else if (ArrayBuffer.isView(value)) this.#writeTyped(value);
    else if (value instanceof Set) this.#writeItems(SET, value.size, value);
    else if (value instanceof Map) this.#writeItems(MAP, value.size, value);
    else if ('packed' in value && typeof value.packed === 'function') this.#write(value.packed());
    else this.#writeItems(OBJECT, Object.keys(value).length, Object.entries(value));
  }
}

const cell = new DataView(new ArrayBuffer(8));

function doublesFrom(view: DataView, length: number): Float64Array {
  const doubles = pooled(Float64Array, length);
  for (let i = 0, count = view.byteLength >>> 3; i < count; i++) doubles[i] = view.getFloat64(i * 8, true);
  return doubles;
}

export function unpack(bytes: Uint8Array, start: number): Packable {
  let at = start;
  const load = (size: number): DataView => {
    for (let i = 0; i < size; i++) cell.setUint8(i, bytes[at++]);
    return cell;
  };
  const text = (): string => {
    const length = load(4).getUint32(0, true);
    at += length;
    return byteString(bytes, at - length, at);
  };
  const items = <Item>(): Item[] => {
    const list: Packable[] = [];
    for (let left = load(4).getUint32(0, true); left > 0; left--) list.push(read());
    return list as Item[];
  };
  const typed = (): ArrayBufferView => {
    const kind = bytes[at++];
    const length = load(4).getUint32(0, true);
    const size = load(4).getUint32(0, true);
    at += size;
    if (kind === DOUBLES) return doublesFrom(new DataView(bytes.buffer, bytes.byteOffset + at - size, size), length);
    const array = pooled<ArrayBufferView>(TYPED_ARRAYS[kind], length);
    copyBytes(bytes, at - size, at, new Uint8Array(array.buffer, array.byteOffset, size), 0);
    return array;
  };
  function read(): Packable {
    const tag = bytes[at++];
    switch (tag) {
      case UNDEFINED:
        return undefined;
      case NULL:
        return null;
      case FALSE:
      case TRUE:
        return tag === TRUE;
      case NUMBER:
        return load(8).getFloat64(0, true);
      case INT64:
        return load(8).getBigInt64(0, true);
      case BIGINT:
        return BigInt(text());
      case STRING:
        return text();
      case ARRAY:
        return items<Packable>();
      case SET:
        return new Set(items<Packable>());
      case MAP:
        return new Map(items<[Packable, Packable]>());
      case OBJECT:
        return Object.fromEntries(items<[string, Packable]>());
      case TYPED:
        return typed();
      default:
        return fail('LOGICAL_ERROR', 'Damaged packed value');
    }
  }
  return read();
}

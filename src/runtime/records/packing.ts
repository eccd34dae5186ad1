/**
 * Values and aggregate states as bytes, for those that have no fixed-width form. Equal values give
 * equal bytes. Stored states hold this form, so a change to it needs a new STATE_VERSION.
 */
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
  | { readonly [field: string]: Packable };

const [UNDEFINED, NULL, FALSE, TRUE, NUMBER, INT64, BIGINT, STRING, ARRAY, SET, MAP, OBJECT, TYPED] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12,
];

/** A typed array is its position here, its length, a count of bytes, and those bytes. Zeros at its end are left out. */
const TYPED_ARRAYS = [Float64Array, Uint8Array, Int32Array, Uint32Array, BigUint64Array];
const TYPED_HEADER = 9;

/** V8 keeps an array of up to this many bytes inside its object, and asking for its buffer moves it out, slowly. */
const SMALL_BYTES = 64;
const smallBytes = /* @__PURE__ */ new Uint8Array(SMALL_BYTES);
let smallViews: readonly Uint8Array[] | undefined;

/** The same memory as `smallBytes`. The views are typed alike, since each is only given arrays of its own kind. */
function smallView(kind: number): Uint8Array {
  smallViews ??= TYPED_ARRAYS.map((Type) => new Type(smallBytes.buffer) as Uint8Array);
  return smallViews[kind];
}

function withoutLastZeros(bytes: Uint8Array, size: number): number {
  let end = size;
  if (size > 1024 && size % 4 === 0 && bytes.byteOffset % 4 === 0) {
    const words = new Int32Array(bytes.buffer, bytes.byteOffset, size / 4);
    let count = words.length;
    while (count > 0 && words[count - 1] === 0) count--;
    end = count * 4;
  }
  while (end > 0 && bytes[end - 1] === 0) end--;
  return end;
}

function typedArrayOf(kind: number, length: number, bytes: Uint8Array, start: number, end: number): ArrayBufferView {
  const Type = TYPED_ARRAYS[kind];
  if (length * Type.BYTES_PER_ELEMENT <= SMALL_BYTES) {
    for (let i = 0; i < SMALL_BYTES; i++) smallBytes[i] = start + i < end ? bytes[start + i] : 0;
    return smallView(kind).slice(0, length);
  }
  const array = new Type(length);
  copyBytes(bytes, start, end, new Uint8Array(array.buffer), 0);
  return array;
}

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

  #writeTyped(array: Uint8Array): void {
    const kind = TYPED_ARRAYS.findIndex((Type) => array instanceof Type);
    if (kind < 0) fail('LOGICAL_ERROR', 'This kind of array cannot be packed');
    let size = array.byteLength;
    if (size <= SMALL_BYTES) smallView(kind).set(array);
    const source = size <= SMALL_BYTES ? smallBytes : new Uint8Array(array.buffer, array.byteOffset, size);
    size = withoutLastZeros(source, size);
    const at = this.#open(TYPED, TYPED_HEADER + size);
    this.bytes[at] = kind;
    this.#view.setUint32(at + 1, array.length, true);
    this.#view.setUint32(at + 5, size, true);
    copyBytes(source, 0, size, this.bytes, at + TYPED_HEADER);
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
    else if (ArrayBuffer.isView(value)) this.#writeTyped(value as Uint8Array);
    else if (value instanceof Set) this.#writeItems(SET, value.size, value);
    else if (value instanceof Map) this.#writeItems(MAP, value.size, value);
    else this.#writeItems(OBJECT, Object.keys(value).length, Object.entries(value));
  }
}

const cell = new DataView(new ArrayBuffer(8));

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
    return typedArrayOf(kind, length, bytes, at - size, at);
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

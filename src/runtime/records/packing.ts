/**
 * Values and aggregate states as bytes, for those that have no fixed-width form. Equal values give
 * equal bytes. Stored states hold this form, so a change to it needs a new STATE_VERSION.
 */
import { byteString, writeByteString } from '../bytes.ts';
import { fail } from '../errors.ts';

/** Strings are byte strings. */
export type Packable =
  | undefined
  | null
  | boolean
  | number
  | bigint
  | string
  | readonly Packable[]
  | ReadonlySet<Packable>
  | ReadonlyMap<Packable, Packable>
  | { readonly [field: string]: Packable };

const [UNDEFINED, NULL, FALSE, TRUE, NUMBER, INT64, BIGINT, STRING, ARRAY, SET, MAP, OBJECT] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11,
];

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
  const items = <Item>(): Item[] => Array.from({ length: load(4).getUint32(0, true) }, read) as Item[];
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
      default:
        return fail('LOGICAL_ERROR', 'Damaged packed value');
    }
  }
  return read();
}

/** The wire format of Protocol Buffers: fields, each after a varint of its number and of how it is laid out. */
import { fail } from '../../runtime/errors.ts';
import type { ByteWriter } from '../../storage/formats/output/byte-writer.ts';

const [VARINT, FIXED64, DELIMITED, FIXED32] = [0, 1, 2, 5];
const LONGEST_VARINT = 10;

const damaged = (problem: string): never => fail('INCORRECT_DATA', `The protobuf message is damaged: ${problem}`);

/** Goes through one message. It allocates nothing by a length that the message claims. */
export class MessageReader {
  /** The number of the current field. */
  field = 0;
  readonly #bytes: Buffer;
  readonly #end: number;
  #layout = VARINT;
  /** Where the current field's value starts, and where the next field does. */
  #start = 0;
  #at: number;

  constructor(bytes: Buffer, start = 0, end = bytes.length) {
    this.#bytes = bytes;
    this.#at = start;
    this.#end = end;
  }

  /** Moves to the next field, if there is one. */
  next(): boolean {
    if (this.#at === this.#end) return false;
    const key = this.#varint();
    if (key < 8 || key >= 2 ** 32) damaged('a field has no valid number');
    [this.field, this.#layout] = [key >>> 3, key & 7];
    const size = this.#layout === DELIMITED ? this.#varint() : this.#layout === FIXED64 ? 8 : 4;
    this.#start = this.#at;
    if (this.#layout === VARINT) this.#varint();
    else if (this.#layout !== DELIMITED && this.#layout !== FIXED64 && this.#layout !== FIXED32)
      damaged(`field ${this.field} has an unknown wire type`);
    else if (size > this.#end - this.#at) damaged(`field ${this.field} runs past its end`);
    else this.#at += size;
    return true;
  }

  /** The bytes of the current field's value. */
  get size(): number {
    return this.#at - this.#start;
  }

  int64(): bigint {
    this.#expect(VARINT);
    let value = 0n;
    for (let at = this.#at - 1; at >= this.#start; at--) value = (value << 7n) | BigInt(this.#bytes[at] & 0x7f);
    return BigInt.asIntN(64, value);
  }

  /** A repeated enum, which may be packed into one field. */
  enums(): number[] {
    if (this.#layout === VARINT) return [Number(this.int64())];
    const [packed, values] = [this.message(), [] as number[]];
    while (packed.#at < packed.#end) values.push(packed.#varint());
    return values;
  }

  double(): number {
    this.#expect(FIXED64);
    return this.#bytes.readDoubleLE(this.#start);
  }

  /** As a byte string. */
  text(): string {
    this.#expect(DELIMITED);
    return this.#bytes.toString('latin1', this.#start, this.#at);
  }

  message(): MessageReader {
    this.#expect(DELIMITED);
    return new MessageReader(this.#bytes, this.#start, this.#at);
  }

  #expect(layout: number): void {
    if (this.#layout !== layout) damaged(`field ${this.field} has the wrong wire type`);
  }

  /** Exact up to 2^53, which no key or length reaches. */
  #varint(): number {
    let [value, scale] = [0, 1];
    for (let i = 0; i < LONGEST_VARINT && this.#at < this.#end; i++, scale *= 128) {
      const byte = this.#bytes[this.#at++];
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    return damaged('a number does not end');
  }
}

function writeVarint(out: ByteWriter, value: number): void {
  let rest = value;
  for (; rest > 0x7f; rest = Math.floor(rest / 128)) out.byte((rest & 0x7f) | 0x80);
  out.byte(rest);
}

export function writeInt64(out: ByteWriter, field: number, value: number): void {
  writeVarint(out, field * 8 + VARINT);
  // A negative number has all 64 bits, which are too many for a double.
  let rest = value < 0 ? BigInt.asUintN(64, BigInt(value)) : value;
  for (; typeof rest === 'bigint' && rest > 0x7fn; rest >>= 7n) out.byte(Number(rest & 0x7fn) | 0x80);
  writeVarint(out, Number(rest));
}

/** Takes the bytes of a double, since a JavaScript number need not keep those of a NaN. */
export function writeFixed64(out: ByteWriter, field: number, bytes: Uint8Array): void {
  writeVarint(out, field * 8 + FIXED64);
  out.reserve(8).set(bytes, out.length);
  out.length += 8;
}

/** Takes a byte string. */
export function writeText(out: ByteWriter, field: number, text: string): void {
  writeVarint(out, field * 8 + DELIMITED);
  writeVarint(out, text.length);
  out.text(text);
}

export function writeMessage(out: ByteWriter, field: number, write: () => void): void {
  writeVarint(out, field * 8 + DELIMITED);
  const start = out.length;
  write();
  // The length goes first, so the content is moved to make room for it.
  const size = out.length - start;
  const room = Math.ceil((32 - Math.clz32(size | 1)) / 7);
  out.reserve(room).copyWithin(start + room, start, out.length);
  out.length = start;
  writeVarint(out, size);
  out.length += size;
}

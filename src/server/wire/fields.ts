/** The fields of a packet that has arrived whole. All text here is byte strings. */
import { MillraceError } from '../../runtime/errors.ts';
import type { ByteWriter } from '../../storage/formats/output/byte-writer.ts';

/** After this, there is no telling what the client means, and its connection is closed. */
export class Violation extends MillraceError {
  constructor(message: string) {
    super('UNEXPECTED_PACKET_FROM_CLIENT', message);
  }
}

export function violation(message: string): never {
  throw new Violation(message);
}

export class Fields {
  readonly #bytes: Buffer;
  #at = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get left(): number {
    return this.#bytes.length - this.#at;
  }

  take(size: number): Buffer {
    if (size < 0 || size > this.left) violation('A field goes past the end of its packet');
    this.#at += size;
    return this.#bytes.subarray(this.#at - size, this.#at);
  }

  byte(): number {
    return this.take(1)[0];
  }

  /** Without a sign. */
  little(size: number): number {
    return this.take(size).readUIntLE(0, size);
  }

  /** Without a sign. */
  big(size: number): number {
    return this.take(size).readUIntBE(0, size);
  }

  text(size = this.left): string {
    return this.take(size).toString('latin1');
  }

  /** Up to a zero byte. */
  terminated(): string {
    const text = this.text(this.#bytes.indexOf(0, this.#at) - this.#at);
    this.#at++;
    return text;
  }
}

/** Up to four bytes. */
export function putLittle(out: ByteWriter, size: number, value: number): void {
  for (let i = 0; i < size; i++) out.byte(value >> (8 * i));
}

/** Up to four bytes. */
export function putBig(out: ByteWriter, size: number, value: number): void {
  for (let i = size - 1; i >= 0; i--) out.byte(value >> (8 * i));
}

const scratch = new DataView(new ArrayBuffer(8));

/** A bigint is written as eight bytes, and a number as a float. */
export function putNumber(out: ByteWriter, size: number, value: number | bigint, isLittle: boolean): void {
  if (typeof value === 'bigint') scratch.setBigInt64(0, value, isLittle);
  else if (size === 4) scratch.setFloat32(0, value, isLittle);
  else scratch.setFloat64(0, value, isLittle);
  for (let i = 0; i < size; i++) out.byte(scratch.getUint8(i));
}

/** A zero byte within the text would end it early, and what follows would be read as other fields. */
export function putTerminated(out: ByteWriter, text: string): void {
  out.text(text.replaceAll('\0', '\\0'));
  out.byte(0);
}

/** The records of ZooKeeper's protocol: big-endian numbers, and bytes after their length. */
import { fail } from '../../../runtime/errors.ts';

/** A number takes 32 bits, and a bigint 64. */
export type Item = boolean | number | bigint | string | Uint8Array;

function encode(item: Item): Buffer {
  if (typeof item === 'boolean') return Buffer.of(Number(item));
  if (typeof item === 'string') return encode(Buffer.from(item));
  if (typeof item === 'object') return Buffer.concat([encode(item.length), item]);
  const bytes = Buffer.alloc(typeof item === 'number' ? 4 : 8);
  if (typeof item === 'number') bytes.writeInt32BE(item);
  else bytes.writeBigInt64BE(item);
  return bytes;
}

export const packetOf = (...items: readonly Item[]): Buffer => encode(Buffer.concat(items.map(encode)));

export class RecordCursor {
  #rest: Buffer;

  constructor(bytes: Uint8Array) {
    this.#rest = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  take(size: number): Buffer {
    const rest = this.#rest;
    if (size > rest.length) fail('KEEPER_EXCEPTION', 'A reply of ZooKeeper is cut short');
    this.#rest = rest.subarray(size);
    return rest.subarray(0, size);
  }

  int(): number {
    return this.take(4).readInt32BE();
  }

  /** The length -1 stands for none. */
  text(): string {
    return this.take(Math.max(this.int(), 0)).toString();
  }

  texts(): string[] {
    const texts: string[] = [];
    for (let left = this.int(); left > 0; left--) texts.push(this.text());
    return texts;
  }
}

/** A packet has three bytes of length and one that counts it. One of the greatest length goes on in the next. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import type { MillraceError } from '../../runtime/errors.ts';
import { writeBytes } from '../../storage/formats/native/wire.ts';
import type { ByteWriter } from '../../storage/formats/output/byte-writer.ts';
import { errorText } from '../http/errors.ts';
import { type Fields, putLittle, putNumber, violation } from '../wire/fields.ts';
import type { Link } from '../wire/link.ts';
import { mysqlCodeOf } from '../wire/states.ts';

export const CAPABILITY = {
  longPassword: 1,
  longFlag: 1 << 2,
  database: 1 << 3,
  protocol41: 1 << 9,
  tls: 1 << 11,
  transactions: 1 << 13,
  secureConnection: 1 << 15,
  multiStatements: 1 << 16,
  multiResults: 1 << 17,
  plugins: 1 << 19,
  attributes: 1 << 20,
  longProof: 1 << 21,
} as const;

export const STATUS = { inTransaction: 1, autocommit: 2, moreResults: 8 } as const;
export const CHARSET = { utf8mb4: 45, binary: 63 } as const;

const HEADER = 4;
const LONGEST = 0xffffff;
/** In characters. A client keeps no more than a few hundred bytes. */
const LONGEST_MESSAGE = 4000;

export function takeLength(fields: Fields): number {
  const first = fields.byte();
  if (first < 0xfb) return first;
  if (first === 0xfe) return Number(fields.take(8).readBigUInt64LE());
  return first === 0xfc || first === 0xfd ? fields.little(first - 0xfa) : violation('A length is malformed');
}

export function putLength(out: ByteWriter, length: number): void {
  if (length < 0xfb) out.byte(length);
  else if (length <= LONGEST) {
    const size = length <= 0xffff ? 2 : 3;
    out.byte(0xfa + size);
    putLittle(out, size, length);
  } else {
    out.byte(0xfe);
    putNumber(out, 8, BigInt(length), true);
  }
}

export function putText(out: ByteWriter, text: string): void {
  const bytes = encodeUtf8(text);
  putLength(out, bytes.length);
  out.text(bytes);
}

export class Packets {
  readonly link: Link;
  #sequence = 0;

  constructor(link: Link) {
    this.link = link;
  }

  /** A command begins the count again. */
  async read(isCommand = false): Promise<Buffer> {
    if (isCommand) this.#sequence = 0;
    const parts: Buffer[] = [];
    for (let size = LONGEST; size === LONGEST; ) {
      const header = await this.link.read(HEADER, isCommand && parts.length === 0);
      size = header.readUIntLE(0, 3);
      if (header[3] !== (this.#sequence++ & 0xff)) violation('A packet is out of order. This is the port of MySQL');
      this.link.checkSize(parts.length * LONGEST + size);
      parts.push(await this.link.read(size));
    }
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }

  /** If `write` fails, nothing of the packet is left. */
  put(write: (out: ByteWriter) => void): void {
    const { out } = this.link;
    const start = out.length;
    let end: number;
    try {
      putLittle(out, HEADER, 0);
      write(out);
      end = out.length;
    } finally {
      out.length = start;
    }
    const size = end - start - HEADER;
    if (size < LONGEST) {
      this.#putHeader(size);
      out.length = end;
      return;
    }
    const payload = out.bytes.slice(start + HEADER, end);
    for (let at = 0; at <= size; at += LONGEST) {
      const part = payload.subarray(at, at + LONGEST);
      this.#putHeader(part.length);
      writeBytes(out, part);
    }
  }

  ok(status: number, affectedRows = 0): void {
    this.put((out) => {
      out.byte(0);
      putLength(out, affectedRows);
      putLength(out, 0);
      putLittle(out, 4, status);
    });
  }

  /** Ends a list of columns or of rows. */
  end(status: number): void {
    this.put((out) => {
      out.text('\xfe\0\0');
      putLittle(out, 2, status);
    });
  }

  error(error: MillraceError): void {
    const [number, state] = mysqlCodeOf(error);
    this.put((out) => {
      out.byte(0xff);
      putLittle(out, 2, number);
      out.text(`#${state}${encodeUtf8(errorText(error, LONGEST_MESSAGE))}`);
    });
  }

  #putHeader(size: number): void {
    putLittle(this.link.out, HEADER, size | (this.#sequence++ << 24));
  }
}

/** One sipHash128 of all the values, row by row. The hash takes its input whole, so that is held until the end. */
import { sipHash128Words } from '../../../functions/hashes/plain.ts';
import { bytesOf } from '../../../runtime/bytes.ts';
import { fail } from '../../../runtime/errors.ts';
import type { OutputFormat } from '../format.ts';
import { writeBytes } from '../native/wire.ts';
import { type Framing, writeBinaryRows } from '../row-binary/output.ts';
import { ByteWriter } from './byte-writer.ts';

const MAX_BYTES = 2 ** 30;

function writeCount(out: ByteWriter, count: number): void {
  for (let i = 0; i < 8; i++) out.byte(i < 4 ? count >>> (8 * i) : 0);
}

/** A string ends in a zero, which counts in its length. */
const FRAMING: Framing = {
  count: writeCount,
  string(out, bytes, start, end) {
    writeCount(out, end - start + 1);
    writeBytes(out, bytes, start, end);
    out.byte(0);
  },
};

export const hash: OutputFormat = {
  createEncoder(fields) {
    const held = new ByteWriter();
    return {
      write(block) {
        writeBinaryRows(held, block, fields, FRAMING);
        if (held.length > MAX_BYTES) fail('NOT_IMPLEMENTED', 'The format Hash takes a result of up to 1 GB');
        return new Uint8Array(0);
      },
      end() {
        const digest = sipHash128Words(held.bytes, 0, held.length).slice(0, 4);
        return bytesOf(`${Buffer.from(digest.buffer).toString('hex')}\n`);
      },
    };
  },
};

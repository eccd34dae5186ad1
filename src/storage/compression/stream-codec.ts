import { fail } from '../../runtime/errors.ts';
import type { ByteQueue } from '../byte-queue.ts';

/** A compressed file is one or more members, each complete in itself. What either method yields is the caller's. */
export interface StreamCodec {
  /** Takes exactly one member from the input. */
  decodeMember(input: ByteQueue): AsyncIterable<Uint8Array>;
  /** Takes all of the input. */
  encodeMember(input: ByteQueue, level: number): AsyncIterable<Uint8Array>;
}

export function damaged(reason: string): never {
  return fail('CANNOT_DECOMPRESS', reason);
}

export function checksumFails(): never {
  return damaged('the data does not match its checksum');
}

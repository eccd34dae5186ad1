/** A page's values in every encoding but the dictionary's. */
import type { Encoding } from 'hyparquet';
import { copyBytes } from '../../../runtime/bytes.ts';
import { StringsBuilder } from '../../../runtime/columns/builder.ts';
import { fail } from '../../../runtime/errors.ts';
import { privateMemory } from '../../../runtime/memory.ts';
import { copyLiteral, viewOf } from '../../compression/lz77.ts';
import { damaged } from '../columnar/damage.ts';
import { type PageCursor, readHybrid, unpackBits } from './bit-packing.ts';
import { readDeltas } from './delta.ts';
import type { LeafType } from './leaf-type.ts';
import { ScratchArray } from './scratch.ts';

const words = new ScratchArray(Int32Array);
const prefixLengths = new ScratchArray(Int32Array);
const bytes = new ScratchArray(Uint8Array);

const unsupported = (encoding: Encoding): never =>
  fail('NOT_IMPLEMENTED', `the encoding ${encoding ?? 'of a page'} is not supported for this type`);

/** Values of a fixed size, one after another; a boolean takes a byte. Valid until the next call. */
export function readFixed(
  page: PageCursor,
  encoding: Encoding,
  count: number,
  { storage, size }: LeafType,
): Uint8Array {
  if (storage === 'boolean') return readBooleans(page, encoding, count);
  if (encoding === 'PLAIN') return page.take(count * size);
  if (encoding === 'BYTE_STREAM_SPLIT') return interleaved(page.take(count * size), count, size);
  if (encoding === 'DELTA_BINARY_PACKED' && storage === 'littleEndian') {
    const values = words.take((count * size) / 4);
    readDeltas(page, size === 4 ? 1 : 2, values);
    return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  }
  if (encoding !== 'DELTA_BYTE_ARRAY') return unsupported(encoding);
  const strings = new StringsBuilder(privateMemory, count, 0);
  readPrefixed(page, count, strings);
  const joined = strings.finish().bytes;
  return joined.length === count * size ? joined : damaged('values have the wrong length');
}

function readBooleans(page: PageCursor, encoding: Encoding, count: number): Uint8Array {
  const bits = words.take(count);
  if (encoding === 'PLAIN') unpackBits(page, 1, bits, 0, count);
  else if (encoding === 'RLE') readHybrid(page.takePrefixed(), 1, bits);
  else unsupported(encoding);
  const values = bytes.take(count);
  values.set(bits);
  return values;
}

/** The first byte of every value is stored first, then every second byte, and so on. */
function interleaved(streams: Uint8Array, count: number, size: number): Uint8Array {
  const values = bytes.take(streams.length);
  for (let byte = 0; byte < size; byte++) {
    for (let i = 0, start = byte * count; i < count; i++) values[i * size + byte] = streams[start + i];
  }
  return values;
}

/** Appends values that each have their own length. */
export function readByteArrays(page: PageCursor, encoding: Encoding, count: number, into: StringsBuilder): void {
  if (encoding === 'PLAIN') readPlain(page, count, into);
  else if (encoding === 'DELTA_BYTE_ARRAY') readPrefixed(page, count, into);
  else if (encoding === 'DELTA_LENGTH_BYTE_ARRAY') {
    const lengths = words.take(count);
    readDeltas(page, 1, lengths);
    for (let i = 0; i < count; i++) into.pushBytes(page.bytes, page.skip(lengths[i]), page.at);
  } else unsupported(encoding);
}

/** Each value follows its length in four bytes. */
function readPlain(page: PageCursor, count: number, into: StringsBuilder): void {
  const { view } = page;
  const end = view.byteLength;
  const room = end - page.at - 4 * count;
  if (room < 0) damaged('a page ends too early');
  into.reserve(count);
  // Opening one row as large as all the values makes room for them.
  const first = into.length;
  let at = into.open(room);
  const limit = at + room;
  const { offsets } = into;
  const target = viewOf(into.bytes);
  let read = page.at;
  for (let i = 1; i <= count; i++) {
    const length = view.getInt32(read, true);
    if (length < 0 || length > limit - at) damaged('a page ends too early');
    copyLiteral(view, read + 4, target, at, length);
    read += 4 + length;
    at += length;
    offsets[first + i] = at;
  }
  into.length = first + count;
}

/** Each value is a prefix of the one before it, and then its own bytes. */
function readPrefixed(page: PageCursor, count: number, into: StringsBuilder): void {
  const prefixes = prefixLengths.take(count);
  const suffixes = words.take(count);
  readDeltas(page, 1, prefixes);
  readDeltas(page, 1, suffixes);
  let previous = into.offsets[into.length];
  for (let i = 0; i < count; i++) {
    const prefix = prefixes[i];
    if (prefix < 0 || prefix > into.offsets[into.length] - previous) damaged('a prefix is too long');
    const suffix = page.skip(suffixes[i]);
    const at = into.open(prefix + suffixes[i]);
    copyBytes(into.bytes, previous, previous + prefix, into.bytes, at);
    copyBytes(page.bytes, suffix, page.at, into.bytes, at + prefix);
    previous = at;
  }
}

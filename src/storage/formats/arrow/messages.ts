/**
 * The messages of Arrow's two formats. A message is a marker of -1, the size of its metadata, the metadata, and a body.
 * A stream is a schema, other messages, and a size of 0. A file ends in a footer that has the schema and their places.
 */
import { byteString } from '../../../runtime/bytes.ts';
import { fail } from '../../../runtime/errors.ts';
import { ByteQueue, chunksOf } from '../../byte-queue.ts';
import type { ByteSource, RandomReader } from '../../byte-source.ts';
import { viewOf } from '../../compression/lz77.ts';
import { damaged, truncated } from '../columnar/damage.ts';
import { FlatTable } from './flatbuffer.ts';
import { type ArrowField, readSchema } from './schema.ts';

/** The members of the union MessageHeader. */
const SCHEMA = 1;
export const DICTIONARY_BATCH = 2;
export const RECORD_BATCH = 3;

export interface Message {
  readonly kind: number;
  readonly header: FlatTable;
  readonly bodySize: number;
  /** Fills the array from a position in the body. */
  readBody(into: Uint8Array, position: number): Promise<void>;
}

export interface Messages {
  readonly fields: readonly ArrowField[];
  /** Each dictionary comes before the batches that use it. */
  next(): Promise<Message | undefined>;
  close(): Promise<void>;
}

export interface Container {
  readFields(source: ByteSource): Promise<readonly ArrowField[]>;
  open(source: ByteSource): Promise<Messages>;
}

/** Writers before version 0.15 have no marker. */
function metadataPlace(head: Uint8Array): { start: number; end: number } {
  const start = head.length >= 4 && viewOf(head).getInt32(0, true) === -1 ? 8 : 4;
  if (head.length < start) truncated();
  return { start, end: start + viewOf(head).getUint32(start - 4, true) };
}

function parseMetadata(bytes: Uint8Array): Omit<Message, 'readBody'> {
  const { start, end } = metadataPlace(bytes);
  if (end > bytes.length) truncated();
  const message = FlatTable.root(bytes.subarray(start, end));
  const [header, bodySize] = [message.table(2), message.integer(3, 8)];
  return header && bodySize >= 0
    ? { kind: message.integer(1, 1), header, bodySize }
    : damaged('a message is malformed');
}

const MAGIC = 'ARROW1';

async function streamFields(source: ByteSource): Promise<ArrowField[]> {
  const head = await source.peek(8);
  if (byteString(head).startsWith(MAGIC)) fail('INCORRECT_DATA', 'it is in the format Arrow, not ArrowStream');
  const { kind, header } = parseMetadata(await source.peek(metadataPlace(head).end));
  return readSchema(kind === SCHEMA ? header : undefined);
}

export const STREAM: Container = {
  readFields: streamFields,
  async open(source) {
    const fields = await streamFields(source);
    const input = new ByteQueue(chunksOf(source), truncated);
    let started = false;
    async function next(): Promise<Message | undefined> {
      if (await input.atEnd()) return undefined;
      const { start, end } = metadataPlace(await input.peek(8));
      const metadata = await input.take(end);
      if (start === end)
        return (await input.atEnd()) ? undefined : damaged('there is more after the end of the stream');
      const message = parseMetadata(metadata);
      const body = await input.take(message.bodySize);
      if (started) return { ...message, readBody: async (into, at) => into.set(body.subarray(at, at + into.length)) };
      started = true;
      return next();
    }
    return { fields, next, close: () => input.close() };
  },
};

async function readPart(reader: RandomReader, start: number, size: number): Promise<Uint8Array> {
  if (start < 0 || size < 0 || start + size > reader.size) damaged('a message lies outside the file');
  const bytes = new Uint8Array(size);
  await reader.read(bytes, start);
  return bytes;
}

async function fileMessages(reader: RandomReader): Promise<Messages> {
  const end = reader.size - MAGIC.length - 4;
  const trailer = await readPart(reader, Math.max(0, end), reader.size - Math.max(0, end));
  if (byteString(trailer.subarray(4)) !== MAGIC) {
    fail('INCORRECT_DATA', 'it has no footer, so it is truncated, or in another format such as ArrowStream');
  }
  const size = viewOf(trailer).getUint32(0, true);
  const footer = FlatTable.root(await readPart(reader, end - size, size));
  const blocks = [...footer.structs(2, 3), ...footer.structs(3, 3)].map(([start]) => start).values();
  return {
    fields: readSchema(footer.table(1)),
    async next() {
      const start: number | undefined = blocks.next().value;
      if (start === undefined) return undefined;
      const bodyStart = start + metadataPlace(await readPart(reader, start, 8)).end;
      const message = parseMetadata(await readPart(reader, start, bodyStart - start));
      if (bodyStart + message.bodySize > reader.size) damaged('a message lies outside the file');
      return { ...message, readBody: (into, position) => reader.read(into, bodyStart + position) };
    },
    close: () => reader.close(),
  };
}

export const FILE: Container = {
  async readFields(source) {
    const { fields, close } = await FILE.open(source);
    await close();
    return fields;
  },
  async open(source) {
    const reader = await source.openRandom();
    return fileMessages(reader).catch(async (error) => {
      await reader.close();
      throw error;
    });
  },
};

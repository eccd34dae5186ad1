/** Writing rows to one object of a location. */
import { rowsToBlock } from '../../runtime/columns/builder.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { privateMemory } from '../../runtime/memory.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import { compressionOfPath } from '../compression/streams.ts';
import type { FormatOptions, Summary } from '../formats/format.ts';
import { findOutputFormat } from '../formats/index.ts';
import type { ExternalData, ObjectWriter, WriteRequest } from './location.ts';

/** The formats that are one document, which nothing can follow. */
const CLOSED = /^(JSON(Compact)?(Strings|Columns\w*)?|JSONObjectEachRow|XML|Parquet|Arrow(Stream)?)$/i;
const HEADED = /WithNames|^(Markdown|MD)$/i;
const NOT_IN_LINES = /^(RowBinary|Native|RawBLOB|Values|Null)/i;

export const NO_SUMMARY: Summary = { elapsedSeconds: 0, rowsRead: 0, bytesRead: 0 };

export interface Destination extends ExternalData, Pick<WriteRequest, 'existing'> {
  readonly format: string;
  readonly fields: readonly Field[];
}

export interface ObjectSink extends Pick<ObjectWriter, 'commit' | 'abort'> {
  add(block: Block): Promise<void>;
  prepare(summary?: Summary): Promise<void>;
}

export async function objectSink(
  { location, format, fields, compression = compressionOfPath(location.path).compression, existing }: Destination,
  options: FormatOptions,
  partition?: string,
): Promise<ObjectSink> {
  const encoder = (await findOutputFormat(format)).createEncoder(fields, options);
  const types = fields.map(({ type }) => type);
  const header = HEADED.test(format) ? encoder.write(rowsToBlock([], types, privateMemory)) : new Uint8Array(0);
  const appending = CLOSED.test(format)
    ? undefined
    : { headerLength: header.length, lines: !NOT_IN_LINES.test(format) };
  const level = options.settings.output_format_compression_level;
  const writer = await location.create({ format, compression, level, appending, existing }, partition);

  let pending = header;
  async function write(bytes: Uint8Array): Promise<void> {
    for (const part of [pending, bytes]) if (part.length > 0) await writer.write(part);
    pending = new Uint8Array(0);
  }
  return {
    add: (block) => write(encoder.write(block)),
    async prepare(summary = NO_SUMMARY) {
      await write(encoder.end(summary));
      await writer.prepare();
    },
    commit: () => writer.commit(),
    abort: () => writer.abort(),
  };
}

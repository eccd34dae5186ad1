/** The pages of a column chunk: their headers, checksums and compression. */
import type { CompressionCodec, Encoding } from 'hyparquet';
import { Encodings, PageTypes } from 'hyparquet/src/constants.js';
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { fail } from '../../../runtime/errors.ts';
import { DECOMPRESSORS, type Decompressor } from '../../compression/codecs.ts';
import { crc32 } from '../../compression/crc32.ts';
import { viewOf } from '../../compression/lz77.ts';
import { damaged } from '../columnar/damage.ts';
import { ScratchArray } from './scratch.ts';

/** One column of one row group. Plain data. */
export interface Chunk {
  readonly bytes: Uint8Array;
  readonly codec: CompressionCodec;
  /** Counts NULLs and empty lists too. */
  readonly values: number;
  readonly uncompressedSize: number;
}

export interface Page {
  readonly isDictionary: boolean;
  readonly values: number;
  readonly encoding: Encoding;
  /** As stored, and its size once decompressed. */
  readonly body: Uint8Array;
  readonly size: number;
  readonly codec: CompressionCodec;
  /** Version 2 keeps the levels apart, and never compresses them. In version 1 they start the body. */
  readonly levels?: { readonly repetition: Uint8Array; readonly definition: Uint8Array };
  readonly levelEncodings?: { readonly repetition: Encoding; readonly definition: Encoding };
}

/** A Thrift struct, whose fields are known by their numbers in parquet.thrift. */
type Header = ReturnType<typeof deserializeTCompactProtocol>;

const CODECS: Partial<Record<CompressionCodec, Decompressor>> = {
  SNAPPY: DECOMPRESSORS.snappy,
  GZIP: DECOMPRESSORS.gzip,
  BROTLI: DECOMPRESSORS.brotli,
  ZSTD: DECOMPRESSORS.zstd,
  LZ4_RAW: DECOMPRESSORS.lz4,
  LZ4: decompressLegacyLz4,
};

/** Hadoop wrote blocks behind their two sizes, and others one raw block, under the same name. The sizes tell which. */
function decompressLegacyLz4(input: Uint8Array, output: Uint8Array): void {
  const view = viewOf(input);
  const blocks: [Uint8Array, Uint8Array][] = [];
  let read = 0;
  let written = 0;
  while (read + 8 < input.length) {
    const [size, storedSize] = [view.getUint32(read), view.getUint32(read + 4)];
    blocks.push([input.subarray(read + 8, read + 8 + storedSize), output.subarray(written, written + size)]);
    read += 8 + storedSize;
    written += size;
  }
  const isHadoop = read === input.length && written === output.length;
  for (const [from, into] of isHadoop ? blocks : [[input, output]]) DECOMPRESSORS.lz4(from, into);
}

/** Checks the pages against the footer, so that no single wrong count decides the size of an allocation. */
export function pagesOf(chunk: Chunk, verifyChecksums: boolean): Page[] {
  const reader = { view: viewOf(chunk.bytes), offset: 0 };
  const pages: Page[] = [];
  let values = 0;
  let size = 0;
  while (values < chunk.values) {
    const header = deserializeTCompactProtocol(reader);
    const stored = chunk.bytes.subarray(reader.offset, reader.offset + count(header.field_3));
    if (stored.length !== header.field_3) damaged('a page runs past its column');
    reader.offset += stored.length;
    if (verifyChecksums && header.field_4 !== undefined && header.field_4 !== (crc32(stored) | 0)) {
      fail('CHECKSUM_DOESNT_MATCH', 'the data is damaged: a page does not match its checksum');
    }
    const page = pageOf(header, stored, chunk.codec);
    if (!page) continue;
    if (page.isDictionary && pages.length > 0) damaged('a dictionary follows other pages');
    if (!page.isDictionary) values += page.values;
    size = Math.max(size, page.size);
    pages.push(page);
  }
  if (values !== chunk.values || !(size <= chunk.uncompressedSize)) damaged('the pages disagree with the footer');
  return pages;
}

function count(value: unknown): number {
  return typeof value === 'number' && value >= 0 ? value : damaged('a page header is malformed');
}

function pageOf(header: Header, body: Uint8Array, codec: CompressionCodec): Page | undefined {
  const size = count(header.field_2);
  const describe = (values: unknown, encoding: number) => ({ values: count(values), encoding: Encodings[encoding] });
  switch (PageTypes[header.field_1]) {
    case 'DICTIONARY_PAGE':
      return { isDictionary: true, ...describe(header.field_7.field_1, header.field_7.field_2), body, size, codec };
    case 'DATA_PAGE': {
      const details: Header = header.field_5;
      const levelEncodings = { definition: Encodings[details.field_3], repetition: Encodings[details.field_4] };
      return { isDictionary: false, ...describe(details.field_1, details.field_2), body, size, codec, levelEncodings };
    }
    case 'DATA_PAGE_V2': {
      const details: Header = header.field_8;
      const middle = count(details.field_6);
      const end = middle + count(details.field_5);
      return {
        isDictionary: false,
        ...describe(details.field_1, details.field_4),
        levels: { repetition: body.subarray(0, middle), definition: body.subarray(middle, end) },
        body: body.subarray(end),
        size: count(size - end),
        codec: details.field_7 === false ? 'UNCOMPRESSED' : codec,
      };
    }
    default:
      return undefined;
  }
}

const decompressed = new ScratchArray(Uint8Array);

/** Valid until the next call. */
export function contentOf({ body, size, codec }: Page): Uint8Array {
  if (codec === 'UNCOMPRESSED') return body.length === size ? body : damaged('a page has the wrong size');
  const decompress = CODECS[codec] ?? fail('UNKNOWN_COMPRESSION_METHOD', `the compression ${codec} is not supported`);
  const content = decompressed.take(size);
  if (size > 0) decompress(body, content);
  return content;
}

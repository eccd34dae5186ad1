import { CompressionCodecs, Encodings, PageTypes, ParquetTypes } from 'hyparquet/src/constants.js';
import { StringsBuilder } from '../../../../runtime/columns/builder.ts';
import type { StringsColumn } from '../../../../runtime/columns/column.ts';
import { privateMemory } from '../../../../runtime/memory.ts';
import { crc32 } from '../../../compression/crc32.ts';
import { permuteStrings } from '../../../parts/permute.ts';
import { DistinctValues } from '../../columnar/distinct.ts';
import { writeBytes } from '../../native/wire.ts';
import { type ByteWriter, written } from '../../output/byte-writer.ts';
import type { FormatSettings } from '../../settings.ts';
import type { PageCodec } from './codecs.ts';
import { bitWidthOf, MAX_WIDTH, writeHybrid, writeLevels, writePlain } from './encodings.ts';
import type { WrittenLeaf } from './schema.ts';
import type { ShreddedLeaf } from './shred.ts';
import { ChunkStatistics } from './statistics.ts';
import { type Struct, writeStruct } from './thrift.ts';

const PLAIN = Encodings.indexOf('PLAIN');
const RLE = Encodings.indexOf('RLE');
const RLE_DICTIONARY = Encodings.indexOf('RLE_DICTIONARY');

/** Numbers that wait for their page. */
class Pending {
  length = 0;
  #values = new Int32Array(0);

  /** Adds places for `count` more, to be filled by the caller. */
  extend(count: number): Int32Array {
    const needed = this.length + count;
    if (needed > this.#values.length) this.#values = privateMemory.grown(this.#values, this.length, needed);
    this.length = needed;
    return this.#values.subarray(needed - count, needed);
  }

  /** Valid until the next call of `extend`. */
  take(): Int32Array {
    const taken = this.#values.subarray(0, this.length);
    this.length = 0;
    return taken;
  }
}

/**
 * One column of one row group, kept as compressed pages. Values go into a dictionary until that grows too large, and
 * are plain from then on.
 */
export class ChunkWriter {
  readonly #leaf: WrittenLeaf;
  readonly #codec: PageCodec;
  readonly #settings: FormatSettings;
  readonly #statistics: ChunkStatistics;
  readonly #pages: Uint8Array[] = [];
  readonly #encodings = new Set([PLAIN, RLE]);
  readonly #dictionary = new DistinctValues();
  readonly #definitions = new Pending();
  readonly #repetitions = new Pending();
  readonly #codes = new Pending();
  readonly #plain = new StringsBuilder(privateMemory, 0);
  #usesDictionary: boolean;
  /** How many entries the finished pages refer to. */
  #usedEntries = 0;
  #pendingSlots = 0;
  #slots = 0;
  #uncompressedSize = 0;

  constructor(leaf: WrittenLeaf, codec: PageCodec, settings: FormatSettings) {
    this.#leaf = leaf;
    this.#codec = codec;
    this.#settings = settings;
    this.#statistics = new ChunkStatistics(leaf.order);
    this.#usesDictionary = leaf.physical !== 'BOOLEAN' && settings.output_format_parquet_max_dictionary_size > 0;
  }

  /** Takes whole rows, so that no row spans pages. Returns the size of their values. */
  add({ values: column, count, definitions, repetitions }: ShreddedLeaf): number {
    const values = this.#leaf.stored(column, count);
    if (this.#leaf.definition > 0) this.#definitions.extend(definitions.length).set(definitions);
    if (this.#leaf.repetition > 0) this.#repetitions.extend(repetitions.length).set(repetitions);
    this.#pendingSlots += definitions.length;
    this.#statistics.nulls += definitions.length - count;
    if (this.#usesDictionary) this.#addCodes(values, count);
    else this.#addPlain(values, count);
    const pendingSize = Math.max(this.#pendingSlots * 4, this.#plain.offsets[this.#plain.length]);
    if (pendingSize >= this.#settings.output_format_parquet_data_page_size) this.#endPage();
    return values.offsets[count] - values.offsets[0];
  }

  #addCodes({ bytes, offsets }: StringsColumn, count: number): void {
    const dictionary = this.#dictionary;
    const codes = this.#codes.extend(count);
    for (let i = 0; i < count; i++) codes[i] = dictionary.codeOf(bytes, offsets[i], offsets[i + 1]);
    const { entries } = dictionary;
    const limit = this.#settings.output_format_parquet_max_dictionary_size;
    if (entries.offsets[entries.length] <= limit && bitWidthOf(entries.length) <= MAX_WIDTH) return;
    // The page that overflows the dictionary is plain, so the entries that only it brought are not needed.
    this.#usesDictionary = false;
    const pending = this.#codes.take();
    this.#addPlain(permuteStrings(entries.finish(), pending, privateMemory), pending.length);
    entries.length = this.#usedEntries;
  }

  #addPlain(values: StringsColumn, count: number): void {
    const { bytes, offsets } = values;
    const plain = this.#plain;
    const first = plain.length;
    plain.reserve(count);
    // Opening one row as large as all the values makes room for them.
    const start = plain.open(offsets[count] - offsets[0]);
    plain.bytes.set(bytes.subarray(offsets[0], offsets[count]), start);
    for (let i = 1; i <= count; i++) plain.offsets[first + i] = start + offsets[i] - offsets[0];
    plain.length = first + count;
    this.#statistics.add(values, count);
  }

  #endPage(): void {
    if (this.#pendingSlots === 0) return;
    const { definition, repetition, physical } = this.#leaf;
    const encoding = this.#codes.length > 0 ? RLE_DICTIONARY : PLAIN;
    const details = { 1: this.#pendingSlots, 2: encoding, 3: RLE, 4: RLE };
    const page = this.#page({ 1: PageTypes.indexOf('DATA_PAGE'), 5: details }, (out) => {
      writeLevels(out, this.#repetitions.take(), repetition);
      writeLevels(out, this.#definitions.take(), definition);
      if (encoding === PLAIN) return writePlain(out, this.#plain.finish(), physical);
      const width = Math.max(1, bitWidthOf(this.#dictionary.entries.length - 1));
      this.#usedEntries = this.#dictionary.entries.length;
      out.byte(width);
      return writeHybrid(out, this.#codes.take(), width);
    });
    this.#pages.push(page);
    this.#encodings.add(encoding);
    this.#slots += this.#pendingSlots;
    this.#pendingSlots = 0;
    this.#plain.length = 0;
  }

  #page(header: Struct, writeContent: (out: ByteWriter) => void): Uint8Array {
    const content = written(writeContent);
    const body = this.#codec.compress(content);
    const checksum = this.#settings.output_format_parquet_write_checksums ? crc32(body) | 0 : undefined;
    return written((out) => {
      writeStruct(out, { ...header, 2: content.length, 3: body.length, 4: checksum });
      this.#uncompressedSize += out.length + content.length;
      writeBytes(out, body);
    });
  }

  #dictionaryPage(): Uint8Array {
    const { entries } = this.#dictionary;
    this.#statistics.add(entries.finish(), entries.length);
    const header = { 1: PageTypes.indexOf('DICTIONARY_PAGE'), 7: { 1: entries.length, 2: PLAIN } };
    return this.#page(header, (out) => writePlain(out, entries.finish(), this.#leaf.physical));
  }

  /** The pages, and the ColumnChunk that describes them once they lie at `start`. */
  finish(start: number): { pages: Uint8Array[]; size: number; uncompressedSize: number; description: Struct } {
    this.#endPage();
    const dictionary = this.#encodings.has(RLE_DICTIONARY) ? this.#dictionaryPage() : undefined;
    const pages = dictionary ? [dictionary, ...this.#pages] : this.#pages;
    const size = pages.reduce((sum, { length }) => sum + length, 0);
    const metadata = {
      1: ParquetTypes.indexOf(this.#leaf.physical),
      2: [...this.#encodings],
      3: this.#leaf.path,
      4: CompressionCodecs.indexOf(this.#codec.name),
      5: BigInt(this.#slots),
      6: BigInt(this.#uncompressedSize),
      7: BigInt(size),
      9: BigInt(start + (dictionary?.length ?? 0)),
      11: dictionary && BigInt(start),
      12: this.#statistics.toStruct(),
    };
    return { pages, size, uncompressedSize: this.#uncompressedSize, description: { 2: 0n, 3: metadata } };
  }
}

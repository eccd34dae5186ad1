/** Writes Parquet. Only the row group at hand is kept, and most of that is already compressed. */
import { bytesOf } from '../../../../runtime/bytes.ts';
import { type Block, blockBytes, sliceBlock } from '../../../../runtime/columns/column.ts';
import type { Field } from '../../../../runtime/types/data-type.ts';
import { concatenated } from '../../../byte-queue.ts';
import { littleEndian32 } from '../../../compression/frames.ts';
import { loadZstdEncoder } from '../../../compression/zstd/codec.ts';
import type { Encoder, OutputFormat } from '../../format.ts';
import { written } from '../../output/byte-writer.ts';
import type { FormatSettings } from '../../settings.ts';
import { ChunkWriter } from './chunk.ts';
import { type PageCodec, pageCodec } from './codecs.ts';
import { writtenSchema } from './schema.ts';
import { shred } from './shred.ts';
import { type Struct, writeStruct } from './thrift.ts';

const MAGIC = 'PAR1';
/** Pages and row groups end only between steps of at most about this size. */
const STEP_ROWS = 8192;
const STEP_BYTES = 1 << 22;

export async function loadParquetOutput(): Promise<OutputFormat> {
  const zstd = await loadZstdEncoder();
  return { createEncoder: (fields, { settings }) => parquetEncoder(fields, pageCodec(settings, zstd), settings) };
}

function parquetEncoder(fields: readonly Field[], codec: PageCodec, settings: FormatSettings): Encoder {
  const { elements, leaves } = writtenSchema(fields, settings.output_format_parquet_string_as_string);
  const groupRows = Math.max(1, Math.floor(settings.output_format_parquet_row_group_size));
  const startGroup = () => ({
    rows: 0,
    bytes: 0,
    chunks: leaves.map((leaf) => new ChunkWriter(leaf, codec, settings)),
  });
  const groups: Struct[] = [];
  const ready = [bytesOf(MAGIC)];
  let position = MAGIC.length;
  let totalRows = 0;
  let group = startGroup();

  function add({ rows, columns }: Block): void {
    const shredded = columns.flatMap((column) => shred(column, rows));
    for (const [i, chunk] of group.chunks.entries()) group.bytes += chunk.add(shredded[i]);
    group.rows += rows;
    if (group.rows >= groupRows || group.bytes >= settings.output_format_parquet_row_group_size_bytes) endGroup();
  }

  function endGroup(): void {
    const start = position;
    let totalSize = 0;
    const columns = group.chunks.map((chunk) => {
      const { pages, size, uncompressedSize, description } = chunk.finish(position);
      for (const page of pages) ready.push(page);
      position += size;
      totalSize += uncompressedSize;
      return description;
    });
    groups.push({
      1: columns,
      2: BigInt(totalSize),
      3: BigInt(group.rows),
      5: BigInt(start),
      6: BigInt(position - start),
    });
    totalRows += group.rows;
    group = startGroup();
  }

  return {
    write(block) {
      const step = Math.min(STEP_ROWS, Math.ceil((block.rows * STEP_BYTES) / blockBytes(block)));
      for (let from = 0; from < block.rows; ) {
        const to = Math.min(block.rows, from + Math.min(step, groupRows - group.rows));
        add(sliceBlock(block, from, to));
        from = to;
      }
      return concatenated(ready.splice(0));
    },
    end() {
      if (group.rows > 0) endGroup();
      // Statistics are in each type's own order.
      const orders = leaves.map(() => ({ 1: {} }));
      const metadata = { 1: 2, 2: elements, 3: BigInt(totalRows), 4: groups, 6: 'Millrace', 7: orders };
      const footer = written((out) => writeStruct(out, metadata));
      return concatenated([...ready.splice(0), footer, littleEndian32(footer.length), bytesOf(MAGIC)]);
    },
  };
}

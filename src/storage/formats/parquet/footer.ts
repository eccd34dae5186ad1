import type { RowGroup } from 'hyparquet';
import { parquetMetadata } from 'hyparquet/src/metadata.js';
import { byteString } from '../../../runtime/bytes.ts';
import { fail } from '../../../runtime/errors.ts';
import type { ByteSource, RandomReader } from '../../byte-source.ts';
import { viewOf } from '../../compression/lz77.ts';
import { damaged, reading } from '../columnar/damage.ts';
import { columnsOf, type NamedNode } from './schema.ts';

export interface Footer {
  /** As stored. */
  readonly bytes: Uint8Array;
  readonly columns: readonly NamedNode[];
  readonly groups: readonly RowGroup[];
  /** How many bytes a column chunk may have beyond its declared size. */
  readonly slack: number;
}

const MAGIC = 'PAR1';
const ENCRYPTED_MAGIC = 'PARE';
/** The metadata's length, and the magic word. */
const TRAILER = 8;

/** Before 1.2.9, parquet-mr left the header of a dictionary page out of a chunk's size. */
const OLD_WRITER = /^parquet-mr($| version (1\.[01]\.|1\.2\.[0-8]\b))/;
const PAGE_HEADER_SIZE = 100;

/** Inference and reading both need the footer. */
const footers = new WeakMap<ByteSource, Footer>();

export async function footerOf(source: ByteSource): Promise<Footer> {
  let footer = footers.get(source);
  if (!footer) {
    const reader = await source.openRandom();
    const bytes = await footerBytes(reader, source.name).finally(() => reader.close());
    footer = reading(`Parquet file ${source.name}`, () => checked(bytes));
    footers.set(source, footer);
  }
  return footer;
}

async function footerBytes(reader: RandomReader, name: string): Promise<Uint8Array> {
  const tail = async (length: number) => {
    const bytes = new Uint8Array(length);
    await reader.read(bytes, reader.size - length);
    return bytes;
  };
  const trailer = await tail(Math.min(TRAILER, reader.size));
  const magic = byteString(trailer.subarray(4));
  if (magic === ENCRYPTED_MAGIC) fail('NOT_IMPLEMENTED', `${name} is an encrypted Parquet file, which cannot be read`);
  if (magic !== MAGIC) fail('INCORRECT_DATA', `${name} is not a Parquet file, or is truncated: it has no footer`);
  const length = viewOf(trailer).getUint32(0, true) + TRAILER;
  if (length > reader.size) fail('INCORRECT_DATA', `Parquet file ${name} is damaged: its footer is longer than it is`);
  return tail(length);
}

function checked(bytes: Uint8Array): Footer {
  const {
    schema,
    num_rows,
    row_groups: groups,
    created_by: writer = '',
  } = parquetMetadata(bytes, { geoparquet: false });
  const counts = groups.map((group) => Number(group.num_rows));
  const rows = counts.reduce((sum, count) => sum + count, 0);
  // Some writers leave the total at 0.
  if ((num_rows !== 0n && rows !== Number(num_rows)) || counts.some((count) => count < 0))
    damaged('the counts of rows disagree');
  return { bytes, groups, columns: columnsOf(schema), slack: OLD_WRITER.test(writer) ? PAGE_HEADER_SIZE : 0 };
}

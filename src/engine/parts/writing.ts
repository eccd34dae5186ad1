/** Turning rows into parts. */
import type { Block } from '../../runtime/columns/column.ts';
import type { Lease } from '../../runtime/lease.ts';
import type { EncodedChunk } from '../../storage/parts/encode-chunks.ts';
import type { Piece } from '../../storage/parts/encode-column.ts';
import type { EncodedSegment, PartData, PartStore, PartWriter, Pin } from '../../storage/parts/part.ts';
import type { StoredColumn } from '../../storage/parts/snapshot.ts';
import type { Execution } from '../execution.ts';
import { allEnded, runOnce, THREADS } from '../pool/pool.ts';
import { BlockBuffer } from './block-buffer.ts';

/** In memory a segment is large, since each has dictionaries of its own. */
export const SEGMENT_ROWS_IN_MEMORY = 2 ** 24;

/** How a table's parts are made. */
export interface PartFormat {
  readonly columns: readonly StoredColumn[];
  readonly store: PartStore;
  readonly segmentRows: number;
}

/** Rows for one or more segments. */
export interface SegmentRows {
  readonly rows: number;
  /** The pieces of a column, which stay valid while the pin holds. */
  piecesOf(column: number, pin: Pin): readonly Piece[] | Promise<readonly Piece[]>;
  /** For each segment, its rows. Without this there is one, of all rows as they come. */
  readonly orders?: readonly Int32Array[];
}

export const piecesIn =
  (blocks: readonly Block[]) =>
  (column: number): Piece[] =>
    blocks.map(({ columns, rows }) => ({ column: columns[column], rows }));

/** Encodes the columns side by side in the pool. The segments are valid until `use` resolves. */
export async function withSegments(
  execution: Execution,
  { columns, store }: PartFormat,
  { rows, piecesOf, orders }: SegmentRows,
  use: (segments: EncodedSegment[]) => Promise<void>,
): Promise<void> {
  const transient: Lease | undefined = store.copies ? execution.lease() : undefined;
  const encoded: EncodedChunk[][] = [];
  const pending = columns.entries();
  const encodeSome = async () => {
    for (const [index, { type }] of pending) {
      await execution.breathe();
      const scratch = execution.lease();
      let busy = true;
      try {
        const pieces = await piecesOf(index, () => busy);
        encoded[index] = await runOnce({ kind: 'encode', type, pieces, orders, scratch, transient }, rows);
      } finally {
        busy = false;
        execution.release(scratch);
      }
    }
  };
  await allEnded(Array.from({ length: THREADS }, encodeSome));
  const sizes = orders?.map(({ length }) => length) ?? [rows];
  await use(
    sizes.map((size, i) => ({ rows: size, chunks: new Map(columns.map(({ id }, index) => [id, encoded[index][i]])) })),
  );
  if (transient) execution.release(transient);
}

/** Makes a part, and leaves nothing behind if that fails. Undefined if it has no rows. */
export async function writePart(
  store: PartStore,
  write: (writer: Pick<PartWriter, 'add'>) => Promise<unknown>,
): Promise<PartData | undefined> {
  const writer = store.createWriter();
  let rows = 0;
  const add = (segment: EncodedSegment) => {
    rows += segment.rows;
    return writer.add(segment);
  };
  try {
    await write({ add });
    return rows > 0 ? await writer.finish() : undefined;
  } catch (error) {
    await writer.abort();
    throw error;
  }
}

/** One part of rows that are already in order, a segment at a time. */
export function writeInOrder(
  execution: Execution,
  format: PartFormat,
  blocks: AsyncIterable<Block>,
): Promise<PartData | undefined> {
  return writePart(format.store, async (writer) => {
    const buffer = new BlockBuffer(execution);
    const flush = async () => {
      if (buffer.rows > 0)
        await withSegments(execution, format, { rows: buffer.rows, piecesOf: piecesIn(buffer.blocks) }, ([segment]) =>
          writer.add(segment),
        );
      buffer.clear();
    };
    for await (const block of blocks) {
      buffer.add(block);
      if (buffer.isFull(format.segmentRows)) await flush();
    }
    await flush();
  });
}

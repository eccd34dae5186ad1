/** A column of a segment, from its pieces to the bytes that are stored. It runs in the pool. */
import { plainLayout } from '../../runtime/columns/layout.ts';
import { type Memory, privateMemory, sharedMemory } from '../../runtime/memory.ts';
import { type DataType, nullable } from '../../runtime/types/data-type.ts';
import { crc32 } from '../compression/crc32.ts';
import { boundsOf } from './bounds.ts';
import { type EncodedColumn, encodeColumn, type Piece, totalRows } from './encode-column.ts';
import { type Image, toImage } from './image.ts';
import { permute } from './permute.ts';

export interface SummedImage extends Image {
  /** Zero for an image that is not going to disk. */
  readonly crc32: number;
}

export interface EncodedChunk {
  readonly values: SummedImage;
  readonly bounds: SummedImage | undefined;
  /** About what it takes with its strings written out. */
  readonly plainBytes: number;
}

/** Below this size, copying an image with each message costs less than sharing it. */
const LEAST_SHARED = 4096;

const lasting = (size: number): Uint8Array =>
  (size < LEAST_SHARED ? privateMemory : sharedMemory).allocate(Uint8Array, size);

/**
 * A chunk for each order, which lists rows of the pieces taken together; without any, one chunk of all
 * the rows. The images are in `transient` if that is given, as for writing to disk, and otherwise last.
 */
export function encodeChunks(
  type: DataType,
  pieces: readonly Piece[],
  orders: readonly Int32Array[] | undefined,
  scratch: Memory,
  transient?: Memory,
): EncodedChunk[] {
  const whole = encodeColumn(type, pieces, scratch);
  const image = ({ column, layout }: Pick<EncodedColumn, 'column' | 'layout'>): SummedImage => {
    const made = toImage(column, layout, transient ? (size) => transient.allocate(Uint8Array, size) : lasting);
    return { ...made, crc32: transient ? crc32(made.bytes) : 0 };
  };
  const chunk = (encoded: EncodedColumn, rows: number): EncodedChunk => {
    const [values, bounds] = [image(encoded), boundsOf(encoded.column, type, rows)];
    return {
      values,
      bounds: bounds && image({ column: bounds, layout: plainLayout(nullable(type)) }),
      plainBytes: values.bytes.length + encoded.dictionaryBytes,
    };
  };
  if (!orders) return [chunk(whole, totalRows(pieces))];
  return orders.map((order) => {
    const [column, rows] = [permute(whole.column, order, scratch), order.length];
    // Some of the rows may have a narrower range, and fewer strings, than all of them.
    return chunk(
      rows === totalRows(pieces) ? { ...whole, column } : encodeColumn(type, [{ column, rows }], scratch),
      rows,
    );
  });
}

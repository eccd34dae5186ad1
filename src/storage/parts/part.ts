/**
 * A part is immutable rows of one partition, in the table's order. It is cut into segments, and each
 * column of a segment, a chunk, is encoded and read on its own.
 */

import type { Column } from '../../runtime/columns/column.ts';
import type { Memory } from '../../runtime/memory.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { EncodedChunk, SummedImage } from './encode-chunks.ts';
import { type ImageShape, viewImage } from './image.ts';

/** A plain value as JSON can hold it. */
export type StoredValue = null | number | string | { readonly integer: string } | readonly StoredValue[];

export function toStored(value: Value): StoredValue {
  if (typeof value === 'bigint') return { integer: String(value) };
  return value !== null && typeof value === 'object' ? value.map(toStored) : value;
}

export function fromStored(value: StoredValue): Value {
  if (value === null || typeof value !== 'object') return value;
  return 'integer' in value ? BigInt(value.integer) : value.map(fromStored);
}

/** What a table's manifest says of a part. Part of the format on disk. */
export interface PartInfo {
  readonly partitionId: string;
  /** The values of the partition key, and how a person would write them. */
  readonly partition: readonly StoredValue[];
  readonly partitionText: string;
  /** The numbers of the first and the last insert that it holds. */
  readonly minBlock: number;
  readonly maxBlock: number;
  /** How often its rows have been merged. */
  readonly level: number;
  /** The number of the last change that rewrote it, or zero. */
  readonly mutation: number;
  readonly rows: number;
  readonly bytes: number;
  /** Its file in the table's folder; absent in memory. */
  readonly file?: string;
  /** The columns, by number, that were never given values and hold their defaults. They follow a new default until a merge. */
  readonly unset?: readonly number[];
}

export function partName({ partitionId, minBlock, maxBlock, level, mutation }: PartInfo): string {
  return [partitionId, minBlock, maxBlock, level, ...(mutation > 0 ? [mutation] : [])].join('_');
}

/** Says whether its holder still needs what it loaded. */
export type Pin = () => boolean;

export interface StoredImage {
  readonly shape: ImageShape;
  readonly bytes: number;
  /** The column is valid while the pin holds. */
  load(pin: Pin): Column | Promise<Column>;
  /** Its bytes, checked, for a writer of the same store. They pass the cache by. */
  read(memory: Memory): Promise<SummedImage>;
  /** Frees what was loaded, unless it is pinned. */
  unload?(): void;
}

export interface Chunk {
  readonly values: StoredImage;
  readonly bounds: StoredImage | undefined;
  readonly plainBytes: number;
}

export interface Segment {
  readonly rows: number;
  /** By the column's number. A column that was added later is missing, and has its type's default. */
  readonly chunks: ReadonlyMap<number, Chunk>;
}

/** A part's rows, which may not have a place in a table yet. */
export interface PartData {
  readonly rows: number;
  readonly bytes: number;
  readonly file?: string;
  /** `label` names the part in an error. */
  segments(label: string): readonly Segment[] | Promise<readonly Segment[]>;
  /** Keeps the rows readable until the function that it returns is called. */
  hold(): () => void;
  /** Frees the rows, once nothing holds them. */
  remove(): Promise<void>;
}

export interface Part {
  readonly info: PartInfo;
  readonly data: PartData;
}

export interface EncodedSegment {
  readonly rows: number;
  readonly chunks: ReadonlyMap<number, EncodedChunk>;
}

/** Takes a part's segments one by one. */
export interface PartWriter {
  add(segment: EncodedSegment): Promise<void>;
  /** Once this returns, a part on disk is durable. */
  finish(): Promise<PartData>;
  abort(): Promise<void>;
}

/** Where a table's parts are kept. */
export interface PartStore {
  /** Whether a writer is done with a segment's memory once it has added it. */
  readonly copies: boolean;
  createWriter(): PartWriter;
}

function resident(image: SummedImage): StoredImage {
  const column = viewImage(image);
  return { shape: image.shape, bytes: image.bytes.length, load: () => column, read: async () => image };
}

export const MEMORY_STORE: PartStore = {
  copies: false,
  createWriter() {
    const segments: Segment[] = [];
    let [rows, bytes] = [0, 0];
    return {
      async add(segment) {
        const chunks = new Map<number, Chunk>();
        for (const [id, { values, bounds, plainBytes }] of segment.chunks) {
          chunks.set(id, { values: resident(values), bounds: bounds && resident(bounds), plainBytes });
          bytes += values.bytes.length;
        }
        segments.push({ rows: segment.rows, chunks });
        rows += segment.rows;
      },
      finish: async () => ({ rows, bytes, segments: () => segments, hold: () => () => {}, remove: async () => {} }),
      abort: async () => {},
    };
  },
};

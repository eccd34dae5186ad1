/** Bytes that a format reads: a file, standard input, or text that came with a query. */
export interface ByteSource {
  /** For messages. */
  readonly name: string;
  /** The size in bytes, if it is known without reading. */
  readonly size: number | undefined;
  /** The first `length` bytes, or all if there are fewer. A later reader still gets them. */
  peek(length: number): Promise<Uint8Array>;
  /** Reads from the start. A stream allows this once. */
  openSequential(): Promise<SequentialReader>;
  /** Reads anywhere. A stream is first read whole into memory. */
  openRandom(): Promise<RandomReader>;
}

export interface SequentialReader {
  /** Fills the array unless the source ends first, and returns how many bytes it wrote. */
  read(into: Uint8Array): Promise<number>;
  close(): Promise<void>;
}

export type ByteRange = readonly [from: number, to: number];

export interface RandomReader {
  readonly size: number;
  /** Fills the array from the position; it is an error if the source ends first. */
  read(into: Uint8Array, position: number): Promise<void>;
  /** Says what will be read next, in order. It is present where a read has to wait long. */
  expect?(ranges: readonly ByteRange[]): void;
  close(): Promise<void>;
}

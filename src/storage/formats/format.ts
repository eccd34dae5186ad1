/** What it takes to define an input or an output format. */
import type { Block } from '../../runtime/columns/column.ts';
import type { Layout } from '../../runtime/columns/layout.ts';
import type { Memory } from '../../runtime/memory.ts';
import type { RowsTest } from '../../runtime/table.ts';
import type { DataType, Field } from '../../runtime/types/data-type.ts';
import type { ByteSource } from '../byte-source.ts';
import type { FormatSettings } from './settings.ts';

/** Plain data. */
export interface FormatOptions {
  readonly settings: FormatSettings;
  /** For a DateTime without a time zone of its own. */
  readonly timeZone: string;
}

/** What to read from a source. Plain data. */
export interface ReadRequest extends FormatOptions {
  /** The source's name, for messages. */
  readonly source: string;
  /** All the columns, as inferred or as the user gave them. */
  readonly fields: readonly Field[];
  /** The positions in `fields` to decode, ascending; none, when only rows are counted. */
  readonly wanted: readonly number[];
}

/** Cuts a source into pieces that decode independently. It runs on the caller's thread, so it does little. */
export interface Splitter<Piece> {
  /** At most how many rows there are, if that is known without reading them. */
  readonly rows?: number;
  /** The next piece, with its bytes in `memory`, or undefined at the end. Never called concurrently. */
  next(memory: Memory): Promise<Piece | undefined>;
  close(): Promise<void>;
}

/** A `Piece` is plain data: it crosses to a worker. */
export interface InputFormat<Piece = unknown> {
  inferFields(source: ByteSource, options: FormatOptions): Promise<Field[]>;
  /** Whether `split` makes use of a test, by leaving out pieces that it rules out. */
  readonly prunes?: boolean;
  split(source: ByteSource, request: ReadRequest, test?: RowsTest): Promise<Splitter<Piece>>;
  /** The wanted columns of a piece, each exactly in `layoutOf` its type. */
  decode(piece: Piece, request: ReadRequest, memory: Memory): Block;
  layoutOf(type: DataType): Layout;
}

/** What some formats print after the rows. */
export interface Summary {
  readonly elapsedSeconds: number;
  readonly rowsRead: number;
  readonly bytesRead: number;
  readonly rowsBeforeLimit?: number;
  /** The row of WITH TOTALS. */
  readonly totals?: Block;
  /** Two rows: the least and the greatest values. */
  readonly extremes?: Block;
}

export interface Progress {
  readonly rowsRead: number;
  readonly bytesRead: number;
  readonly rowsExpected?: number;
  readonly elapsedSeconds: number;
}

/** Turns one result into bytes. Headers come with the first call of any method. */
export interface Encoder {
  /** Takes a block in any encoding. What it returns is the caller's to keep. */
  write(block: Block): Uint8Array;
  end(summary: Summary): Uint8Array;
  /** In place of `end`: closes the output with the error inside it, so that the whole is still valid. */
  fail?(message: string, summary: Summary): Uint8Array;
  /** A record to go between rows. */
  progress?(progress: Progress): Uint8Array;
}

export interface OutputFormat {
  /** Whether it prints `rowsBeforeLimit`, which is counted only then. */
  readonly showsRowsBeforeLimit?: boolean;
  createEncoder(fields: readonly Field[], options: FormatOptions): Encoder;
}

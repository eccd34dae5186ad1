import type { Block } from '../../runtime/columns/column.ts';
import type { Layout } from '../../runtime/columns/layout.ts';

/** Rows of a table, encoded as generated loops read them, in shared memory. */
export interface Part extends Block {
  readonly layouts: readonly Layout[];
  /** What the strings of its dictionary columns would add if they were written out. */
  readonly dictionaryBytes: number;
}

/** Makes one part of the rows of some blocks. */
export type PartWriter = (blocks: readonly Block[]) => Promise<Part>;

/** Keeps every offset within 32 bits. */
export const MAX_PART_BYTES = 2 ** 30;

import type { Process } from '../../engine/serving/process.ts';
import type { Rows } from '../../engine/statements/context.ts';
import { type Block, blockBytes, type Column } from '../../runtime/columns/column.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import { cellWriter, NO_ESCAPES } from '../../storage/formats/output/cells.ts';
import type { CellWriter } from '../../storage/formats/output/number-cells.ts';
import type { Link } from './link.ts';

/** How the values of a column that are not NULL are written. */
export type Encoding = (column: Column, type: DataType, timeZone: string) => CellWriter;

export interface Cell {
  readonly nulls: Uint8Array | undefined;
  readonly write: CellWriter;
}

export const plainText: Encoding = (column, type, timeZone) =>
  cellWriter(column, type, { timeZone, nullText: '', escapes: NO_ESCAPES });

export function cellsOf({ columns }: Block, { fields, formatOptions }: Rows, encodings: readonly Encoding[]): Cell[] {
  return columns.map((column, i) => {
    const { type } = fields[i];
    return column.kind === 'nullable' && type.kind === 'Nullable'
      ? { nulls: column.nulls, write: encodings[i](column.inner, type.inner, formatOptions.timeZone) }
      : { nulls: undefined, write: encodings[i](column, type, formatOptions.timeZone) };
  });
}

export async function* countedBlocks({ blocks }: Rows, process: Process): AsyncGenerator<Block> {
  for await (const block of blocks) {
    if (block.rows === 0) continue;
    process.addResult(block.rows, blockBytes(block));
    yield block;
  }
}

/** Waits for a slow client, unless the statement is stopped. */
export async function drain(link: Link, { execution }: Process): Promise<void> {
  await execution.waitFor(link.flush());
  await execution.breathe();
}

/** The limits on how much a statement reads and returns. */

import { inWholeBlocks } from '../../compiler/settings.ts';
import { type Block, blockBytes, sliceBlock } from '../../runtime/columns/column.ts';
import { fail } from '../../runtime/errors.ts';
import type { LimitSettings } from './settings.ts';

const COUNTS = {
  max_rows_to_read: ['TOO_MANY_ROWS', 'reads', 'rows'],
  max_bytes_to_read: ['TOO_MANY_BYTES', 'reads', 'bytes'],
  max_result_rows: ['TOO_MANY_ROWS_OR_BYTES', 'returns', 'rows'],
  max_result_bytes: ['TOO_MANY_ROWS_OR_BYTES', 'returns', 'bytes'],
} as const;

export function checkCount(limits: LimitSettings, setting: keyof typeof COUNTS, count: number): void {
  const limit = limits[setting];
  if (limit === 0 || count <= limit) return;
  const [codeName, verb, unit] = COUNTS[setting];
  fail(codeName, `The query ${verb} at least ${count} ${unit}, and ${setting} is ${limit}`);
}

export async function* withinResultLimits(
  blocks: AsyncIterable<Block> | Iterable<Block>,
  limits: LimitSettings,
): AsyncGenerator<Block> {
  const { result_overflow_mode: mode, max_result_rows: most } = limits;
  const last = mode === 'break' && most > 0 ? inWholeBlocks(most, limits) : Infinity;
  let [rows, bytes] = [0, 0];
  for await (const block of blocks) {
    rows += block.rows;
    bytes += blockBytes(block);
    if (rows >= last) {
      yield sliceBlock(block, 0, block.rows - (rows - last));
      return;
    }
    if (last === Infinity) checkCount(limits, 'max_result_rows', rows);
    checkCount(limits, 'max_result_bytes', bytes);
    yield block;
  }
}

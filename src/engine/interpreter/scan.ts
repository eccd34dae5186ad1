import type { Scan } from '../../compiler/plan/step.ts';
import { Arena } from '../../runtime/arena.ts';
import { blockBytes, sliceBlock } from '../../runtime/columns/column.ts';
import { blockToRows } from '../../runtime/columns/reader.ts';
import type { Reading } from '../../runtime/table.ts';
import { countMorsels, openPortion } from '../../storage/morsels.ts';
import type { Execution } from '../execution.ts';
import { runOnce } from '../pool/pool.ts';
import { BATCH, type Batches } from './batches.ts';

export async function* scan(step: Scan, { feed, layouts, weight }: Reading, execution: Execution): Batches {
  const types = step.reads.map(({ column }) => column.type);
  for (;;) {
    const lease = execution.lease();
    const portion = await feed.next(new Arena(lease));
    if (!portion) return;
    // A piece of a file is decoded in one go, which would hold up the caller's thread.
    const decoded = portion.kind === 'encoded' && (await runOnce({ kind: 'decode', portion, memory: lease }, weight));
    const read = decoded ? () => decoded : await openPortion(portion, layouts);
    const scratch = new Arena(lease);
    for (let morsel = 0; morsel < countMorsels(portion); morsel++) {
      scratch.reset();
      const block = read(morsel, scratch);
      execution.addRead(block.rows, blockBytes(block));
      for (let from = 0; from < block.rows; from += BATCH) {
        yield blockToRows(sliceBlock(block, from, Math.min(from + BATCH, block.rows)), types);
      }
    }
    execution.release(lease);
  }
}

/** The work between two pipelines. */
import type { JoinTable } from '../codegen/program.ts';
import { type Block, sliceBlock } from '../runtime/columns/column.ts';
import { conform } from '../runtime/columns/conform.ts';
import type { Layout } from '../runtime/columns/layout.ts';
import { privateMemory } from '../runtime/memory.ts';
import type { PartitionedRun } from '../runtime/records/group-table.ts';
import { allocateIndex, fillIndex } from '../runtime/records/join-index.ts';
import type { RecordRun } from '../runtime/records/records.ts';

export function* conformed(blocks: Iterable<Block>, layouts: readonly Layout[]): Generator<Block> {
  for (const { rows, columns } of blocks)
    yield { rows, columns: columns.map((column, i) => conform(column, rows, layouts[i], privateMemory)) };
}

export function* sliced(blocks: Iterable<Block>, offset: number, limit: number): Generator<Block> {
  let passed = 0;
  for (const block of blocks) {
    const [start, end] = [Math.max(offset - passed, 0), Math.min(offset + limit - passed, block.rows)];
    if (start < end) yield sliceBlock(block, start, end);
    passed += block.rows;
    if (passed >= offset + limit) return;
  }
}

export function indexed(runs: readonly RecordRun[], table: JoinTable): RecordRun {
  const index = allocateIndex(runs as PartitionedRun[], table, table.leastBuckets, privateMemory);
  fillIndex(index, runs as PartitionedRun[], table, 0, 1);
  return index;
}

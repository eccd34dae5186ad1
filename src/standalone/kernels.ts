/** Grouping and sorting on one thread and in memory. These stand in for the engine's kernels, in far less code. */
import { Distribution, type Ordering } from '../runtime/records/distribution.ts';
import { GroupTable } from '../runtime/records/group-table.ts';
import { type RecordRun, type RecordShape, Records } from '../runtime/records/records.ts';
import type { Merge } from '../runtime/records/state-table.ts';
import type { Workspace } from '../runtime/workspace.ts';

export class PartialTable<Lane> extends GroupTable<Lane> {
  seen = 0;

  finish(lane: Lane): RecordRun[] {
    this.shape.freeze?.(lane, this, 0, this.count);
    return [this];
  }
}

export function mergePartitions<Lane>(
  lane: Lane,
  table: GroupTable<Lane>,
  runs: readonly RecordRun[],
  _index: number,
  _count: number,
  merge: Merge<Lane>,
): number {
  for (const run of runs) {
    table.prepare(lane, run.count);
    merge(lane, run, 0, run.count);
  }
  return table.count;
}

function adopt(into: Records, { count, words, doubles, heap, heapUsed }: Records): number {
  return Object.assign(into, { count, words, doubles, heap, heapUsed }).count;
}

/** Sorts by comparisons, which is enough for groups. */
export class Sorter<Lane> extends Records {
  cutoff = -1;
  readonly shape: RecordShape;
  readonly limit: number;
  readonly ordering: Ordering<Lane>;

  constructor(workspace: Workspace, shape: RecordShape, limit: number, ordering: Ordering<Lane>) {
    super(workspace, shape.stride);
    [this.shape, this.limit, this.ordering] = [shape, limit, ordering];
  }

  prepare(lane: Lane, rows: number): void {
    if (this.count >= this.limit * 2 + 64) this.cutoff = (adopt(this, this.finish(lane)[0]) - 1) * this.stride;
    this.reserve(rows);
  }

  finish(lane: Lane): Records[] {
    const order = this.order(lane);
    const sorted = new Records(this.memory, this.stride, this.count, this.heapUsed);
    for (let i = 0; i < Math.min(this.count, this.limit); i++) sorted.append(this, order[i], this.shape.strings);
    return [sorted];
  }

  protected order(lane: Lane): ArrayLike<number> {
    const { stride, ordering } = this;
    return [...Array(this.count).keys()].sort((a, b) => ordering.compare(lane, this, a * stride, this, b * stride));
  }
}

/** For a table's rows, which may be many. */
export class DistributingSorter<Lane> extends Sorter<Lane> {
  readonly #distribution = new Distribution(this.memory, this.ordering);

  protected override order(lane: Lane): ArrayLike<number> {
    this.#distribution.sort(lane, [{ run: this, base: 0, end: this.count * this.stride }], this.stride);
    return this.#distribution.order;
  }
}

export class SortedMerge extends Records {
  constructor(workspace: Workspace, { stride }: RecordShape) {
    super(workspace, stride);
  }

  load(_lane: unknown, [run]: readonly Records[]): number {
    return adopt(this, run);
  }
}

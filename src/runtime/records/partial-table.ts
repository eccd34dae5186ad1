import { BATCH_ROWS } from '../pipeline.ts';
import type { Region, Workspace } from '../workspace.ts';
import { GroupTable, PARTITIONS, type PartitionedRun, partitioned } from './group-table.ts';
import type { GroupShape } from './state-table.ts';

/** With a batch to spare, this many groups half fill 65,536 slots, and the table about fits the second-level cache. */
const FLUSH_GROUPS = 32_768 - BATCH_ROWS;
const FLUSH_BYTES = 4 << 20;
/** Looking rows up pays only if it leaves fewer groups than this share of them. */
const WORTH_PROBING = 0.7;
/** How many flushes pass before looking up is tried again. */
const FLUSHES_UNPROBED = 16;

/**
 * One lane's groups, on their way to a merge. The table stays small: when full, it is emptied into a partitioned
 * run. A key may then be in many records, so where keys hardly repeat, `probing` stops and rows are just appended.
 * When memory runs short, the runs so far become one run on disk.
 *
 * Objects would have to be packed at every flush, so a table that holds some grows until memory runs short.
 */
export class PartialTable<Lane> extends GroupTable<Lane> {
  /** Rows given since the last flush. */
  seen = 0;
  #unprobed = 0;
  readonly #spilled: PartitionedRun[] = [];
  /** Later than those on disk. */
  #runs: PartitionedRun[] = [];
  readonly #runMemory: Region;

  constructor(workspace: Workspace, shape: GroupShape<Lane>) {
    super(workspace, shape);
    this.#runMemory = workspace.region();
  }

  /** The table may also be emptied. */
  override prepare(lane: Lane, groups: number): void {
    if (this.shape.freeze) {
      if (this.objectsShouldSpill(false)) this.#spill(lane);
    } else if (this.count >= FLUSH_GROUPS || this.heapUsed >= FLUSH_BYTES || this.bytes >= this.workspace.portion) {
      if (this.workspace.shouldSpill('grouping', this.#runMemory.bytes + this.bytes)) this.#spill(lane);
      else this.#flush();
    }
    super.prepare(lane, groups);
  }

  /** Everything that the table has been given. Once some is on disk all goes there, which leaves the merge more room. */
  finish(lane: Lane): PartitionedRun[] {
    const spills = this.shape.freeze
      ? this.objectsShouldSpill(true)
      : this.workspace.shouldSpill('grouping', this.#runMemory.bytes + this.bytes);
    if (this.count === 0 && this.#runs.length === 0) return this.#spilled;
    if (spills || this.#spilled.length > 0) this.#spill(lane);
    else if (this.count > 0) {
      this.shape.freeze?.(lane, this, 0, this.count);
      this.#flush();
    }
    return [...this.#spilled, ...this.#runs];
  }

  #flush(): void {
    this.#runs.push(partitioned(this, this.#runMemory));
    this.#restart();
  }

  #spill(lane: Lane): void {
    const runs = [...this.#runs, partitioned(this, this.#runMemory)];
    const starts = new Int32Array(PARTITIONS + 1);
    for (let p = 0; p < PARTITIONS; p++) {
      for (const run of runs) this.write(lane, run, run.starts[p], run.starts[p + 1]);
      this.writer.endPage();
      starts[p + 1] = this.writer.written;
      this.workspace.poll();
    }
    this.#spilled.push({ ...this.writer.finish(), starts });
    this.#runs = [];
    this.#runMemory.reset();
    this.#restart();
  }

  #restart(): void {
    const repeats = this.shape.freeze || this.count < this.seen * WORTH_PROBING;
    this.reset();
    this.weighObjects();
    this.seen = 0;
    this.#unprobed = this.probing ? (repeats ? 0 : FLUSHES_UNPROBED) : this.#unprobed - 1;
    this.probing = this.#unprobed === 0;
  }
}

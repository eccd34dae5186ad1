import type { Memory } from '../memory.ts';
import type { Workspace } from '../workspace.ts';
import { type RecordRun, type RecordShape, Records } from './records.ts';
import type { RunScanner, RunWriter } from './spilled-run.ts';

/** How a group is laid out. */
export interface GroupShape<Lane> extends RecordShape {
  /** Packs the object states of some records into their heap, so that they can leave the thread. Absent if there are none. */
  readonly freeze?: (lane: Lane, records: Records, from: number, to: number) => void;
}

/** Merges some records of a run into the lane's table. */
export type Merge<Lane> = (lane: Lane, run: RecordRun, from: number, to: number) => void;

/** What tables of aggregate states share: accounting for the states that are objects, and moving groups to and from disk. */
export class StateTable<Lane> extends Records {
  readonly workspace: Workspace;
  readonly shape: GroupShape<Lane>;
  readonly scanner: Pick<RunScanner, 'scan'>;
  #writer: RunWriter | undefined;

  constructor(workspace: Workspace, shape: GroupShape<Lane>, memory: Memory) {
    super(memory, shape.stride);
    this.workspace = workspace;
    this.shape = shape;
    this.scanner = workspace.scanner(shape.stride);
  }

  /** Charges the query for the objects as they are now, and returns their size. */
  weighObjects(): number {
    return this.shape.freeze ? this.workspace.holdObjects(this, this.objects) : 0;
  }

  /** Whether a table with objects should go to disk. One that is about to be packed in memory needs room for that too. */
  protected objectsShouldSpill(packing: boolean): boolean {
    const bytes = this.weighObjects() + this.bytes;
    return this.objects.length > 0 && this.workspace.shouldSpill('grouping', bytes, packing ? 2 * bytes : 0);
  }

  protected get writer(): RunWriter {
    this.#writer ??= this.workspace.writer(this.shape);
    return this.#writer;
  }

  /** Adds records to the run on disk. Any objects that they refer to are this table's, and are packed a page at a time. */
  protected write(lane: Lane, run: RecordRun, from: number, to: number): void {
    const { writer } = this;
    const { freeze } = this.shape;
    writer.objects = this.objects;
    for (let i = from; i < to; i++) {
      writer.add(run, i);
      freeze?.(lane, writer, writer.count - 1, writer.count);
    }
  }
}

import { fail } from '../runtime/errors.ts';
import { type ArrayClass, Memory, type NumberArray, privateMemory } from '../runtime/memory.ts';
import { BATCH_ROWS } from '../runtime/pipeline.ts';
import type { Region, Workspace } from '../runtime/workspace.ts';

const noDisk = (): never => fail('LOGICAL_ERROR', 'An artefact has no disk');

/** Memory that the garbage collector frees, without limits. */
export class PlainWorkspace extends Memory implements Workspace, Region {
  readonly file = { append: noDisk, read: noDisk };
  readonly writer = noDisk;
  readonly portion = 1 << 24;
  readonly bytes = 0;
  readonly poll: () => void;

  constructor(poll: () => void) {
    super();
    this.poll = poll;
  }

  allocate<T extends NumberArray>(type: ArrayClass<T>, length: number): T {
    return privateMemory.allocate(type, length);
  }

  scanner(): ReturnType<Workspace['scanner']> {
    return {
      scan(run, start, end, visit) {
        for (let from = start; from < end; from += BATCH_ROWS) visit(run, from, Math.min(from + BATCH_ROWS, end), 0);
      },
    };
  }

  readonly region = () => this;
  readonly temporary = () => this;
  readonly reset = () => {};
  readonly holdOnHeap = () => {};
  readonly holdObjects = () => 0;
  readonly shouldSpill = () => false;
}

import { Arena } from '../../runtime/arena.ts';
import { type Block, blockBytes } from '../../runtime/columns/column.ts';
import { copyBlock } from '../../runtime/columns/copy.ts';
import type { Execution } from '../execution.ts';

/** Keeps every offset within 32 bits. */
const MOST_SEGMENT_BYTES = 2 ** 30;
/** Encoding needs several times as much, so a segment's rows take only this share of a statement's memory. */
const MEMORY_SHARE = 1 / 10;

export const segmentBytes = ({ allowance }: Execution): number =>
  Math.min(MOST_SEGMENT_BYTES, allowance.memory * MEMORY_SHARE);

/** Copies of the blocks that have come so far. */
export class BlockBuffer {
  blocks: Block[] = [];
  rows = 0;
  readonly #execution: Execution;
  #memory: Arena | undefined;
  #bytes = 0;

  constructor(execution: Execution) {
    this.#execution = execution;
  }

  get memory(): Arena {
    this.#memory ??= new Arena(this.#execution.lease());
    return this.#memory;
  }

  add(block: Block): void {
    if (block.rows === 0) return;
    const copy = copyBlock(block, this.memory);
    this.blocks.push(copy);
    this.rows += block.rows;
    this.#bytes += blockBytes(copy);
  }

  isFull(rows: number): boolean {
    return this.rows >= rows || this.#bytes >= segmentBytes(this.#execution);
  }

  clear(): void {
    if (this.#memory) this.#execution.release(this.#memory.lease);
    [this.blocks, this.rows, this.#bytes, this.#memory] = [[], 0, 0, undefined];
  }
}

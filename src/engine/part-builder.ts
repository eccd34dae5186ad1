import { Arena } from '../runtime/arena.ts';
import { type Block, blockBytes } from '../runtime/columns/column.ts';
import { copyBlock } from '../runtime/columns/copy.ts';
import type { Field } from '../runtime/types/data-type.ts';
import type { EncodedColumn } from '../storage/parts/encode-column.ts';
import { MAX_PART_BYTES, type Part, type PartWriter } from '../storage/parts/part.ts';
import type { Execution } from './execution.ts';
import { allEnded, runOnce, THREADS } from './pool/pool.ts';

/** Gathers an insert's blocks into parts. The columns of a part are encoded side by side in the pool. */
export class PartBuilder {
  readonly #fields: readonly Field[];
  readonly #execution: Execution;
  readonly #parts: Part[] = [];
  #memory: Arena;
  #blocks: Block[] = [];
  #bytes = 0;

  constructor(fields: readonly Field[], execution: Execution) {
    this.#fields = fields;
    this.#execution = execution;
    this.#memory = new Arena(execution.lease());
  }

  async add(block: Block): Promise<void> {
    this.#blocks.push(copyBlock(block, this.#memory));
    this.#bytes += blockBytes(block);
    if (this.#bytes >= MAX_PART_BYTES) await this.#flush();
  }

  async finish(): Promise<readonly Part[]> {
    await this.#flush();
    this.#execution.check();
    return this.#parts;
  }

  readonly write: PartWriter = async (blocks) => {
    const execution = this.#execution;
    const rows = blocks.reduce((sum, block) => sum + block.rows, 0);
    const encoded: EncodedColumn[] = [];
    const pending = this.#fields.entries();
    const encodeSome = async () => {
      for (const [index, { type }] of pending) {
        await execution.breathe();
        const pieces = blocks.map((block) => ({ column: block.columns[index], rows: block.rows }));
        const scratch = execution.lease();
        encoded[index] = await runOnce({ kind: 'encode', type, pieces, scratch }, rows);
        execution.release(scratch);
      }
    };
    await allEnded(Array.from({ length: THREADS }, encodeSome));
    return {
      rows,
      columns: encoded.map(({ column }) => column),
      layouts: encoded.map(({ layout }) => layout),
      dictionaryBytes: encoded.reduce((sum, column) => sum + column.dictionaryBytes, 0),
    };
  };

  async #flush(): Promise<void> {
    if (this.#blocks.length === 0) return;
    this.#parts.push(await this.write(this.#blocks));
    this.#execution.release(this.#memory.lease);
    this.#memory = new Arena(this.#execution.lease());
    this.#blocks = [];
    this.#bytes = 0;
  }
}

/** An insert into a table of parts: its rows are cut by partition and sorted, a segment's worth at a time. */
import { columnsOf } from '../../compiler/plan/structure.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { valueReader } from '../../runtime/columns/reader.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import { INT32 } from '../../runtime/types/data-type.ts';
import { identityKey } from '../../runtime/types/value.ts';
import { MEMORY_STORE, type PartData } from '../../storage/parts/part.ts';
import { blocksTable } from '../../storage/tables/blocks.ts';
import type { StatementContext } from '../statements/context.ts';
import type { Sink } from '../tables/engine.ts';
import { BlockBuffer } from './block-buffer.ts';
import { collapse } from './merging.ts';
import { NO_PARTITION, newPart, type Partition, partitionOf } from './partitions.ts';
import type { NewPart, Version } from './table.ts';
import { piecesIn, withSegments, writePart } from './writing.ts';

/** No user's column is called this. */
const ROW = '\0row';

interface Share {
  readonly partition: Partition;
  /** Its first position in the order of all rows. */
  readonly start: number;
}

export class PartsSink implements Sink {
  readonly #context: StatementContext;
  readonly #version: Version;
  readonly #publish: (parts: readonly NewPart[]) => Promise<void>;
  readonly #buffer: BlockBuffer;
  #parts: NewPart[] = [];

  constructor(context: StatementContext, version: Version, publish: (parts: readonly NewPart[]) => Promise<void>) {
    this.#context = context;
    this.#version = version;
    this.#publish = publish;
    this.#buffer = new BlockBuffer(context.execution);
  }

  async add(block: Block): Promise<void> {
    this.#buffer.add(block);
    if (this.#buffer.isFull(this.#version.segmentRows)) await this.prepare();
  }

  async prepare(): Promise<void> {
    const buffer = this.#buffer;
    if (buffer.rows === 0) return;
    const { execution, environment } = this.#context;
    const version = this.#version;
    const { shares, orders } = await this.#arrange();
    const collapses = version.merged !== undefined && environment.settings.optimize_on_insert;
    const format = collapses ? { ...version, store: MEMORY_STORE } : version;
    await withSegments(
      execution,
      format,
      { rows: buffer.rows, piecesOf: piecesIn(buffer.blocks), orders },
      async (segments) => {
        for (const [i, segment] of segments.entries()) {
          let data: PartData | undefined = await writePart(format.store, (writer) => writer.add(segment));
          if (data && collapses) data = await collapse(this.#context, version, [newPart(shares[i].partition, data, 0)]);
          if (data) this.#parts.push({ partition: shares[i].partition, data });
        }
      },
    );
    buffer.clear();
  }

  /** From here on the table decides what becomes of the parts. */
  commit(): Promise<void> {
    const parts = this.#parts;
    this.#parts = [];
    return this.#publish(parts);
  }

  async abort(): Promise<void> {
    for (const { data } of this.#parts.splice(0)) await data.remove();
  }

  /** The partitions among the buffer's rows, and the rows of each in order; no orders if they are all in order already. */
  async #arrange(): Promise<{ shares: Share[]; orders?: Int32Array[] }> {
    const { blocks, rows, memory } = this.#buffer;
    const { columns, definition, sortKey } = this.#version;
    const { partitionBy = [] } = definition.engine;
    if (partitionBy.length + sortKey.length === 0) return { shares: [{ partition: NO_PARTITION, start: 0 }] };

    const order = memory.allocate(Int32Array, rows);
    const numbers = memory.allocate(Int32Array, rows);
    for (let row = 0; row < rows; row++) numbers[row] = row;
    let at = 0;
    const numbered = blocks.map((block) => {
      at += block.rows;
      return {
        ...block,
        columns: [...block.columns, { kind: 'numbers', values: numbers.subarray(at - block.rows, at) } as const],
      };
    });
    const sql = `SELECT ${[quoteName(ROW), ...partitionBy].join(', ')} FROM source ORDER BY ${[...partitionBy, ...sortKey].join(', ')}`;
    const source = blocksTable('the insert', [...columns, { name: ROW, type: INT32 }], () => numbered);
    const context = this.#context.forKeys(definition);
    const root = await context.planOwn(sql, source);
    const types = columnsOf(root)
      .slice(1)
      .map(({ type }) => type);

    const shares: Share[] = [];
    let [filled, lastKey]: [number, unknown] = [0, undefined];
    for await (const {
      rows: count,
      columns: [positions, ...keys],
    } of context.run(root)) {
      if (positions.kind === 'numbers') order.set(positions.values.subarray(0, count), filled);
      const readers = keys.map((key, i) => valueReader(key, types[i]));
      const valuesAt = (row: number) => readers.map((read) => read(row));
      for (let row = 0; row < count; row = endOfRun(row, count, (other) => identityKey(valuesAt(other)) === lastKey)) {
        if (identityKey(valuesAt(row)) === lastKey) continue;
        lastKey = identityKey(valuesAt(row));
        shares.push({ partition: partitionOf(types, valuesAt(row), definition.timeZone), start: filled + row });
        this.#checkCount(shares.length);
      }
      filled += count;
    }
    if (shares.length === 1 && order.every((row, i) => row === i)) return { shares };
    return { shares, orders: shares.map(({ start }, i) => order.subarray(start, shares[i + 1]?.start)) };
  }

  #checkCount(partitions: number): void {
    const { max_partitions_per_insert_block: most, throw_on_max_partitions_per_insert_block: refuses } =
      this.#context.environment.settings;
    if (!refuses || most === 0 || partitions <= most) return;
    fail(
      'TOO_MANY_PARTS',
      `The insert has rows of more than max_partitions_per_insert_block = ${most} partitions: the partition key is too fine`,
    );
  }
}

/** The first row after `from` that is not the same as it, where those that are come first. */
function endOfRun(from: number, to: number, isSame: (row: number) => boolean): number {
  let [low, high] = [from + 1, to];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isSame(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** An insert into files or URLs: into one object, or into one for each partition. */

import { decodeUtf8 } from '../../runtime/bytes.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { valueReader } from '../../runtime/columns/reader.ts';
import { privateMemory } from '../../runtime/memory.ts';
import { type Field, STRING } from '../../runtime/types/data-type.ts';
import type { FormatOptions } from '../../storage/formats/format.ts';
import { type Destination, objectSink } from '../../storage/objects/object-sink.ts';
import { permute } from '../../storage/parts/permute.ts';
import { blocksTable } from '../../storage/tables/blocks.ts';
import { BlockBuffer } from '../parts/block-buffer.ts';
import type { StatementContext } from '../statements/context.ts';
import type { Sink } from './engine.ts';

/** The key is computed for this many rows at a time. */
const BATCH_ROWS = 2 ** 18;

/** The positions of the rows, by the text in the block's first column. */
function rowsById({ rows, columns }: Block): Map<string, number[]> {
  const idAt = valueReader(columns[0], STRING);
  const groups = new Map<string, number[]>();
  for (let row = 0; row < rows; row++) {
    const id = idAt(row) as string;
    if (!groups.get(id)?.push(row)) groups.set(id, [row]);
  }
  return groups;
}

/** Gives each row to the sink that `open` makes for the text of its key. */
export async function partitionedSink(
  context: StatementContext,
  fields: readonly Field[],
  key: string,
  open: (id: string) => Promise<Sink>,
): Promise<Sink> {
  const buffer = new BlockBuffer(context.execution);
  const source = blocksTable('the insert', fields, () => buffer.blocks);
  const sql = `SELECT _CAST(ifNull(toString(${key}), 'NULL'), 'String'), * FROM source`;
  const sinks = new Map<string, Sink>();
  // A key that means nothing is refused before any row comes.
  await context.planOwn(sql, source);

  async function flush(): Promise<void> {
    if (buffer.rows === 0) return;
    for await (const block of context.run(await context.planOwn(sql, source))) {
      for (const [bytes, rows] of rowsById(block)) {
        const id = decodeUtf8(bytes);
        const sink = sinks.get(id) ?? (await open(id));
        sinks.set(id, sink);
        const order = Int32Array.from(rows);
        const columns = block.columns.slice(1).map((column) => permute(column, order, privateMemory));
        await sink.add({ rows: order.length, columns });
        context.execution.check();
      }
    }
    buffer.clear();
  }
  const forAll = (step: 'prepare' | 'commit' | 'abort') => async () => {
    for (const sink of sinks.values()) await sink[step]();
  };
  return {
    async add(block) {
      buffer.add(block);
      if (buffer.isFull(BATCH_ROWS)) await flush();
    },
    prepare: () => flush().then(forAll('prepare')),
    commit: forAll('commit'),
    abort: forAll('abort'),
  };
}

/** The key is SQL. It has no effect unless the location's name has a place for it. */
export function externalSink(
  context: StatementContext,
  destination: Destination,
  options: FormatOptions,
  key: string | undefined,
): Promise<Sink> {
  return key !== undefined && destination.location.partitioned
    ? partitionedSink(context, destination.fields, key, (id) => objectSink(destination, options, id))
    : objectSink(destination, options);
}

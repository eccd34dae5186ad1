/** A statement's rows as the bytes of a response. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Process } from '../../engine/serving/process.ts';
import type { Rows } from '../../engine/statements/context.ts';
import { type Block, blockBytes, sliceBlock } from '../../runtime/columns/column.ts';
import type { Encoder, Summary } from '../../storage/formats/format.ts';

/** Milliseconds between two reports of progress among the rows. */
const TICK = 100;
/** Every other client waits while values are being written, so this many are written at a time. */
const SLICE_CELLS = 8192;

export function progressOf({
  execution: { rowsRead, bytesRead, rowsExpected },
  seconds,
}: Process): Summary & { rowsExpected?: number } {
  const expected = rowsExpected < Number.MAX_SAFE_INTEGER ? Math.round(Math.max(rowsExpected, rowsRead)) : undefined;
  return { rowsRead, bytesRead, rowsExpected: expected, elapsedSeconds: seconds };
}

/** For X-ClickHouse-Progress and X-ClickHouse-Summary. */
export function progressHeader(process: Process): string {
  const { execution, resultRows, resultBytes, seconds, peakMemory } = process;
  const figures = {
    read_rows: execution.rowsRead,
    read_bytes: execution.bytesRead,
    written_rows: execution.rowsWritten,
    written_bytes: execution.bytesWritten,
    total_rows_to_read: progressOf(process).rowsExpected ?? 0,
    result_rows: resultRows,
    result_bytes: resultBytes,
    elapsed_ns: Math.round(seconds * 1e9),
    memory_usage: peakMemory,
  };
  return JSON.stringify(figures, (key, value) => (key === '' ? value : String(value)));
}

/** The blocks, with nothing in between them now and then. */
async function* withTicks(blocks: Rows['blocks'], process: Process): AsyncGenerator<Block | undefined> {
  const iterator = (async function* () {
    yield* blocks;
  })();
  let pending: Promise<IteratorResult<Block>> | undefined;
  try {
    for (let due = performance.now() + TICK; ; ) {
      pending ??= iterator.next();
      // It may fail while nothing waits for it.
      pending.catch(() => {});
      const next = performance.now() < due ? await Promise.race([pending, sleep(due - performance.now())]) : undefined;
      if (next) pending = undefined;
      else due = performance.now() + TICK;
      if (next?.done) return;
      yield next?.value;
    }
  } finally {
    // The next block may never come, unless the statement is stopped.
    if (pending) process.execution.cancel('The rows are no longer needed');
    await iterator.return();
  }
}

export async function* encoded(
  { blocks, trailer }: Rows,
  encoder: Encoder,
  process: Process,
): AsyncGenerator<Uint8Array> {
  for await (const block of encoder.progress ? withTicks(blocks, process) : blocks) {
    if (!block) {
      yield encoder.progress?.(progressOf(process)) ?? new Uint8Array(0);
      continue;
    }
    process.addResult(block.rows, blockBytes(block));
    const step = Math.ceil(SLICE_CELLS / block.columns.length);
    for (let from = 0; from < block.rows; from += step) {
      yield encoder.write(sliceBlock(block, from, Math.min(from + step, block.rows)));
      await process.execution.breathe();
    }
  }
  const trailing = await trailer?.();
  yield encoder.end({ ...progressOf(process), ...trailing });
}

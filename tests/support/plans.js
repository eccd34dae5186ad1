import { ExpressionBuilder } from '../../dist/compiler/plan/expression-builder.js';
import { columnsOf } from '../../dist/compiler/plan/structure.js';
import { Execution } from '../../dist/engine/execution.js';
import { NO_PARTITION, newPart } from '../../dist/engine/parts/partitions.js';
import { writeInOrder } from '../../dist/engine/parts/writing.js';
import { runPlan } from '../../dist/engine/run-plan.js';
import { DEFAULT_SETTINGS } from '../../dist/engine/settings.js';
import { rowsToBlock } from '../../dist/runtime/columns/builder.js';
import { blockToRows } from '../../dist/runtime/columns/reader.js';
import { privateMemory } from '../../dist/runtime/memory.js';
import { MEMORY_STORE } from '../../dist/storage/parts/part.js';
import { Snapshot } from '../../dist/storage/parts/snapshot.js';

export function newBuilder() {
  const instance = { uuid: crypto.randomUUID(), sequences: new BigUint64Array(3) };
  return new ExpressionBuilder({
    timeZone: 'UTC',
    moment: { now: 0, seed: 0, instance },
    database: 'default',
    settings: DEFAULT_SETTINGS,
  });
}

/** A scan of rows of plain values, encoded as a table would encode them. */
export async function scanOfRows(columns, rows) {
  const types = columns.map(({ type }) => type);
  const block = rowsToBlock(rows, types, privateMemory);
  const stored = columns.map(({ name, type }, id) => ({ name, type, id }));
  const execution = new Execution();
  const data = await writeInOrder(execution, { columns: stored, store: MEMORY_STORE, segmentRows: Infinity }, [block]);
  execution.end();
  const parts = data ? [newPart(NO_PARTITION, data, 1)] : [];
  const table = new Snapshot({ name: 'rows', columns: stored, parts, portionBytes: () => Infinity, showsParts: false });
  return { kind: 'scan', table, reads: columns.map((column, field) => ({ column, field })) };
}

export async function rowsOfPlan(root, mode) {
  const execution = new Execution();
  const types = columnsOf(root).map(({ type }) => type);
  const rows = [];
  for await (const block of runPlan(root, { ...DEFAULT_SETTINGS, execution_mode: mode }, execution)) {
    rows.push(...blockToRows(block, types));
  }
  execution.end();
  return rows;
}

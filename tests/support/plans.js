import { ExpressionBuilder } from '../../dist/compiler/plan/expression-builder.js';
import { columnsOf } from '../../dist/compiler/plan/structure.js';
import { Execution } from '../../dist/engine/execution.js';
import { runPlan } from '../../dist/engine/run-plan.js';
import { DEFAULT_SETTINGS } from '../../dist/engine/settings.js';
import { rowsToBlock } from '../../dist/runtime/columns/builder.js';
import { blockToRows } from '../../dist/runtime/columns/reader.js';
import { privateMemory } from '../../dist/runtime/memory.js';
import { encodeColumn } from '../../dist/storage/parts/encode-column.js';
import { MemoryTable } from '../../dist/storage/tables/memory.js';

export function newBuilder() {
  return new ExpressionBuilder({ timeZone: 'UTC', now: 0, database: 'default', settings: DEFAULT_SETTINGS });
}

/** A scan of rows of plain values, encoded as a table would encode them. */
export async function scanOfRows(columns, rows) {
  const types = columns.map(({ type }) => type);
  const block = rowsToBlock(rows, types, privateMemory);
  const encoded = types.map((type, i) =>
    encodeColumn(type, [{ column: block.columns[i], rows: rows.length }], privateMemory),
  );
  const table = new MemoryTable('rows', columns);
  await table.append([
    {
      rows: rows.length,
      columns: encoded.map(({ column }) => column),
      layouts: encoded.map(({ layout }) => layout),
      dictionaryBytes: 0,
    },
  ]);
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

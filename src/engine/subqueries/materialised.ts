import { explainPlan } from '../../compiler/plan/explain.ts';
import { statisticsOf } from '../../compiler/plan/statistics.ts';
import type { Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import type { Table } from '../../runtime/table.ts';
import { MEMORY_STORE } from '../../storage/parts/part.ts';
import { Snapshot } from '../../storage/parts/snapshot.ts';
import { NO_PARTITION, newPart } from '../parts/partitions.ts';
import { SEGMENT_ROWS_IN_MEMORY, writeInOrder } from '../parts/writing.ts';
import { withOrigin } from './origins.ts';
import type { SubqueryRunner } from './runner.ts';

/** A plan's rows, computed on the first read and kept in memory for the others. */
export function materialisedTable(name: string, plan: Step, runner: SubqueryRunner): Table {
  const fields = columnsOf(plan).map((column) => ({ name: column.name, type: column.type }));
  let stored: Promise<Table> | undefined;
  async function store(): Promise<Table> {
    const columns = fields.map((field, id) => ({ ...field, id }));
    const format = { columns, store: MEMORY_STORE, segmentRows: SEGMENT_ROWS_IN_MEMORY };
    const data = await writeInOrder(runner.execution, format, runner.blocks(plan));
    const parts = data ? [newPart(NO_PARTITION, data, 1)] : [];
    return new Snapshot({ name, columns, parts, portionBytes: () => Infinity, showsParts: false });
  }
  const table: Table = {
    name,
    fields,
    statistics: () => ({ rows: statisticsOf(plan).rows }),
    explain: () => explainPlan(runner.optimised(plan)),
    async read(request) {
      stored ??= store();
      return { ...(await (await stored).read(request)), ordered: true };
    },
  };
  return withOrigin({ kind: 'stored', plan, runner }, table);
}

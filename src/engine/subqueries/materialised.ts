import { explainPlan } from '../../compiler/plan/explain.ts';
import { statisticsOf } from '../../compiler/plan/statistics.ts';
import type { Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import type { Table } from '../../runtime/table.ts';
import { MemoryTable } from '../../storage/tables/memory.ts';
import { PartBuilder } from '../part-builder.ts';
import type { SubqueryRunner } from './runner.ts';

/** A plan's rows, computed on the first read and kept in memory for the others. */
export function materialisedTable(name: string, plan: Step, runner: SubqueryRunner): Table {
  const fields = columnsOf(plan).map((column) => ({ name: column.name, type: column.type }));
  let stored: Promise<Table> | undefined;
  async function store(): Promise<Table> {
    const table = new MemoryTable(name, fields);
    const builder = new PartBuilder(fields, runner.execution);
    for await (const block of runner.blocks(plan)) await builder.add(block);
    await table.append(await builder.finish(), builder.write);
    return table;
  }
  return {
    name,
    fields,
    statistics: () => ({ rows: statisticsOf(plan).rows }),
    explain: () => explainPlan(runner.optimised(plan)),
    async read(request) {
      stored ??= store();
      return { ...(await (await stored).read(request)), ordered: true };
    },
  };
}

/** A database's tables, as those that an artefact was compiled for. */
import { analyseOwnQuery } from '../../compiler/analyzer/stored-rows.ts';
import type { Expr } from '../../compiler/plan/expression.ts';
import type { Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { fail } from '../../runtime/errors.ts';
import type { Table } from '../../runtime/table.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import { parseDataType } from '../../runtime/types/parse-type.ts';
import { fullType } from '../../runtime/types/rebuild.ts';
import type { InputTable, NamedType } from '../../standalone/artefact.ts';
import type { StatementContext } from '../statements/context.ts';

/** A table, and the positions in it of some columns. */
export interface Columns {
  readonly table: Table;
  readonly positions: readonly number[];
}

/** If all that a plan does is to pick some columns of a table. */
function pickedBy(root: Step): Columns | undefined {
  let [step, exprs]: [Step, readonly Expr[]] = [root, columnsOf(root)];
  for (; step.kind === 'project'; step = step.input) {
    const { definitions } = step;
    exprs = exprs.map((expr) => definitions.find(({ column }) => column === expr)?.expr ?? expr);
  }
  if (step.kind !== 'scan') return undefined;
  const { table, reads } = step;
  const positions = exprs.map((expr) => reads.find(({ column }) => column === expr)?.field ?? -1);
  return positions.includes(-1) ? undefined : { table, positions };
}

/** The columns that one scan reads, checked against the artefact's schema. A view is computed first. */
export function inputColumns(
  context: StatementContext,
  input: InputTable,
  wanted: readonly NamedType[],
): Promise<Columns> {
  const from = [input.database, input.name].filter(Boolean).map(quoteName).join('.');
  const mismatch = (problem: string) =>
    fail('INCOMPATIBLE_COLUMNS', `Table ${input.key} does not fit the artefact: ${problem}`);
  return context.analyse((scope) => {
    const found = scope.environment.table(input.database || undefined, input.name);
    const fields = 'columns' in found ? found.columns : found.fields;
    for (const { name, type } of wanted) {
      const own = fields.find((field) => field.name === name)?.type ?? mismatch(`it has no column ${name}`);
      if (fullType(own).name !== fullType(parseDataType(type)).name)
        mismatch(`column ${name} is ${own.name}, not ${type}`);
    }
    const list = wanted.map(({ name }) => quoteName(name)).join(', ') || '0';
    const { root } = analyseOwnQuery(scope, `SELECT ${list} FROM ${from}`);
    const plan: Step = wanted.length > 0 ? root : { kind: 'project', input: root, definitions: [] };
    const positions = wanted.map((_, i) => i);
    return pickedBy(plan) ?? { table: scope.environment.materialise(input.key, plan, scope.build), positions };
  });
}

import { analyseQuery } from '../../compiler/analyzer/query.ts';
import type { QueryPlan } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import { outerSettings, type Rows, type StatementContext } from './context.ts';

export function fieldsOf({ root, names }: QueryPlan): Field[] {
  return columnsOf(root).map(({ type }, i) => ({ name: names[i], type }));
}

export async function select(outer: StatementContext, statement: ast.QueryStatement): Promise<Rows> {
  const context = await outer.withSettings([...statement.settings, ...outerSettings(statement.query)]);
  const plan = await context.plan((scope) => analyseQuery(scope, statement.query));
  return {
    fields: fieldsOf(plan),
    blocks: context.run(plan.root),
    format: statement.format,
    formatOptions: context.environment.formats,
  };
}

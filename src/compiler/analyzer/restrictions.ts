/** Reading a table of which a user may see only some rows or columns. */
import { quoteName } from '../../runtime/text/quote.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import { passedOn, type QueryPlan, type Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import { withhold } from '../plan/withheld.ts';
import type { Environment } from './environment.ts';
import { Scope } from './scope.ts';
import { analyseOwnQuery } from './stored-rows.ts';

export interface Restriction {
  /** Conditions that each row must meet, as SQL. They may read what the user may not, so each has its own environment. */
  readonly filters: readonly (readonly [sql: string, environment: Environment])[];
  /** The columns that may not be read, each with what to say. */
  readonly withheld: ReadonlyMap<string, string>;
}

/** A name that no table in a filter's subquery is likely to have. */
const WHOLE = 'every row of the table';

export function restricted({ build }: Scope, plan: QueryPlan, { filters, withheld }: Restriction): QueryPlan {
  const { names, hidden } = plan;
  let input = plan.root;
  for (const [filter, environment] of filters) {
    const [scope, root] = [new Scope(filter, environment, build.withContext(environment.context)), input];
    const sql = `SELECT ${names.map(quoteName).join(', ')} FROM ${quoteName(WHOLE)} WHERE ${filter}`;
    input = analyseOwnQuery(scope, sql, () => ({ root, names }), WHOLE).root;
  }
  const definitions = columnsOf(input).map((column, i) => {
    const refusal = withheld.get(names[i]);
    if (!refusal) return passedOn(column);
    const { type } = column;
    return { column: withhold(build.column(names[i], type), refusal), expr: build.constant(type, defaultValue(type)) };
  });
  const root: Step = withheld.size > 0 ? { kind: 'project', input, definitions } : input;
  return { root, names, hidden };
}

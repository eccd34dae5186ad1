import type { Expr } from '../../compiler/plan/expression.ts';
import type { Project } from '../../compiler/plan/step.ts';
import { evaluate } from '../expression.ts';
import type { Generator } from '../generator.ts';
import type { Consumer } from '../row.ts';
import type { EarlyFilter } from '../source.ts';

/** Calls are computed here. A column that is only renamed stays unread until something needs it. */
export function produceProject(
  generator: Generator,
  step: Project,
  consume: Consumer,
  early: readonly EarlyFilter[],
): void {
  const each: Consumer = (row) => {
    const fresh = step.definitions.filter(({ column, expr }) => column !== expr);
    consume(
      row.with(
        fresh.map(({ column, expr }) => {
          const computed = expr.kind === 'call' ? evaluate(row, expr) : undefined;
          return [column, () => computed ?? evaluate(row, expr)];
        }),
      ),
    );
  };
  const renamed = new Map<Expr, Expr>(
    step.definitions.flatMap(({ column, expr }) => (expr.kind === 'column' ? [[column, expr]] : [])),
  );
  generator.produce(
    step.input,
    each,
    early.map((filter) => ({ ...filter, exprs: filter.exprs.map((expr) => renamed.get(expr) ?? expr) })),
  );
}

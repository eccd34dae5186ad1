import type { Project } from '../../compiler/plan/step.ts';
import { evaluate } from '../expression.ts';
import type { Generator } from '../generator.ts';
import type { Consumer } from '../row.ts';

/** Calls are computed here. A column that is only renamed stays unread until something needs it. */
export function produceProject(generator: Generator, step: Project, consume: Consumer): void {
  generator.produce(step.input, (row) => {
    const fresh = step.definitions.filter(({ column, expr }) => column !== expr);
    consume(
      row.with(
        fresh.map(({ column, expr }) => {
          const computed = expr.kind === 'call' ? evaluate(row, expr) : undefined;
          return [column, () => computed ?? evaluate(row, expr)];
        }),
      ),
    );
  });
}

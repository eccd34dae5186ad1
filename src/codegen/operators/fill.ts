/** One lane sees the sorted rows, and before each passes on those that a GapFiller finds missing. */
import { type Column, columnsIn } from '../../compiler/plan/expression.ts';
import type { Fill } from '../../compiler/plan/fill.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { choose } from '../../fragments/choose.ts';
import { type Code, join, js } from '../../fragments/code.ts';
import { asBoxed, constantOperand, fromBoxed } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import { evaluate, evaluateTest } from '../expression.ts';
import type { Generator } from '../generator.ts';
import { type Consumer, Row } from '../row.ts';

/** A gap is filled within one call of `rows`, which cannot be cancelled and whose output is held in memory. */
const LONGEST_GAP = 10_000_000;

const blanksOf = (columns: readonly Column[]) => columns.map(({ type }) => defaultValue(type));

function keepFiller({ g, pipeline }: Row, { prefix, axes, moves, limit = Infinity }: Fill): Code {
  const functions = join(moves.map(({ signature }) => pipeline.link({ kind: 'function', signature })));
  return g.keep(
    'filler',
    (bind) =>
      js`new ${g.kernel('GapFiller')}(${bind(blanksOf(prefix))}, ${bind(axes)}, [${functions}], ${bind(limit)}, ${LONGEST_GAP})`,
  );
}

export function produceFill(generator: Generator, step: Fill, consume: Consumer): void {
  generator.produce(step.input, (row) => {
    const { g, pipeline } = row;
    pipeline.serial = true;
    pipeline.expands = true;
    const columns = columnsOf(step);
    const ordered = [...step.prefix, ...step.keys];
    const interpolations = step.interpolations.filter(({ column }) => columns.includes(column));
    const remembered = [...new Set(interpolations.flatMap(({ expr }) => columnsIn(expr)))];
    const filler = keepFiller(row, step);
    const previous = g.keep('previous', (bind) => js`${bind(blanksOf(remembered))}.slice()`);
    const before = new Row(
      pipeline,
      remembered.map((column, i) => [column, () => fromBoxed(g, column.type, js`${previous}[${i}]`)]),
    );

    const addedValue = (column: Column): Operand => {
      const { type } = column;
      if (ordered.includes(column)) return fromBoxed(g, type, js`${filler}.values[${ordered.indexOf(column)}]`);
      const interpolation = interpolations.find((one) => one.column === column);
      return interpolation ? evaluate(before, interpolation.expr) : constantOperand(g, type, defaultValue(type));
    };

    const isEnd = g.const('isEnd', evaluateTest(row, step.sentinel));
    const values = join(ordered.map((column) => asBoxed(g, row.read(column))));
    g.line(js`${filler}.approach(${isEnd} ? undefined : [${values}]);`);
    const adding = g.let('adding', js`true`);
    g.block(js`while (${adding})`, () => {
      g.line(js`${adding} = ${filler}.next();`);
      g.line(js`if (!${adding} && ${isEnd}) break;`);
      // Every value is computed now, while the row before is still there to read.
      const operands = columns.map((column) =>
        choose(g, column.type, [{ test: () => adding, value: () => addedValue(column) }], () => row.read(column)),
      );
      for (const [i, column] of remembered.entries())
        g.line(js`${previous}[${i}] = ${asBoxed(g, operands[columns.indexOf(column)])};`);
      consume(
        new Row(
          pipeline,
          columns.map((column, i) => [column, () => operands[i]]),
        ),
      );
    });
  });
}

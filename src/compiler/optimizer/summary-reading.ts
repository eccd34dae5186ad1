import { type DataType, hasBounds, withoutNull } from '../../runtime/types/data-type.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import type { Aggregate, Scan, Step } from '../plan/step.ts';
import { transformUp } from '../plan/structure.ts';
import { resolvedAggregate } from './calls.ts';
import type { Rule } from './rule.ts';

/** Bounds leave out NaN, and long strings have none. */
const isSummarised = (type: DataType): boolean => hasBounds(type) && !/^(Float|String)$/.test(withoutNull(type).kind);

function summarised(step: Aggregate, scan: Scan, build: ExpressionBuilder): Step {
  const fields: number[] = [];
  for (const {
    function: {
      signature: { name },
    },
    args,
  } of step.aggregates) {
    if (name === 'count' && args.length === 0) continue;
    const read = scan.reads.find(({ column }) => column === args[0]);
    if (!read || !/^(min|max)$/.test(name) || !isSummarised(read.column.type) || scan.table.fields[read.field].hidden)
      return step;
    fields.push(read.field);
  }
  const table = scan.table.summary?.(fields);
  if (!table) return step;
  const reads = table.fields.map(({ name, type }, field) => ({ column: build.column(name, type), field }));
  let bounded = 0;
  const aggregates = step.aggregates.map((call) => {
    const { name } = call.function.signature;
    const args = [reads[name === 'count' ? 0 : 2 * bounded++ + (name === 'min' ? 1 : 2)].column];
    return { ...call, args, function: name === 'count' ? resolvedAggregate('sum', args, build, true) : call.function };
  });
  return { ...step, aggregates, input: { kind: 'scan', table, reads } };
}

/** Answers count, min and max of a whole table from what it keeps about its rows. */
export const summaryReading: Rule = {
  name: 'summary reading',
  setting: 'optimize_trivial_count_query',
  apply: (root, build) =>
    transformUp(root, (step) =>
      step.kind === 'aggregate' &&
      step.keys.length === 0 &&
      step.input.kind === 'scan' &&
      step.input.limit === undefined
        ? summarised(step, step.input, build)
        : step,
    ),
};

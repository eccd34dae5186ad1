import type { Limit, Step } from '../plan/step.ts';
import { isStateful, mapInputs } from '../plan/structure.ts';
import type { Rule } from './rule.ts';

/** Tells a step that only its first `rows` rows are needed, if it can save work by knowing. */
function bounded(step: Step, rows: number): Step {
  const saves = step.kind === 'sort' || step.kind === 'limitBy' || step.kind === 'scan' || step.kind === 'fill';
  if (rows === Infinity || !saves) return step;
  return { ...step, limit: Math.min(step.limit ?? Infinity, rows) };
}

function sink(step: Limit): Step {
  const { input, limit, offset } = step;
  // A projection keeps the row count. But rows that an offset skips would still advance a stateful function.
  if (input.kind === 'project' && (offset === 0 || !isStateful(input))) {
    return { ...input, input: sink({ ...step, input: input.input }) };
  }
  if (step.tallied === 'all') return mapInputs(step, pushDown);
  if (input.kind === 'limit' && step.tallied) {
    // The rows that the inner limit skips must not be counted.
    return { ...step, input: sink({ ...input, limit: Math.min(input.limit, limit + offset) }) };
  }
  if (input.kind === 'limit') {
    const remaining = Math.max(input.limit - offset, 0);
    return sink({
      ...input,
      limit: Math.min(limit, remaining),
      offset: input.offset + offset,
    });
  }
  if (input.kind === 'union' && limit < Infinity) {
    const inputs = input.inputs.map((branch) =>
      sink({ kind: 'limit', input: branch, limit: limit + offset, offset: 0 }),
    );
    return { ...step, input: { ...input, inputs } };
  }
  return { ...step, input: bounded(pushDown(input), limit + offset) };
}

function pushDown(step: Step): Step {
  return step.kind === 'limit' ? sink(step) : mapInputs(step, pushDown);
}

/** Moves a limit below the steps that keep the row count, and bounds the sort, DISTINCT, fill, scan or branches of a union that it reaches. */
export const limitPushDown: Rule = {
  name: 'limit push-down',
  setting: 'query_plan_push_down_limit',
  apply: pushDown,
};

/** Making a lane's code and bound values on the thread that runs it. */

import { evaluateScript } from '../../codegen/link.ts';
import { findAggregate, findScalar } from '../../functions/catalogue.ts';
import { resolveFunction } from '../../functions/resolve.ts';
import { resolveAggregate } from '../../functions/resolve-aggregate.ts';
import { fail } from '../../runtime/errors.ts';
import { LruCache } from '../../runtime/lru-cache.ts';
import type { PipelineCode } from '../../runtime/pipeline.ts';
import { Selector } from '../../runtime/wasm/selector.ts';
import type { LaneSetup } from './lane-job.ts';

/** V8's optimised code lives as long as the functions do, so a repeated query starts warm. */
const evaluated = new LruCache<number, PipelineCode[]>(256);

let selector: Selector | undefined;

export function codeOf({ script, pipeline }: LaneSetup): PipelineCode {
  return evaluated.obtain(script.id, () => evaluateScript(script.text, script.id))[pipeline];
}

export function boundValuesOf({ bound, links }: LaneSetup): unknown[] {
  const values = [...bound];
  for (const link of links) {
    if (link.kind === 'shared' || link.kind === 'join') continue;
    if (link.kind === 'selector') {
      selector ??= new Selector();
      values[link.index] = selector;
      continue;
    }
    const { name, args, context } = link.signature;
    const missing = () => fail('LOGICAL_ERROR', `Function ${name} is not in this thread's catalogue`);
    if (link.kind === 'aggregate') {
      const { parameters, ungrouped } = link.signature;
      values[link.index] = resolveAggregate(
        findAggregate(name) ?? missing(),
        args,
        parameters,
        context,
        ungrouped,
      ).binding;
      continue;
    }
    const definition = findScalar(name);
    values[link.index] =
      definition && 'bind' in definition ? resolveFunction(definition, args, context).binding.run : missing();
  }
  return values;
}

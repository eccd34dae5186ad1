/** Making a lane's code and bound values on the thread that runs it. */

import { evaluateScript } from '../../codegen/link.ts';
import type { Link } from '../../codegen/program.ts';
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

function linked(link: Link): unknown {
  const missing = (name: string) => fail('LOGICAL_ERROR', `Function ${name} is not in this thread's catalogue`);
  if (link.kind === 'aggregate') {
    const { name, args, context, parameters, ungrouped } = link.signature;
    return resolveAggregate(findAggregate(name) ?? missing(name), args, parameters, context, ungrouped).binding;
  }
  if (link.kind === 'function' || link.kind === 'routine') {
    const { name, args, context } = link.signature;
    const definition = findScalar(name);
    const { binding } = definition && 'bind' in definition ? resolveFunction(definition, args, context) : missing(name);
    return link.kind === 'routine' && !binding.lazy ? binding.routine?.create() : binding.run;
  }
  selector ??= new Selector();
  return selector;
}

export function boundValuesOf({ bound, links }: LaneSetup): unknown[] {
  const values = [...bound];
  for (const link of links) if (link.kind !== 'shared' && link.kind !== 'join') values[link.index] = linked(link);
  return values;
}

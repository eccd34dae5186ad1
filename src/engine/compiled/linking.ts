/** Making a lane's code and bound values on the thread that runs it. */

import { evaluateScript } from '../../codegen/link.ts';
import type { Link } from '../../codegen/program.ts';
import { findScalar } from '../../functions/catalogue.ts';
import { lookupFunction } from '../../functions/dictionaries/lookups.ts';
import { linkedAggregate, linkedFunction } from '../../functions/linked.ts';
import { fail } from '../../runtime/errors.ts';
import { LruCache } from '../../runtime/lru-cache.ts';
import type { PipelineCode } from '../../runtime/pipeline.ts';
import { Selector } from '../../runtime/wasm/selector.ts';
import { hostedAggregate, hostedScalar } from '../javascript/hosted.ts';
import type { LaneSetup } from './lane-job.ts';

/** V8's optimised code lives as long as the functions do, so a repeated query starts warm. */
const evaluated = new LruCache<string, PipelineCode[]>(256);

let selector: Selector | undefined;

export function codeOf({ script, pipeline }: LaneSetup): PipelineCode {
  return (script.code ?? evaluated.obtain(script.url, () => evaluateScript(script.text, script.url)))[pipeline];
}

function linked(link: Link): unknown {
  if ('signature' in link) {
    const { name, hosted } = link.signature;
    if (link.kind === 'aggregate') return linkedAggregate(link.signature, hosted && hostedAggregate(hosted));
    const { lookup } = link.signature;
    const definition = hosted ? hostedScalar(hosted) : lookup ? lookupFunction(name, lookup) : findScalar(name);
    if (definition && 'bind' in definition) return linkedFunction(link.kind, definition, link.signature);
    return fail('LOGICAL_ERROR', `Function ${name} is not in this thread's catalogue`);
  }
  selector ??= new Selector();
  return selector;
}

export function boundValuesOf({ bound, links }: LaneSetup): unknown[] {
  const values = [...bound];
  for (const link of links) if ('signature' in link || link.kind === 'selector') values[link.index] = linked(link);
  return values;
}

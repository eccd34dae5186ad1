/** The functions that generated code calls rather than writes out. */
import type { Link } from '../codegen/program.ts';
import type { Instance, ScalarFunction } from '../functions/definition.ts';
import { linkedAggregate, linkedFunction } from '../functions/linked.ts';
import type { Signature } from '../functions/resolve.ts';
import type { Call } from './run.ts';
import { USED_FUNCTIONS } from './used-functions.ts';

/** An artefact has no data folder to keep an identity in. */
const INSTANCE: Instance = {
  uuid: '00000000-0000-0000-0000-000000000000',
  sequences: /* @__PURE__ */ new BigUint64Array(3),
};

/** The signature for one call of the query. */
export function atMoment<Known extends Signature>(signature: Known, { now, seed }: Pick<Call, 'now' | 'seed'>): Known {
  return { ...signature, context: { ...signature.context, moment: { now, seed, instance: INSTANCE } } };
}

export function linkFunction({ kind, signature }: Link & { kind: 'function' | 'routine' }, call: Call): unknown {
  const definition = USED_FUNCTIONS.find(({ name }) => name === signature.name) as ScalarFunction;
  return linkedFunction(kind, definition, atMoment(signature, call));
}

export function linkAggregate({ signature }: Link & { kind: 'aggregate' }, call: Call): unknown {
  return linkedAggregate(atMoment(signature, call));
}

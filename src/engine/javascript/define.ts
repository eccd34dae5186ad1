/** `db.defineFunction` */
import { canGenerateCode, evaluateFunction } from '../../codegen/link.ts';
import { CORE } from '../../functions/catalogue.ts';
import type { Documented } from '../../functions/definition.ts';
import type { OwnFunctions } from '../../functions/family.ts';
import { Lookup } from '../../functions/lookup.ts';
import { fail } from '../../runtime/errors.ts';
import { parseDataType } from '../../runtime/types/parse-type.ts';
import { fullType } from '../../runtime/types/rebuild.ts';
import type { AggregateDefinition, FunctionDefinition } from '../library/types.ts';
import { hostedAggregate, hostedScalar } from './hosted.ts';

/** The engine's own queries rely on these. Any other name may be taken, so that a new built-in function breaks no program. */
const isReserved = (name: string): boolean =>
  new Lookup<Documented>([...CORE.scalars.flatMap(([, family]) => family), ...CORE.aggregates]).find(name) !==
  undefined;

function textOf(name: string, part: object): string {
  try {
    evaluateFunction(String(part));
    return String(part);
  } catch {
    return fail(
      'BAD_ARGUMENTS',
      `With \`parallel\`, ${name} must be written in JavaScript: a bound or built-in function has no text`,
    );
  }
}

/** The functions with one more, which replaces any of its name. */
export function withFunction(
  own: OwnFunctions,
  name: string,
  definition: FunctionDefinition | AggregateDefinition,
): OwnFunctions {
  if (!/^[A-Za-z_]\w*$/.test(name)) fail('BAD_ARGUMENTS', `'${name}' cannot be the name of a function`);
  if (isReserved(name)) fail('FUNCTION_ALREADY_EXISTS', `Function ${name} is built in`);
  const local = !definition.parallel || !canGenerateCode();
  const parts = Object.entries(definition).filter(([, part]) => typeof part === 'function');
  const typeOf = (text: string) => fullType(parseDataType(text));
  const hosted = {
    name,
    args: definition.args.map(typeOf),
    returns: typeOf(definition.returns),
    deterministic: 'deterministic' in definition && definition.deterministic === true,
    parts: Object.fromEntries(parts.map(([key, part]) => [key, local ? part : textOf(name, part)])),
    local,
  };
  const [scalars, aggregates] = [new Map(own.scalars), new Map(own.aggregates)];
  for (const kind of [scalars, aggregates]) kind.delete(name);
  if ('run' in definition) scalars.set(name, hostedScalar(hosted));
  else aggregates.set(name, hostedAggregate(hosted));
  return { scalars, aggregates };
}

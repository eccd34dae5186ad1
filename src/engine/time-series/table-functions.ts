/** timeSeriesSamples, timeSeriesTags and timeSeriesMetrics: a target of a TimeSeries table, by the name of that. */
import type { RestrictedRows, TableArgument } from '../../compiler/analyzer/environment.ts';
import type { TargetKind } from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import { textArgument } from '../../storage/table-functions/definition.ts';
import type { Principal } from '../access/principal.ts';
import { ownersPolicies, policiesOn } from '../access/reading.ts';
import type { QualifiedName } from '../catalog/definition.ts';
import type { SessionEnvironment } from '../environment.ts';
import { targetOf } from './targets.ts';

/** In lower case. */
export const TARGET_FUNCTIONS = new Map<string, TargetKind>([
  ['timeseriessamples', 'samples'],
  ['timeseriesdata', 'samples'],
  ['timeseriestags', 'tags'],
  ['timeseriesmetrics', 'metrics'],
]);

/** From `(database, table)`, `(table)` or `(database.table)`. In quotes, a dot is part of the name. */
export function ownerNamed(
  name: string,
  args: readonly TableArgument[],
): [database: string | undefined, table: string] {
  const texts = args.map((arg) => textArgument(name, arg));
  const [first, second] = args.length === 1 && args[0].isBare ? texts[0].split(/\.(.*)/s) : texts;
  return second === undefined ? [undefined, first] : [first, second];
}

/** The right to read the owner covers its inner tables. Any other target takes a right of its own as well. */
export function targetRows(
  environment: SessionEnvironment,
  principal: Principal | undefined,
  ownerName: QualifiedName,
  kind: TargetKind,
): RestrictedRows {
  if (environment.state.unknowns) fail('NOT_IMPLEMENTED', 'An artefact cannot read a TimeSeries table');
  environment.require('SELECT', ownerName);
  const owner = environment.entry(ownerName);
  const { name, isInner } = targetOf(owner, kind);
  const whole = isInner ? environment.rowsOf(environment.entry(name)) : environment.table(...name);
  if (!principal) return { whole, restriction: undefined };
  const own = isInner ? { filters: policiesOn(environment, principal, [name]) } : environment.restriction(...name);
  const filters = [...(own?.filters ?? []), ...ownersPolicies(environment, principal, owner, kind)];
  return { whole, restriction: { withheld: new Map(), ...own, filters } };
}

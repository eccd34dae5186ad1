/** What a user may read of a table. */
import type { Restriction } from '../../compiler/analyzer/restrictions.ts';
import { fail } from '../../runtime/errors.ts';
import { SYSTEM } from '../catalog/catalog.ts';
import type { QualifiedName } from '../catalog/definition.ts';
import type { SessionEnvironment } from '../environment.ts';
import { NO_DATABASE } from '../session.ts';
import { holderOf } from '../tables/view.ts';
import type { Principal } from './principal.ts';

/** These system tables have nothing but what the user may see. */
const OPEN =
  /^(one|numbers(_mt)?|databases|tables|columns|dictionaries|named_collections|settings|functions|(current|enabled)_roles|quota_usage)$/;

const isFree = ([database, name]: QualifiedName): boolean =>
  database === NO_DATABASE || (database === SYSTEM && OPEN.test(name));

/** It comes before the table is looked up, so that a refusal does not tell whether there is one. */
export function checkReadable(principal: Principal, name: QualifiedName): void {
  if (!isFree(name) && !principal.holdsSome('SELECT', name)) fail('ACCESS_DENIED', principal.refusal('SELECT', name));
}

export function restrictionOn(
  environment: SessionEnvironment,
  principal: Principal,
  name: QualifiedName,
): Restriction | undefined {
  const entry = name[0] !== NO_DATABASE && environment.has(name) ? environment.entry(name) : undefined;
  if (!entry && name[0] !== SYSTEM) return undefined;
  const holder = entry && holderOf(entry);
  const tables = holder && holder !== entry ? [name, [holder.database, holder.name]] : [name];
  const filters = tables.flatMap((table) => {
    const sql = principal.rowFilter(table);
    return sql === undefined ? [] : [[sql, environment.onBehalfOf(undefined, table[0])] as const];
  });
  const withheld = new Map<string, string>();
  if (!isFree(name) && !principal.holds('SELECT', name)) {
    const readable = environment.table(...name);
    for (const { name: column } of 'columns' in readable ? readable.columns : readable.fields) {
      if (!principal.holds('SELECT', [...name, column]))
        withheld.set(column, principal.refusal('SELECT', [...name, column]));
    }
  }
  return filters.length + withheld.size > 0 ? { filters, withheld } : undefined;
}

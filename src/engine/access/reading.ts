/** What a user may read of a table. */
import type { Restriction } from '../../compiler/analyzer/restrictions.ts';
import type { TargetKind } from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import { SYSTEM } from '../catalog/catalog.ts';
import type { QualifiedName } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { ownerOf } from '../catalog/inner-tables.ts';
import type { SessionEnvironment } from '../environment.ts';
import { NO_DATABASE } from '../session.ts';
import { holderOf } from '../tables/view.ts';
import { targetCondition } from '../time-series/policies.ts';
import type { Principal } from './principal.ts';

/** These system tables have nothing but what the user may see. */
const OPEN =
  /^(one|(numbers|zeros)(_mt)?|databases|tables|table_engines|columns|data_skipping_indices|projections|dictionaries|named_collections|settings|functions|(current|enabled)_roles|quota_usage)$/;

const isFree = ([database, name]: QualifiedName): boolean =>
  database === NO_DATABASE || (database === SYSTEM && OPEN.test(name));

/** It comes before the table is looked up, so that a refusal does not tell whether there is one. */
export function checkReadable(principal: Principal, name: QualifiedName): void {
  if (!isFree(name) && !principal.holdsSome('SELECT', name)) fail('ACCESS_DENIED', principal.refusal('SELECT', name));
}

/** The conditions of the row policies on these tables. */
export function policiesOn(
  environment: SessionEnvironment,
  principal: Principal,
  tables: readonly QualifiedName[],
): Restriction['filters'] {
  return tables.flatMap((table) => {
    const sql = principal.rowFilter(table);
    return sql === undefined ? [] : [[sql, environment.onBehalfOf(undefined, table[0])] as const];
  });
}

/** What a row policy on a TimeSeries table says of the rows of one of its targets. */
export function ownersPolicies(
  environment: SessionEnvironment,
  principal: Principal,
  owner: TableEntry,
  kind: TargetKind,
): Restriction['filters'] {
  return policiesOn(environment, principal, [[owner.database, owner.name]]).map(([sql, own]) => [
    targetCondition(owner, kind, sql),
    own,
  ]);
}

export function restrictionOn(
  environment: SessionEnvironment,
  principal: Principal,
  name: QualifiedName,
): Restriction | undefined {
  const entry = name[0] !== NO_DATABASE && environment.has(name) ? environment.entry(name) : undefined;
  if (!entry && name[0] !== SYSTEM) return undefined;
  const holder = entry && holderOf(entry);
  const tables: QualifiedName[] = holder && holder !== entry ? [name, [holder.database, holder.name]] : [name];
  const owned = holder && ownerOf(holder);
  const filters = [
    ...policiesOn(environment, principal, tables),
    ...(owned ? ownersPolicies(environment, principal, ...owned) : []),
  ];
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

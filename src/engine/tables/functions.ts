/** Calling a table function: one of storage's, or one that reads the database itself. */
import type { Readable, RestrictedRows, TableArgument } from '../../compiler/analyzer/environment.ts';
import { checkArity } from '../../functions/resolve.ts';
import { fail } from '../../runtime/errors.ts';
import type { Table } from '../../runtime/table.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import { identityKey } from '../../runtime/types/value.ts';
import type { ExternalData } from '../../storage/objects/location.ts';
import { OBJECT_SETTINGS } from '../../storage/objects/settings.ts';
import type { OutsideTable } from '../../storage/outside/table.ts';
import type { TableFunction } from '../../storage/table-functions/definition.ts';
import { findTableFunction, tableFunctionNamed } from '../../storage/table-functions/index.ts';
import type { Principal } from '../access/principal.ts';
import type { QualifiedName } from '../catalog/definition.ts';
import type { SessionEnvironment } from '../environment.ts';
import { settingsFor } from '../settings.ts';
import { ownerNamed, TARGET_FUNCTIONS, targetRows } from '../time-series/table-functions.ts';
import { dictionaryFunction } from './dictionary.ts';
import { mergeFunction } from './merge.ts';

const readsDatabase = (name: string): boolean =>
  /^(view|merge|dictionary)$/i.test(name) || TARGET_FUNCTIONS.has(name.toLowerCase());

export const isTableFunction = (name: string): boolean => readsDatabase(name) || tableFunctionNamed(name) !== undefined;

function allowed(environment: SessionEnvironment, name: string, args: readonly TableArgument[]): TableFunction {
  const definition = findTableFunction(name);
  checkArity(definition, args.length);
  environment.requireSource(definition.source);
  return definition;
}

/** Equal calls in a statement share one table. */
export function storedFunctionRows(
  environment: SessionEnvironment,
  name: string,
  args: readonly TableArgument[],
  fields?: readonly Field[],
): Table {
  const definition = allowed(environment, name, args);
  const settings = JSON.stringify([
    fields?.map((field) => field.name),
    environment.formats,
    settingsFor(environment.settings, OBJECT_SETTINGS),
  ]);
  const given = args.map(({ type, value, key = '', isBare, isCall }) => [
    type.name,
    value,
    key,
    Number(isBare),
    Number(isCall),
  ]);
  return environment.fetch(`${definition.name} ${identityKey(given)} ${settings}`, () =>
    definition.open(args, { ...environment.tableContext, fields }),
  );
}

export function functionRows(
  environment: SessionEnvironment,
  principal: Principal | undefined,
  locate: (database: string | undefined, table: string) => QualifiedName,
  name: string,
  args: readonly TableArgument[],
): Readable | RestrictedRows {
  if (name.toLowerCase() === 'merge') return mergeFunction(args, environment);
  if (name.toLowerCase() === 'dictionary') return dictionaryFunction(args, environment);
  const target = TARGET_FUNCTIONS.get(name.toLowerCase());
  if (!target) return storedFunctionRows(environment, name, args);
  checkArity({ name, arity: [1, 2] }, args.length);
  return targetRows(environment, principal, locate(...ownerNamed(name, args)), target);
}

/** Where INSERT INTO FUNCTION writes. */
export function functionTarget(
  environment: SessionEnvironment,
  name: string,
  args: readonly TableArgument[],
): ExternalData | OutsideTable {
  const { target, locate }: Partial<TableFunction> = readsDatabase(name) ? {} : allowed(environment, name, args);
  if (target) return environment.fetch('target', () => target(args, environment.tableContext));
  return (
    locate?.(args, environment.tableContext) ??
    fail('NOT_IMPLEMENTED', `Table function ${name} cannot be inserted into`)
  );
}

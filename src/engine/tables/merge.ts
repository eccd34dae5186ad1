/** The Merge engine and merge(): the tables of a database whose names match a pattern, read as one. */
import type { TypedValue, View } from '../../compiler/analyzer/environment.ts';
import { checkArity } from '../../functions/resolve.ts';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { compileRegex } from '../../runtime/regex/engines.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import { type Field, lowCardinality, STRING } from '../../runtime/types/data-type.ts';
import { findSupertype } from '../../runtime/types/supertype.ts';
import { textArgument } from '../../storage/table-functions/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { SessionEnvironment } from '../environment.ts';
import { argumentText, type TableEngine } from './engine.ts';
import { viewOf } from './view.ts';

function membersOf(environment: SessionEnvironment, database: string, pattern: string): TableEntry[] {
  const regex = compileRegex(encodeUtf8(pattern));
  const isMember = (entry: TableEntry) =>
    entry.database === database && entry.definition.engine.name !== 'Merge' && regex.test(encodeUtf8(entry.name));
  const visible = environment.state.session.catalog.entries.filter(
    (entry) => isMember(entry) && environment.sees(database, entry.name),
  );
  return visible.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Every column that some member has. */
function fieldsOf(members: readonly TableEntry[], pattern: string): Field[] {
  if (members.length === 0) fail('CANNOT_EXTRACT_TABLE_STRUCTURE', `No table's name matches ${pattern}`);
  const types = new Map<string, Field['type']>();
  for (const { name, type, kind } of members.flatMap(({ definition }) => definition.columns)) {
    if (kind !== 'EPHEMERAL')
      types.set(name, findSupertype([types.get(name) ?? type, type]) ?? types.get(name) ?? type);
  }
  return [...types].map(([name, type]) => ({ name, type }));
}

function mergedView(
  environment: SessionEnvironment,
  database: string,
  pattern: string,
  declared?: readonly Field[],
): View {
  const members = membersOf(environment, database, pattern);
  const own = declared ?? fieldsOf(members, pattern);
  const labels = ['_table', '_database'].filter((label) => !own.some(({ name }) => name === label));
  const select = (member: TableEntry | undefined) => {
    const values = own.map(({ name, type }) => {
      const has = member?.definition.columns.some((column) => column.name === name);
      return has
        ? `_CAST(${quoteName(name)}, ${quoteString(type.name)})`
        : `defaultValueOfTypeName(${quoteString(type.name)})`;
    });
    const names = labels.map((label) => quoteString(label === '_table' ? (member?.name ?? '') : database));
    return `SELECT ${[...values, ...names].join(', ')} ${member ? `FROM ${quoteName(member.name)}` : 'WHERE 0'}`;
  };
  const sql = members.length > 0 ? members.map(select).join(' UNION ALL ') : select(undefined);
  return viewOf(sql, database, [
    ...own,
    ...labels.map((name) => ({ name, type: lowCardinality(STRING), hidden: true })),
  ]);
}

/** merge([database,] pattern) */
export function mergeFunction(args: readonly TypedValue[], environment: SessionEnvironment): View {
  checkArity({ name: 'merge', arity: [1, 2] }, args.length);
  const [pattern, database = environment.context.database] = args.map((arg) => textArgument('merge', arg)).reverse();
  return mergedView(environment, database, pattern);
}

export const mergeEngine: TableEngine = {
  name: 'Merge',
  arity: [2, 2],
  inferFields({ args }, environment) {
    const [database, pattern] = args.map(argumentText);
    return fieldsOf(membersOf(environment, database, pattern), pattern);
  },
  open(entry) {
    const [database, pattern] = entry.definition.engine.args.map(argumentText);
    return {
      holdsNoRows: true,
      readable: (environment) => mergedView(environment, database, pattern, entry.definition.columns),
    };
  },
};

import type { View } from '../../compiler/analyzer/environment.ts';
import { scanToken } from '../../compiler/syntax/lexer.ts';
import { parseStatement } from '../../compiler/syntax/parse.ts';
import { fail } from '../../runtime/errors.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { TableEngine } from './engine.ts';

export function viewOf(sql: string, database: string, fields: readonly Field[]): View {
  const statement = parseStatement(sql);
  return statement.kind === 'query'
    ? { sql, query: statement.query, database, fields }
    : fail('LOGICAL_ERROR', 'A view is a query');
}

export function hasParameters(sql: string): boolean {
  for (let token = scanToken(sql, 0); token.kind !== 'end'; token = scanToken(sql, token.end, token))
    if (token.key === '{') return true;
  return false;
}

/** The table that holds an entry's rows: for a materialized view with TO, another. */
export function holderOf(entry: TableEntry, seen: readonly TableEntry[] = []): TableEntry {
  const target = entry.definition.view?.target;
  if (seen.includes(entry)) fail('TOO_DEEP_RECURSION', `Materialized view ${entry.name} leads back to itself`);
  return target ? holderOf(entry.catalog.entry(target), [...seen, entry]) : entry;
}

/** A plain view, or a materialized one whose rows are in another table. */
export const viewEngine: TableEngine = {
  name: 'View',
  arity: [0, 0],
  check: ({ view }) => void (view ?? fail('INCORRECT_QUERY', 'Make a view with CREATE VIEW')),
  open(entry) {
    const { sql = '', database = '' } = entry.definition.view ?? {};
    const view = viewOf(sql, database, entry.definition.columns);
    return { readable: () => view };
  },
};

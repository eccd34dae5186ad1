import type { ComposedRows, Readable, TableArgument, View } from '../../compiler/analyzer/environment.ts';
import { expandView, fitted, planReading } from '../../compiler/analyzer/readings.ts';
import { scanToken } from '../../compiler/syntax/lexer.ts';
import { parseStatement } from '../../compiler/syntax/parse.ts';
import { ERROR_CODES } from '../../runtime/error-codes.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteString } from '../../runtime/text/quote.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { SessionEnvironment } from '../environment.ts';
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

/** A materialized view with TO has its own columns, and the rows of its table. */
export function throughView({ definition: { columns } }: TableEntry, holder: TableEntry, rows: Readable): Readable {
  const shape = (list: readonly Field[]) => list.map(({ name, type }) => `${name} ${type.name}`).join();
  if (shape(columns) === shape(holder.definition.columns)) return rows;
  const failing = ({ name, type }: Field) => {
    const [message, blank] = [
      `Table ${holder.name} has no column ${name}`,
      `defaultValueOfTypeName(${quoteString(type.name)})`,
    ];
    return `if(throwIf(materialize(1), ${quoteString(message)}, ${ERROR_CODES.NOT_FOUND_COLUMN_IN_BLOCK}), ${blank}, ${blank})`;
  };
  const declared = columns.map((column) => ({ ...column, default: column.default ?? failing(column) }));
  return { fields: columns, plan: (scope, modifiers) => fitted(scope, planReading(scope, rows, modifiers), declared) };
}

/** A view with parameters, called as a table function. */
export function calledView(
  { name, definition }: TableEntry,
  args: readonly TableArgument[],
  environment: SessionEnvironment,
): ComposedRows {
  const { sql = '', database = '' } = definition.view ?? {};
  const values = args.map(
    (arg) => [arg.key ?? fail('BAD_ARGUMENTS', `The arguments of view ${name} are written name = value`), arg] as const,
  );
  const view = viewOf(sql, database, []);
  return { fields: [], plan: (scope) => expandView(scope, view, environment.withParameters(new Map(values))) };
}

/** A plain view, or a materialized one whose rows are in another table. */
export const viewEngine: TableEngine = {
  name: 'View',
  arity: [0, 0],
  check: ({ view }) => void (view ?? fail('INCORRECT_QUERY', 'Make a view with CREATE VIEW')),
  open(entry) {
    const { sql = '', database = '' } = entry.definition.view ?? {};
    const view = viewOf(sql, database, entry.definition.columns);
    const bare = () =>
      fail('UNKNOWN_QUERY_PARAMETER', `View ${entry.name} has parameters: read it as ${entry.name}(name = value)`);
    return { readable: () => (view.fields.length > 0 ? view : bare()) };
  },
};

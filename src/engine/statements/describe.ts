import { analyseFrom } from '../../compiler/analyzer/from.ts';
import type { ColumnSchema } from '../../compiler/analyzer/schema.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import type { Rows, StatementContext } from './context.ts';
import { qualifiedName } from './names.ts';

const HEADINGS = [
  'name',
  'type',
  'default_type',
  'default_expression',
  'comment',
  'codec_expression',
  'ttl_expression',
];

/** The columns of a table, a table function or a query. */
export function schemaOf(context: StatementContext, table: ast.Describe['table']): Promise<readonly ColumnSchema[]> {
  return context.analyse((scope) => {
    const stored =
      table.kind === 'table' ? context.session.catalog.find(...qualifiedName(scope, table.name)) : undefined;
    if (stored && 'columns' in stored) return stored.columns;
    return analyseFrom(scope, table).sources.map(({ name, value }) => ({ name, type: value.type }));
  });
}

export async function describe(outer: StatementContext, statement: ast.Describe): Promise<Rows> {
  const context = await outer.withSettings(statement.settings);
  const rows = (await schemaOf(context, statement.table)).map(
    ({ name, type, default: fallback = '', comment = '' }) => {
      return [name, type.name, fallback && 'DEFAULT', fallback, comment, '', ''];
    },
  );
  return context.textRows(HEADINGS, rows, statement.format);
}

import { analyseFrom } from '../../compiler/analyzer/from.ts';
import type { ColumnSchema } from '../../compiler/analyzer/schema.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { prettyName } from '../../runtime/types/pretty-name.ts';
import type { Rows, StatementContext } from './context.ts';
import { locatedName } from './names.ts';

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
    const { session } = context;
    const name = table.kind === 'table' ? locatedName(session, scope, table.name) : undefined;
    if (name && session.has(name)) return session.entry(name).definition.columns;
    return analyseFrom(scope, table)
      .sources.filter(({ hidden }) => !hidden)
      .map(({ name, value }) => ({ name, type: value.type }));
  });
}

export async function describe(outer: StatementContext, statement: ast.Describe): Promise<Rows> {
  const context = await outer.withSettings(statement.settings);
  const pretty = context.environment.settings.print_pretty_type_names;
  const rows = (await schemaOf(context, statement.table)).map(
    ({ name, type, kind = '', default: fallback = '', comment = '', codec = '', ttl = '' }) => {
      return [name, pretty ? prettyName(type) : type.name, kind, fallback, comment, codec, ttl];
    },
  );
  const width = context.environment.settings.describe_compact_output ? 2 : HEADINGS.length;
  return context.textRows(
    HEADINGS.slice(0, width),
    rows.map((row) => row.slice(0, width)),
    statement.format,
  );
}

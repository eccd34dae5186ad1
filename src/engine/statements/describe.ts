import { analyseFrom, tableArgument } from '../../compiler/analyzer/from.ts';
import type { ColumnSchema } from '../../compiler/analyzer/schema.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { rowsToBlock } from '../../runtime/columns/builder.ts';
import { privateMemory } from '../../runtime/memory.ts';
import { quoteString } from '../../runtime/text/quote.ts';
import {
  arrayType,
  type DataType,
  type Field,
  nullable,
  STRING,
  UINT8,
  UINT64,
} from '../../runtime/types/data-type.ts';
import { prettyName } from '../../runtime/types/pretty-name.ts';
import { mergeFunction } from '../tables/merge.ts';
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
    if (table.kind === 'tableFunction' && table.name.toLowerCase() === 'merge')
      return mergeFunction(
        table.args.map((arg) => tableArgument(scope, arg)),
        context.environment,
      ).fields;
    return analyseFrom(scope, table)
      .sources.filter(({ hidden }) => !hidden)
      .map(({ name, value }) => ({ name, type: value.type }));
  });
}

/** `arrays` counts those that the type is within. */
function subcolumnsOf(name: string, type: DataType, arrays = 0): Field[] {
  const field = (part: string, own: DataType, depth = arrays): Field => ({
    name: `${name}.${part}`,
    type: Array.from({ length: depth }).reduce<DataType>(arrayType, own),
  });
  const member = (part: string, own: DataType, depth = arrays) => [
    field(part, own, depth),
    ...subcolumnsOf(`${name}.${part}`, own, depth),
  ];
  if (type.lowCardinality) return [];
  switch (type.kind) {
    case 'String':
      return [field('size', UINT64)];
    case 'Nullable':
      return [field('null', UINT8), ...(type.inner.kind === 'String' ? [field('size', nullable(UINT64))] : [])];
    case 'Array':
    case 'Map':
      return [field(`size${arrays}`, UINT64), ...subcolumnsOf(name, type.element, arrays + 1)];
    case 'Tuple':
      return type.elements.flatMap((element, i) => member(type.names?.[i] ?? String(i + 1), element));
    default:
      return [];
  }
}

export async function describe(outer: StatementContext, statement: ast.Describe): Promise<Rows> {
  const context = await outer.withSettings(statement.settings);
  const { settings, formats } = context.environment;
  const { print_pretty_type_names: pretty, describe_include_subcolumns: withParts } = settings;
  const columns = await schemaOf(context, statement.table);
  const parts = (withParts ? columns : []).flatMap(({ name, type, comment, codec, ttl }) =>
    subcolumnsOf(name, type).map((field) => ({
      ...field,
      comment,
      ttl,
      codec: /\.(size\d|null)$/.test(field.name) ? undefined : codec,
    })),
  );
  const width = settings.describe_compact_output ? 2 : HEADINGS.length;
  const rows = [...columns, ...parts].map((column: ColumnSchema, i) => {
    const { name, type, kind = '', comment = '', codec = '', ttl = '' } = column;
    const fallback = column.default ?? (kind && `defaultValueOfTypeName(${quoteString(type.name)})`);
    const texts = [name, pretty ? prettyName(type) : type.name, kind, fallback, comment, codec, ttl];
    return [...texts.slice(0, width).map(encodeUtf8), ...(withParts ? [Number(i >= columns.length)] : [])];
  });
  const fields = [
    ...HEADINGS.slice(0, width).map((name) => ({ name, type: STRING })),
    ...(withParts ? [{ name: 'is_subcolumn', type: UINT8 }] : []),
  ];
  const block = rowsToBlock(
    rows,
    fields.map(({ type }) => type),
    privateMemory,
  );
  return { fields, blocks: [block], format: statement.format, formatOptions: formats };
}

/** What ADD, DROP, MODIFY, RENAME and COMMENT COLUMN make of a table's columns. */
import { analyseColumns, type ColumnSchema, namesUsedIn } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatSettings } from '../../compiler/syntax/format-query.ts';
import { formatName } from '../../compiler/syntax/format-tokens.ts';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import { childrenOf } from '../../compiler/syntax/walk.ts';
import type { ErrorName } from '../../runtime/error-codes.ts';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import { type DataType, sameType, withoutLowCardinality } from '../../runtime/types/data-type.ts';
import { parseDataType } from '../../runtime/types/parse-type.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import { checkIndexMode } from '../parts/elements.ts';
import { checkWritten, withCheckedCodec, withImpliedNull } from '../statements/new-columns.ts';

export type ColumnAction = ast.AlterActionOf<
  'addColumn' | 'modifyColumn' | 'dropColumn' | 'renameColumn' | 'commentColumn' | 'removeProperty' | 'columnSettings'
>;

export function columnNamed(
  columns: readonly ColumnSchema[],
  name: string,
  code: ErrorName = 'NOT_FOUND_COLUMN_IN_BLOCK',
): ColumnSchema {
  const names = columns.map((column) => column.name);
  return columns[names.indexOf(name)] ?? fail(code, `The table has no column ${name}${suggestion(name, names)}`);
}

/** The names that a table's keys and its engine's arguments use. */
export function keyColumns({ engine }: TableDefinition): Set<string> {
  const { primaryKey = [], orderBy = primaryKey, partitionBy = [], args } = engine;
  // The columns that SummingMergeTree lists are values.
  return new Set(
    [...orderBy, ...partitionBy, ...(/^(Replacing|.*Collapsing)MergeTree$/.test(engine.name) ? args : [])].flatMap(
      namesUsedIn,
    ),
  );
}

function asWritten(column: ColumnSchema, at: number): ast.ColumnDefinition {
  const { name, type, kind, default: sql, comment, codec, ttl, statistics, settings } = column;
  const expression = sql === undefined ? undefined : parseExpression(sql);
  return {
    name,
    type: type.name,
    default: kind && { kind, expression },
    comment,
    codec: codec === undefined ? undefined : childrenOf(parseExpression(`tuple(${codec})`)),
    ttl: ttl === undefined ? undefined : parseExpression(ttl),
    statistics,
    settings,
    at,
  };
}

/** Analysing all of them again finds a default that no longer makes sense. */
function placed(
  scope: Scope,
  others: readonly ColumnSchema[],
  column: ast.ColumnDefinition,
  index: number,
  position?: ast.ColumnPosition,
): ColumnSchema[] {
  const { after } = position ?? {};
  const last = after === undefined ? -1 : others.findLastIndex(({ name }) => isOrIsIn(name, after));
  if (after !== undefined && last < 0) columnNamed(others, after, 'NO_SUCH_COLUMN_IN_TABLE');
  const written = others.map((other) => asWritten(other, column.at));
  const declared = withImpliedNull(column, false);
  return analyseColumns(scope, written.toSpliced(position ? last + 1 : index, 0, declared)).map((one) =>
    isOrIsIn(one.name, column.name) ? withCheckedCodec(one) : one,
  );
}

/** The name of a Nested column stands for all its members. */
const isOrIsIn = (name: string, whole: string): boolean => name === whole || name.startsWith(`${whole}.`);

const STORED_AS: Partial<Record<DataType['kind'], string>> = { Date: 'UInt16', DateTime: 'UInt32' };

/** Whether stored keys keep their order and their partitions. */
function keepsKeys({ engine }: TableDefinition, { name, type: before }: ColumnSchema, after: DataType): boolean {
  if (before.kind === 'Enum' && after.kind === 'Enum')
    return before.members.every((member) => after.members.some((other) => String(other) === String(member)));
  if (sameType(withoutLowCardinality(before), withoutLowCardinality(after))) return true;
  const stored = (type: DataType) =>
    type.kind === 'Enum' ? `Int${type.bits}` : (STORED_AS[type.kind] ?? withoutLowCardinality(type).name);
  const others = [
    ...(engine.orderBy ?? []).filter((sql) => sql !== formatName(name)),
    ...(engine.partitionBy ?? []),
    ...engine.args,
  ];
  return after.kind !== 'Enum' && stored(before) === stored(after) && !others.flatMap(namesUsedIn).includes(name);
}

function modified(
  scope: Scope,
  definition: TableDefinition,
  { column, position }: ast.AlterActionOf<'addColumn' | 'modifyColumn'>,
): ColumnSchema[] {
  const { columns } = definition;
  const old = columnNamed(columns, column.name);
  const written = asWritten(old, column.at);
  const merged = {
    ...column,
    type: column.type ?? written.type,
    default: column.default ?? written.default,
    comment: column.comment ?? old.comment,
    codec: column.codec ?? (column.default?.kind === 'ALIAS' ? undefined : written.codec),
    ttl: column.ttl ?? written.ttl,
    statistics: column.statistics ?? old.statistics,
    settings: column.settings ?? old.settings,
  };
  if (column.type && !sameType(old.type, parseDataType(column.type)))
    checkIndexMode(definition, old.name, ['throw', 'compatibility']);
  if (column.type && keyColumns(definition).has(old.name) && !keepsKeys(definition, old, parseDataType(column.type))) {
    fail('ALTER_OF_COLUMN_IS_FORBIDDEN', `Column ${old.name} is in a key, so its type cannot be changed`);
  }
  return placed(
    scope,
    columns.filter((other) => other !== old),
    merged,
    columns.indexOf(old),
    position,
  );
}

function dropped(definition: TableDefinition, name: string): ColumnSchema[] {
  const kept = definition.columns.filter((column) => !isOrIsIn(column.name, name));
  if (kept.length === definition.columns.length) columnNamed(kept, name);
  const user = kept.find(({ default: sql }) => sql !== undefined && namesUsedIn(sql).includes(name));
  if (user) fail('ILLEGAL_COLUMN', `Column ${name} cannot be dropped: column ${user.name} depends on it`);
  return keyColumns(definition).has(name)
    ? fail('UNKNOWN_IDENTIFIER', `Column ${name} is in a key, and cannot be dropped`)
    : kept;
}

/** Some formatted SQL with a column called otherwise. */
function renamedIn(sql: string, from: string, to: string): string {
  const uses = (node: ast.Expression): ast.Identifier[] => {
    if (node.kind === 'identifier') return node.parts.join('.') === from || node.parts[0] === from ? [node] : [];
    return node.kind === 'lambda' && node.parameters.includes(from) ? [] : childrenOf(node).flatMap(uses);
  };
  return uses(parseExpression(sql))
    .sort((a, b) => b.at - a.at)
    .reduce((text, { parts, at }) => {
      const { length } = (parts[0] === from ? [from] : parts).map(formatName).join('.');
      return text.slice(0, at) + formatName(to) + text.slice(at + length);
    }, sql);
}

function renamed(definition: TableDefinition, from: string, to: string): TableDefinition {
  const { type } = columnNamed(definition.columns, from);
  if (definition.columns.some(({ name }) => name === to))
    fail('DUPLICATE_COLUMN', `The table already has a column ${to}`);
  const groupOf = (name: string) => /^([^.]*)\./.exec(name)?.[1];
  if (type.kind === 'Array' && groupOf(from) !== groupOf(to))
    fail('BAD_ARGUMENTS', `Column ${from} cannot be renamed into or out of a Nested column`);
  if (keyColumns(definition).has(from))
    fail('ALTER_OF_COLUMN_IS_FORBIDDEN', `Column ${from} is in a key, and cannot be renamed`);
  const inSql = (sql: string) => renamedIn(sql, from, to);
  const { engine } = definition;
  const ttl = engine.ttl?.map((rule) => ({
    ...rule,
    time: inSql(rule.time),
    where: rule.where && inSql(rule.where),
    set: rule.set?.map(([name, value]) => [name === from ? to : name, inSql(value)] as const),
  }));
  return {
    ...definition,
    engine: { ...engine, ttl },
    columns: definition.columns.map((column) => ({
      ...column,
      name: column.name === from ? to : column.name,
      default: column.default && inSql(column.default),
      ttl: column.ttl && inSql(column.ttl),
    })),
    indexes: definition.indexes?.map((index) => ({
      ...index,
      expression: inSql(index.expression),
      type: inSql(index.type),
    })),
    constraints: definition.constraints.map((constraint) => ({ ...constraint, check: inSql(constraint.check) })),
  };
}

function withoutProperty(column: ColumnSchema, property: string): ColumnSchema {
  const field = (['comment', 'codec', 'ttl', 'settings'] as const).find((one) => one === property.toLowerCase());
  if (field && column[field]) return { ...column, [field]: undefined };
  return column.kind === property
    ? { ...column, kind: undefined, default: undefined }
    : fail('BAD_ARGUMENTS', `Column ${column.name} has no ${property} to remove`);
}

function withSettings(column: ColumnSchema, changes: readonly ast.Setting[]): ColumnSchema {
  const isKept = (text: string) => !changes.some(({ name }) => text.startsWith(`${name} =`));
  const changed = formatSettings(
    '',
    changes.filter(({ value }) => value),
  );
  const all = [...(column.settings?.split(', ').filter(isKept) ?? []), ...(changed ? [changed] : [])];
  return { ...column, settings: all.join(', ') || undefined };
}

export function alterColumns(scope: Scope, definition: TableDefinition, action: ColumnAction): TableDefinition {
  const { columns } = definition;
  const name = 'column' in action ? action.column.name : action.name;
  const exists = columns.some((column) => isOrIsIn(column.name, name));
  if (action.optional && exists === (action.kind === 'addColumn')) return definition;
  if ('column' in action) checkWritten(scope, action.column);
  const changing = (change: (column: ColumnSchema) => ColumnSchema) => {
    const old = columnNamed(columns, name);
    return { ...definition, columns: columns.map((column) => (column === old ? change(old) : column)) };
  };
  switch (action.kind) {
    case 'addColumn':
      if (exists) fail('DUPLICATE_COLUMN', `The table already has a column ${name}`);
      return { ...definition, columns: placed(scope, columns, action.column, columns.length, action.position) };
    case 'modifyColumn':
      return { ...definition, columns: modified(scope, definition, action) };
    case 'dropColumn':
      return { ...definition, columns: dropped(definition, name) };
    case 'renameColumn':
      return renamed(definition, name, action.text);
    case 'commentColumn':
      return changing((column) => ({ ...column, comment: action.text }));
    case 'columnSettings':
      return changing((column) => withSettings(column, action.settings));
    case 'removeProperty':
      return changing((column) => withoutProperty(column, action.text));
  }
}

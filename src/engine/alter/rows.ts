/** UPDATE, DELETE, CLEAR COLUMN and MATERIALIZE COLUMN. */
import { type ColumnSchema, isStored, namesUsedIn } from '../../compiler/analyzer/schema.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { childrenOf } from '../../compiler/syntax/walk.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import { checkIndexMode } from '../parts/elements.ts';
import { columnNamed, keyColumns } from './columns.ts';
import type { Rewrite } from './rewrite.ts';

const keptValues = (columns: readonly ColumnSchema[]): Map<string, string> =>
  new Map(columns.filter(isStored).map(({ name }) => [name, quoteName(name)]));

/** The MATERIALIZED columns that follow from these, however indirectly, and can be computed again. */
function dependents(columns: readonly ColumnSchema[], changed: readonly string[]): string[] {
  const reached = new Set(changed);
  const uses = ({ default: sql }: ColumnSchema) => (sql === undefined ? [] : namesUsedIn(sql));
  const isLost = (name: string) => columns.some((column) => column.name === name && column.kind === 'EPHEMERAL');
  const computed = columns.filter(
    (column) => (column.kind === 'MATERIALIZED' || column.kind === 'ALIAS') && !uses(column).some(isLost),
  );
  for (const name of reached) for (const column of computed) if (uses(column).includes(name)) reached.add(column.name);
  return [...reached].filter((name) => !changed.includes(name));
}

function valuesAfter(
  definition: TableDefinition,
  changed: ReadonlyMap<string, string | undefined>,
  code: 'CANNOT_UPDATE_COLUMN' | 'ALTER_OF_COLUMN_IS_FORBIDDEN',
): Map<string, string> {
  const values = keptValues(definition.columns);
  const recomputed = dependents(definition.columns, [...changed.keys()]).map((name) => [name, undefined] as const);
  for (const [name, sql] of [...changed, ...recomputed]) {
    if (keyColumns(definition).has(name)) fail(code, `Column ${name} is in a key, and cannot be changed`);
    checkIndexMode(definition, name, ['throw']);
    if (sql === undefined) values.delete(name);
    else values.set(name, sql);
  }
  return values;
}

/** As SQL. It must give one value for each row. */
function rowValue(node: ast.Expression): string {
  const multiplies = (part: ast.Expression): boolean =>
    (part.kind === 'call' && part.name === 'arrayJoin') || childrenOf(part).some(multiplies);
  return multiplies(node)
    ? fail('UNEXPECTED_EXPRESSION', 'UPDATE and DELETE cannot use arrayJoin')
    : formatExpression(node);
}

const holds = (where: ast.Expression): string => `ifNull(${rowValue(where)}, 0)`;

export function update(definition: TableDefinition, { assignments, where }: ast.AlterActionOf<'update'>): Rewrite {
  const changed = new Map<string, string>();
  for (const { name, value } of assignments) {
    const { kind = 'DEFAULT', type } = columnNamed(definition.columns, name, 'NO_SUCH_COLUMN_IN_TABLE');
    if (kind !== 'DEFAULT') fail('CANNOT_UPDATE_COLUMN', `Column ${name} is ${kind}, and cannot be updated`);
    if (changed.has(name)) fail('BAD_ARGUMENTS', `Column ${name} is given two values`);
    changed.set(name, `if(${holds(where)}, _CAST(${rowValue(value)}, ${quoteString(type.name)}), ${quoteName(name)})`);
  }
  return { values: valuesAfter(definition, changed, 'CANNOT_UPDATE_COLUMN'), touches: formatExpression(where) };
}

export function deletion({ columns }: TableDefinition, { where }: ast.AlterActionOf<'delete'>): Rewrite {
  return { values: keptValues(columns), touches: formatExpression(where), keeps: `NOT ${holds(where)}` };
}

/** Gives a column its default again. Every row has a value of a DEFAULT column already, which MATERIALIZE only settles. */
export function refill(
  definition: TableDefinition,
  { kind, name, optional }: ast.AlterActionOf<'clearColumn' | 'materializeColumn'>,
): Rewrite | undefined {
  const members = definition.columns.filter((column) => column.name.startsWith(`${name}.`));
  if (kind === 'clearColumn' && members.length > 0) {
    const cleared = members.map((member) => member.name);
    return {
      values: valuesAfter(definition, new Map(cleared.map((one) => [one, undefined])), 'ALTER_OF_COLUMN_IS_FORBIDDEN'),
      cleared,
    };
  }
  if (optional && !definition.columns.some((column) => column.name === name)) return undefined;
  const column = columnNamed(definition.columns, name);
  if (!isStored(column) || (kind === 'materializeColumn' && !column.kind))
    fail('BAD_ARGUMENTS', `Column ${name} has nothing to ${kind === 'clearColumn' ? 'clear' : 'materialize'}`);
  if (kind === 'materializeColumn' && column.kind === 'DEFAULT') return { values: keptValues(definition.columns) };
  const values = valuesAfter(definition, new Map([[name, undefined]]), 'ALTER_OF_COLUMN_IS_FORBIDDEN');
  return { values, cleared: kind === 'clearColumn' ? [name] : undefined };
}

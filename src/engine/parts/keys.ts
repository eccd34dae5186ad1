/** The keys of the MergeTree family. */
import { analyseStored, isStored, namesUsedIn } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type { Expr } from '../../compiler/plan/expression.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { fail } from '../../runtime/errors.ts';
import { type EngineDefinition, isSwitchedOn, type TableDefinition, tableSetting } from '../catalog/definition.ts';

/** The expressions of a key: a tuple stands for its elements. */
export function keyOf(node: ast.Expression): string[] {
  return (node.kind === 'call' && node.name === 'tuple' ? node.args : [node]).map(formatExpression);
}

/** Some SQL on one row of the table. Only a check may test membership in another table. */
export function analyseOnRow(
  scope: Scope,
  { columns }: TableDefinition,
  sql: string,
  role: 'key' | 'index' | 'check' = 'key',
): Expr {
  const usable = columns.filter((column) => isStored(column) || (role === 'index' && column.kind === 'ALIAS'));
  const names = usable.map(({ name }) => name);
  return analyseStored(
    scope,
    sql,
    names,
    (name) => scope.build.column(name, usable[names.indexOf(name)].type),
    role === 'check',
  );
}

/** `Engine(date, [sampling key,] primary key, granularity, ...its own arguments)`. Undefined for any other arguments. */
export function oldSyntax(name: string, args: readonly ast.Expression[]): EngineDefinition | undefined {
  const last = [2, 3].find((i) => args[i]?.kind === 'literal');
  if (!last) return undefined;
  const oldArgs = args.map(formatExpression);
  if (args[0].kind !== 'identifier' || !/^[1-9]\d*$/.test(oldArgs[last]))
    fail('BAD_ARGUMENTS', `${name} takes a Date column, its keys and then a granularity above 0`);
  return {
    name,
    args: oldArgs.slice(last + 1),
    oldArgs,
    partitionBy: [`toYYYYMM(${oldArgs[0]})`],
    sampleBy: last === 3 ? oldArgs[1] : undefined,
    orderBy: keyOf(args[last - 1]),
    settings: [],
  };
}

function checkSampling(scope: Scope, definition: TableDefinition, sql: string): void {
  const { engine } = definition;
  const isInKey = (engine.primaryKey ?? engine.orderBy)?.includes(sql);
  if (!isInKey && !isSwitchedOn(engine, 'compatibility_allow_sampling_expression_not_in_primary_key'))
    fail('BAD_ARGUMENTS', 'SAMPLE BY must be one of the expressions of the primary key');
  const { type } = analyseOnRow(scope, definition, sql);
  const isChecked =
    tableSetting(engine, 'check_sample_column_is_correct') === undefined ||
    isSwitchedOn(engine, 'check_sample_column_is_correct');
  if (isChecked && (type.kind !== 'Int' || type.signed || type.bits > 64))
    fail('ILLEGAL_TYPE_OF_COLUMN_FOR_FILTER', `SAMPLE BY takes an unsigned integer, not ${type.name}`);
}

/** A table that exists is not held to the rules that only follow ClickHouse. */
export function checkKeys(scope: Scope, definition: TableDefinition, before?: TableDefinition): void {
  const { engine } = definition;
  const { orderBy = [], primaryKey = [], partitionBy = [], sampleBy, oldArgs } = engine;
  if (primaryKey.some((key, i) => key !== orderBy[i]))
    fail('BAD_ARGUMENTS', 'The primary key must be the start of the sorting key');
  if (!before && tableSetting(engine, 'index_granularity') === '0')
    fail('BAD_ARGUMENTS', 'index_granularity cannot be 0');
  if (oldArgs && analyseOnRow(scope, definition, oldArgs[0]).type.kind !== 'Date')
    fail('BAD_TYPE_OF_FIELD', `The first argument of ${engine.name} must be a Date column`);
  for (const sql of [...orderBy, ...partitionBy]) {
    const { type, traits } = analyseOnRow(scope, definition, sql);
    if (traits.nondeterministic) fail('BAD_ARGUMENTS', `A key must be the same each time, which ${sql} is not`);
    const holdsNull = type.kind === 'Nullable' || (!before && /\bNullable\(/.test(type.name));
    if (holdsNull && !isSwitchedOn(engine, 'allow_nullable_key'))
      fail('ILLEGAL_COLUMN', `The key ${sql} is Nullable, which needs the table setting allow_nullable_key`);
    if (
      type.kind === 'Float' &&
      partitionBy.includes(sql) &&
      !isSwitchedOn(engine, 'allow_floating_point_partition_key')
    )
      fail('BAD_ARGUMENTS', `A partition key cannot be a float, as ${sql} is`);
    if (before) continue;
    if (namesUsedIn(sql).length === 0) fail('ILLEGAL_COLUMN', `A key cannot be a constant, as ${sql} is`);
    if (/\bAggregateFunction\(/.test(type.name))
      fail('DATA_TYPE_CANNOT_BE_USED_IN_KEY', `A key cannot have the type ${type.name}`);
  }
  if (sampleBy && sampleBy !== before?.engine.sampleBy) checkSampling(scope, definition, sampleBy);
}

/** TTL: what becomes of rows and values whose time has passed, as a query. */
import { scanOf } from '../../compiler/analyzer/from.ts';
import { type ColumnSchema, isStored, namesUsedIn } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import { analyseOwnQuery } from '../../compiler/analyzer/stored-rows.ts';
import { columnsIn } from '../../compiler/plan/expression.ts';
import type { TtlRule } from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import { isTemporal } from '../../runtime/types/data-type.ts';
import { rowsTable } from '../../storage/tables/rows.ts';
import { orderingOf, type TableDefinition } from '../catalog/definition.ts';
import { firstOf, namedRows, storedNames } from './folds.ts';
import { analyseOnRow } from './keys.ts';

/** As in ClickHouse, the time zero never comes. */
const isDue = ({ time, where = '1' }: TtlRule): string =>
  `ifNull(toDateTime64(${time}, 0) <= now() AND toInt64(toDateTime64(${time}, 0)) != 0 AND (${where}), 0)`;

/** The times of the table's rules and of its columns, as SQL. */
export const ttlTimes = ({ engine, columns }: TableDefinition): string[] => [
  ...(engine.ttl ?? []).map(({ time }) => time),
  ...columns.flatMap(({ ttl }) => ttl ?? []),
];

export const hasTtl = (definition: TableDefinition): boolean => ttlTimes(definition).length > 0;

function applied(definition: TableDefinition, rows: string, rule: TtlRule): string {
  const from = namedRows(definition, rows);
  const kept = `SELECT ${storedNames(definition)} FROM ${from} WHERE NOT ${isDue(rule)}`;
  if (!rule.groupBy) return kept;
  const set = new Map(rule.set);
  const values = definition.columns
    .filter(isStored)
    .map((column) => `_CAST(${set.get(column.name) ?? firstOf(column)}, ${quoteString(column.type.name)})`);
  const groups = `SELECT ${values.join(', ')} FROM ${from} WHERE ${isDue(rule)} GROUP BY ${rule.groupBy.join(', ')}`;
  return `SELECT * FROM (${kept} UNION ALL ${groups}) ORDER BY ${orderingOf(definition.engine).join(', ')}`;
}

function lapsed({ name, type, ttl, default: fallback }: ColumnSchema): string {
  const [column, typeName] = [quoteName(name), quoteString(type.name)];
  const value = fallback ? `_CAST(${fallback}, ${typeName})` : `defaultValueOfTypeName(${typeName})`;
  return ttl ? `if(${isDue({ time: ttl })}, ${value}, ${column})` : column;
}

/** What is left of the rows of a query of the stored columns. They keep their order. */
export function unexpired(definition: TableDefinition, rows: string): string {
  const { engine, columns } = definition;
  const left = (engine.ttl ?? []).reduce((sql, rule) => (rule.storage ? sql : applied(definition, sql, rule)), rows);
  if (!columns.some(({ ttl }) => ttl)) return left;
  return `SELECT ${columns.filter(isStored).map(lapsed).join(', ')} FROM ${namedRows(definition, left)}`;
}

export function checkTtl(scope: Scope, definition: TableDefinition): void {
  if (!hasTtl(definition)) return;
  const { columns, engine } = definition;
  const { ttl: rules = [], orderBy = [], partitionBy = [] } = engine;
  for (const sql of ttlTimes(definition)) {
    const time = analyseOnRow(scope, definition, sql);
    if (!isTemporal(time.type))
      fail('BAD_TTL_EXPRESSION', `A TTL is a date or a time, but ${sql} is ${time.type.name}`);
    if (
      !scope.environment.settings.allow_suspicious_ttl_expressions &&
      (columnsIn(time).length === 0 || time.traits.nondeterministic)
    )
      fail('BAD_ARGUMENTS', `A TTL must follow from the columns of a row, which ${sql} does not`);
  }
  const keyed = columns.find(
    ({ name, ttl }) => ttl && [...orderBy, ...partitionBy].flatMap(namesUsedIn).includes(name),
  );
  if (keyed) fail('ILLEGAL_COLUMN', `Column ${keyed.name} is in a key, and cannot have a TTL`);
  if (rules.filter(({ storage, where, groupBy }) => !storage && !where && !groupBy).length > 1)
    fail('BAD_TTL_EXPRESSION', 'Only one rule of a TTL may delete without a WHERE');
  for (const { groupBy = [], set = [] } of rules) {
    if (groupBy.some((sql, i) => sql !== orderBy[i]))
      fail('BAD_TTL_EXPRESSION', "A TTL's GROUP BY must be the start of the sorting key");
    const stray = set.find(([name]) => !columns.some((column) => column.name === name));
    if (stray) fail('BAD_TTL_EXPRESSION', `A TTL sets ${stray[0]}, which is no column of the table`);
  }
  const source = rowsTable('source', columns.filter(isStored), []);
  analyseOwnQuery(scope, unexpired(definition, 'SELECT * FROM source'), (inner) => scanOf(inner, source));
}

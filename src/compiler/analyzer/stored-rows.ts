/** Reading a table as it was declared: with its ALIAS columns, and with FINAL. */
import { fail } from '../../runtime/errors.ts';
import type { Table } from '../../runtime/table.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import type { Expr } from '../plan/expression.ts';
import { passedOn, type QueryPlan, type Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type { Index } from '../syntax/ast.ts';
import { parseStatement } from '../syntax/parse.ts';
import type { Modifiers } from './environment.ts';
import { namesOf, scanOf } from './from.ts';
import type { JoinTable } from './join-tables.ts';
import { analyseQuery, converted } from './query.ts';
import { analyseStored, byName, type ColumnSchema, isStored } from './schema.ts';
import { Scope } from './scope.ts';
import { declareTextIndexes } from './text-indexes.ts';

export interface StoredRows {
  /** Its fields are the stored columns, then any virtual ones. */
  readonly table: Table;
  readonly columns: readonly ColumnSchema[];
  /** The partition key as SQL. */
  readonly partitionBy?: readonly string[];
  readonly indexes?: readonly Index[];
  /** A query of the stored columns, from a table called `source`, that gives the rows as FINAL has them. */
  readonly final?: string;
  /** The virtual columns that this query gives after them. */
  readonly finalLabels?: readonly Field[];
  readonly isAlwaysFinal?: boolean;
  readonly sampleBy?: string;
  /** Unknown in an artefact. */
  readonly rows?: number;
  readonly joinTable?: JoinTable;
}

/** Analyses a query that the engine wrote. It may read `source`. */
export function analyseOwnQuery(
  outer: Scope,
  sql: string,
  source?: (scope: Scope) => QueryPlan,
  name = 'source',
): QueryPlan {
  const statement = parseStatement(sql);
  const scope = new Scope(sql, outer.environment.forOwnQuery(), outer.build);
  if (source) scope.commonTables.set(name, () => source(scope));
  return statement.kind === 'query' ? analyseQuery(scope, statement.query) : fail('LOGICAL_ERROR', 'Expected a query');
}

function scanned(scope: Scope, { table, partitionBy }: StoredRows): QueryPlan {
  const plan = scanOf(scope, table);
  const { root, names } = plan;
  if (root.kind !== 'scan' || !partitionBy) return plan;
  const keys = partitionBy.map((sql) =>
    analyseStored(scope, sql, names, (name) => columnsOf(root)[names.indexOf(name)]),
  );
  return { ...plan, root: { ...root, partitionBy: keys } };
}

export function planStored(
  scope: Scope,
  rows: StoredRows,
  final: boolean,
  beforeFinal?: Modifiers['beforeFinal'],
): QueryPlan {
  const { columns } = rows;
  const stored = columns.filter(isStored);
  const source = (inner: Scope): QueryPlan => {
    if (!beforeFinal) return scanned(inner, rows);
    const plan = planStored(inner, rows, false);
    const hidden = new Set(plan.names.slice(stored.length));
    return {
      root: { kind: 'project', input: beforeFinal(plan), definitions: columnsOf(plan.root).map(passedOn) },
      names: plan.names,
      hidden,
    };
  };
  const merged = (): QueryPlan => {
    const sql = rows.final ?? fail('ILLEGAL_FINAL', `Table ${rows.table.name} does not support FINAL`);
    const fields = [...stored, ...(rows.finalLabels ?? [])];
    return {
      root: converted(scope, analyseOwnQuery(scope, sql, source).root, fields),
      ...namesOf(fields),
    };
  };
  const { root: input, names: given, hidden: virtual = new Set<string>() } = final ? merged() : scanned(scope, rows);
  if (rows.indexes) declareTextIndexes(rows.indexes, given, columnsOf(input));
  const aliases = columns.filter(({ kind }) => kind === 'ALIAS');
  const names = [...given, ...aliases.map(({ name }) => name)];
  const { settings } = scope.environment;
  const hides = ({ kind }: ColumnSchema) =>
    kind === 'ALIAS'
      ? !settings.asterisk_include_alias_columns
      : kind === 'MATERIALIZED' && !settings.asterisk_include_materialized_columns;
  const hidden = new Set([...virtual, ...columns.filter(hides).map(({ name }) => name)]);
  if (aliases.length === 0) return { root: input, names, hidden };

  const values: readonly Expr[] = byName(names, (index, valueFor) => {
    const alias = aliases[index - given.length];
    return alias
      ? scope.build.cast(analyseStored(scope, alias.default ?? '', names, valueFor), alias.type)
      : columnsOf(input)[index];
  });
  const computed = aliases.map(({ name, type }, i) => ({
    column: scope.build.column(name, type),
    expr: values[given.length + i],
  }));
  const root: Step = { kind: 'project', input, definitions: [...columnsOf(input).map(passedOn), ...computed] };
  return { root, names, hidden };
}

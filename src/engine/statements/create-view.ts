import { planByName } from '../../compiler/analyzer/insert-plan.ts';
import { analyseQuery, fieldsOf, renamed } from '../../compiler/analyzer/query.ts';
import { analyseColumns, checkDistinctNames } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type { QueryPlan } from '../../compiler/plan/step.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatStatement } from '../../compiler/syntax/format.ts';
import { fail } from '../../runtime/errors.ts';
import { SYSTEM } from '../catalog/catalog.ts';
import type { QualifiedName, TableDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { PartsTable } from '../parts/table.ts';
import { NO_DATABASE } from '../session.ts';
import { fill, Insertion } from '../tables/insertion.ts';
import { hasParameters, holderOf, viewOf } from '../tables/view.ts';
import type { StatementContext } from './context.ts';
import { addTable, isSettled } from './create.ts';
import { analyseEngine, checkDefinition, requireEngine } from './engine-clause.ts';
import { qualifiedName } from './names.ts';

/** The leftmost table of a query, whose inserts feed a materialized view. */
function sourceOf(scope: Scope, query: ast.Query, common?: ReadonlyMap<string, ast.Query>): QualifiedName {
  const refuse = (reason: string) => scope.fail(query.at, 'QUERY_IS_NOT_SUPPORTED_IN_MATERIALIZED_VIEW', reason);
  if (query.kind !== 'select')
    return common ? sourceOf(scope, query.left, common) : refuse('A materialized view cannot combine queries');
  const visible = new Map([
    ...(common ?? []),
    ...query.commonTables.map((table) => [table.name, table.query] as const),
  ]);
  let from = query.from;
  while (from?.kind === 'join' || from?.kind === 'arrayJoin') from = from.kind === 'join' ? from.left : from.input;
  if (from?.kind === 'derived') return sourceOf(scope, from.query, visible);
  if (!from) return [SYSTEM, 'one'];
  if (from.kind !== 'table') return refuse('A materialized view must read from a table');
  const name = qualifiedName(scope, from.name);
  const defined = from.name.database ? undefined : visible.get(name[1]);
  visible.delete(name[1]);
  return defined ? sourceOf(scope, defined, visible) : name;
}

const textOf = (query: ast.Query): string => formatStatement({ kind: 'query', query, settings: [], at: 0 });

/** Refuses a query whose rows the table would not take. */
function checkFit({ environment }: StatementContext, scope: Scope, plan: QueryPlan, holder: TableDefinition): void {
  const stray = plan.names.find((name) => !holder.columns.some((column) => column.name === name));
  if (stray !== undefined && !environment.settings.allow_materialized_view_with_bad_select)
    fail('THERE_IS_NO_COLUMN', `The view's query gives a column ${stray}, which its table does not have`);
  planByName(scope, holder, plan);
}

function analyseView(context: StatementContext, scope: Scope, statement: ast.CreateView): TableDefinition {
  const { session, environment } = context;
  const { query, materialized, indexes, projections, comment } = statement;
  const { database, timeZone } = environment.context;
  const sql = textOf(query);
  const bare = {
    constraints: [],
    engine: { name: 'View', args: [], settings: [] },
    view: { sql, database },
    comment,
    timeZone,
  };
  if (!materialized && hasParameters(sql)) return { ...bare, columns: [] };
  const plan = analyseQuery(scope, query);
  const names = statement.columns.map(({ name }) => name);
  const isTyped = statement.columns.some((column) => column.type ?? column.default);
  const columns = isTyped
    ? analyseColumns(scope, statement.columns)
    : fieldsOf(names.length > 0 ? renamed(plan, names) : plan);
  checkDistinctNames(columns.map(({ name }) => name));
  const plain = { ...bare, columns };
  if (!materialized) return plain;

  const source = sourceOf(scope, query);
  if (source[0] !== SYSTEM) session.catalog.entry(source);
  const target = materialized.to && qualifiedName(scope, materialized.to);
  if (target && materialized.populate)
    fail('SYNTAX_ERROR', 'POPULATE cannot be used with TO: insert into the table instead');
  const engine = target
    ? plain.engine
    : analyseEngine(context, scope, materialized.engine, environment.settings.default_table_engine);
  requireEngine(environment, engine);
  const view = { sql, database, source, target, definer: session.principal?.name };
  const definition = { ...plain, engine, indexes, projections, view };
  checkDefinition(scope, definition);
  checkFit(context, scope, plan, target ? holderOf(session.catalog.entry(target)).definition : definition);
  return definition;
}

/** From here on the view reads with the rights of whoever changes it. */
export async function modifyQuery(context: StatementContext, entry: TableEntry, query: ast.Query): Promise<void> {
  const { session, environment } = context;
  const before = entry.definition.view;
  if (!before?.source) return fail('NOT_IMPLEMENTED', `${entry.name} is not a materialized view`);
  const { view, columns } = await context.analyse((scope) => {
    const [plan, source] = [analyseQuery(scope, query), sourceOf(scope, query)];
    if (source[0] !== SYSTEM) session.catalog.entry(source);
    checkFit(context, scope, plan, holderOf(entry).definition);
    const { database } = environment.context;
    return {
      view: { ...before, sql: textOf(query), database, source, definer: session.principal?.name },
      columns: fieldsOf(plan),
    };
  });
  const { instance } = entry;
  if (instance instanceof PartsTable)
    await instance.commit([], (contents) => ({ ...contents, definition: { ...contents.definition, view } }));
  else await entry.save({ ...entry.definition, view, ...(view.target && { columns }) }, entry.state);
  session.catalog.startStreams();
}

async function populate(outer: StatementContext, entry: TableEntry): Promise<void> {
  const { sql = '', database = '' } = entry.definition.view ?? {};
  const context = outer.forSql(sql);
  const { root } = await context.plan((scope) => ({
    root: planByName(scope, entry.definition, analyseQuery(scope, viewOf(sql, database, []).query)),
  }));
  await fill(context, await Insertion.open(context, entry), context.run(root));
}

export async function createView(context: StatementContext, statement: ast.CreateView): Promise<void> {
  const written = await context.analyse((scope) => qualifiedName(scope, statement.name));
  if (statement.temporary && statement.name.database) fail('BAD_ARGUMENTS', 'A temporary view is in no database');
  const name: QualifiedName = statement.temporary ? [NO_DATABASE, written[1]] : written;
  if (isSettled(context, name, statement)) return;
  const definition = await context.analyse((scope) => analyseView(context, scope, statement));
  await addTable(
    context,
    name,
    definition,
    statement,
    statement.materialized?.populate ? (entry) => populate(context, entry) : undefined,
  );
}

import { planByName } from '../../compiler/analyzer/insert-plan.ts';
import { analyseQuery, fieldsOf } from '../../compiler/analyzer/query.ts';
import { analyseColumns, checkDistinctNames } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatStatement } from '../../compiler/syntax/format.ts';
import { fail } from '../../runtime/errors.ts';
import type { QualifiedName, TableDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { fill, Insertion } from '../tables/insertion.ts';
import { holderOf, viewOf } from '../tables/view.ts';
import type { StatementContext } from './context.ts';
import { addTable, isSettled } from './create.ts';
import { analyseEngine, checkDefinition, requireEngine } from './engine-clause.ts';
import { qualifiedName } from './names.ts';

/** The leftmost table of a query, whose inserts feed a materialized view. */
function sourceOf(scope: Scope, query: ast.Query, common: ReadonlyMap<string, ast.Query> = new Map()): QualifiedName {
  const refuse = (reason: string) => scope.fail(query.at, 'QUERY_IS_NOT_SUPPORTED_IN_MATERIALIZED_VIEW', reason);
  if (query.kind !== 'select') return refuse('A materialized view cannot combine queries');
  const visible = new Map([...common, ...query.commonTables.map((table) => [table.name, table.query] as const)]);
  let from = query.from;
  while (from?.kind === 'join' || from?.kind === 'arrayJoin') from = from.kind === 'join' ? from.left : from.input;
  if (from?.kind === 'derived') return sourceOf(scope, from.query, visible);
  if (from?.kind !== 'table') return refuse('A materialized view must read from a table');
  const name = qualifiedName(scope, from.name);
  const defined = from.name.database ? undefined : visible.get(name[1]);
  visible.delete(name[1]);
  return defined ? sourceOf(scope, defined, visible) : name;
}

function analyseView(
  { session, environment }: StatementContext,
  scope: Scope,
  statement: ast.CreateView,
): TableDefinition {
  const { query, materialized } = statement;
  const { database, timeZone } = environment.context;
  const plan = analyseQuery(scope, query);
  const columns = statement.columns.length > 0 ? analyseColumns(scope, statement.columns) : fieldsOf(plan);
  checkDistinctNames(columns.map(({ name }) => name));
  const sql = formatStatement({ kind: 'query', query, settings: [], at: 0 });
  const plain = {
    columns,
    constraints: [],
    engine: { name: 'View', args: [], settings: [] },
    view: { sql, database },
    timeZone,
  };
  if (!materialized) return plain;

  const source = sourceOf(scope, query);
  session.catalog.entry(source);
  const target = materialized.to && qualifiedName(scope, materialized.to);
  if (target && materialized.populate)
    fail('SYNTAX_ERROR', 'POPULATE cannot be used with TO: insert into the table instead');
  const engine = target
    ? plain.engine
    : analyseEngine(scope, materialized.engine, environment.settings.default_table_engine);
  requireEngine(environment, engine);
  const definition = { ...plain, engine, view: { sql, database, source, target, definer: session.principal?.name } };
  const holder = target ? holderOf(session.catalog.entry(target)).definition : definition;
  const stray = plan.names.find((name) => !holder.columns.some((column) => column.name === name));
  if (stray !== undefined)
    fail('THERE_IS_NO_COLUMN', `The view's query gives a column ${stray}, which its table does not have`);
  checkDefinition(scope, definition);
  planByName(scope, holder, plan);
  return definition;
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
  const name = await context.analyse((scope) => qualifiedName(scope, statement.name));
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

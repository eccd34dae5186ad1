import type * as ast from '../../compiler/syntax/ast.ts';
import { checkMode, effectOf } from '../access/modes.ts';
import { alter } from '../alter/alter.ts';
import { SessionEnvironment } from '../environment.ts';
import type { Execution } from '../execution.ts';
import { withinResultLimits } from '../limits/counts.ts';
import { parseWithinLimits } from '../limits/text.ts';
import type { Session } from '../session.ts';
import { changeSettings, type SettingChanges } from '../settings.ts';
import { newState } from '../statement-state.ts';
import { outerSettings, type Rows, StatementContext } from './context.ts';
import { createDatabase, createTable } from './create.ts';
import { createView } from './create-view.ts';
import { describe } from './describe.ts';
import { drop, truncate } from './drop.ts';
import { statementSettings } from './engine-clause.ts';
import { explain } from './explain.ts';
import { createFunction } from './functions.ts';
import { insert } from './insert.ts';
import { optimizeTable, switchMerges } from './optimize.ts';
import { attachOrDetach, rename } from './rename.ts';
import { planSelect, type SelectPlan, selectedRows } from './select.ts';
import { set, use } from './set.ts';
import { exists, show, showCreate } from './show.ts';

export interface Request {
  readonly sql: string;
  readonly settings: SettingChanges;
  readonly parameters: ReadonlyMap<string, unknown>;
}

/** A statement, or something that runs as one. */
export type Work = (
  session: Session,
  request: Omit<Request, 'sql'>,
  execution: Execution,
) => Promise<Rows | undefined> | Promise<void>;

/** Longer statements are mostly data, and their plans are not kept. */
const LONGEST_KEPT = 1 << 16;

function limitedRows(plan: SelectPlan, execution: Execution): Rows {
  const rows = selectedRows(plan, execution);
  return { ...rows, blocks: withinResultLimits(rows.blocks, execution.limits) };
}

async function select(context: StatementContext, statement: ast.QueryStatement, key?: string): Promise<Rows> {
  const { execution, session, environment } = context;
  // Planning may wait for input. A query changes nothing, so it can be left behind.
  const plan = await execution.waitFor(planSelect(context, statement));
  const { premises } = environment.state;
  if (key && premises && !statement.outfile) session.catalog.plans.keep(key, plan, premises);
  return limitedRows(plan, execution);
}

async function perform(
  context: StatementContext,
  statement: ast.Statement,
  key?: string,
): Promise<Awaited<ReturnType<Work>>> {
  switch (statement.kind) {
    case 'query':
      return select(context, statement, key);
    case 'explain':
      return explain(context, statement);
    case 'describe':
      return describe(context, statement);
    case 'createTable':
      return createTable(context, statement);
    case 'createDatabase':
      return createDatabase(context, statement);
    case 'insert':
      return insert(context, statement);
    case 'drop':
      return drop(context, statement);
    case 'truncate':
      return truncate(context, statement);
    case 'set':
      return set(context, statement);
    case 'use':
      return use(context, statement);
    case 'createView':
      return createView(context, statement);
    case 'createFunction':
      return createFunction(context, statement);
    case 'createDictionary':
      return (await import('../dictionaries/statements.ts')).createDictionary(context, statement);
    case 'collection':
      return (await import('../collections/statement.ts')).changeCollection(context, statement);
    case 'alter':
      return alter(context, statement);
    case 'optimize':
      return optimizeTable(context, statement);
    case 'check':
      return (await import('./check.ts')).checkTable(context, statement);
    case 'system':
      if (statement.action.endsWith('MERGES')) return switchMerges(context, statement);
      if (statement.action.startsWith('RELOAD DICTIONAR'))
        return (await import('../dictionaries/statements.ts')).reloadDictionaries(context, statement);
      if (statement.action === 'DROP FILESYSTEM CACHE') return (await context.session.catalog.remoteCache?.())?.clear();
      // The logs have no buffer to flush.
      return statement.action === 'FLUSH LOGS' ? undefined : context.session.catalog.host?.reload();
    case 'kill':
      // A mutation is done when its statement returns, so there is none to find.
      if (statement.ofMutations) return undefined;
      return (await import('../serving/kill.ts')).kill(context, statement);
    case 'defineEntities':
    case 'dropEntities':
    case 'grant':
    case 'setRole':
    case 'showAccess':
      return (await import('../access/statements.ts')).performAccess(context, statement);
    case 'rename':
      return rename(context, statement);
    case 'attach':
    case 'detach':
      return attachOrDetach(context, statement);
    case 'show':
      return show(context, statement);
    case 'showCreate':
      return showCreate(context, statement);
    case 'exists':
      return exists(context, statement);
  }
}

/** The SETTINGS clauses whose limits hold for the whole statement. */
function ownSettings(statement: ast.Statement): readonly ast.Setting[] {
  switch (statement.kind) {
    case 'query':
      return [...statement.settings, ...outerSettings(statement.query)];
    case 'explain':
      return [
        ...statement.settings,
        ...(statement.what === 'AST' || statement.what === 'SYNTAX' ? [] : ownSettings(statement.statement)),
      ];
    case 'insert':
      return [
        ...statement.settings,
        ...(statement.source.kind === 'query' ? outerSettings(statement.source.query) : []),
      ];
    case 'createTable':
      return [
        ...statementSettings(statement.engine),
        ...(statement.as?.kind === 'derived' ? outerSettings(statement.as.query) : []),
      ];
    case 'alter':
    case 'optimize':
      return statement.settings;
    default:
      return [];
  }
}

/** For work that is a statement, but has no text. */
export function contextFor(
  session: Session,
  { settings, parameters }: Omit<Request, 'sql'>,
  execution: Execution,
): StatementContext {
  const environment = new SessionEnvironment(
    newState(session, execution, parameters),
    changeSettings(session.settings, settings),
  );
  execution.limit(environment.settings);
  return new StatementContext('', environment, execution);
}

/** Runs one statement. One that returns rows has only been planned: it runs as its blocks are read. */
export async function execute(
  session: Session,
  { sql, settings: changes, parameters }: Request,
  execution: Execution,
): Promise<Rows | undefined> {
  const state = newState(session, execution, parameters);
  const asker = JSON.stringify([session.principal?.name, session.database, changes]);
  const key = sql.length <= LONGEST_KEPT ? `${asker}\n${sql}` : undefined;
  const known = key && session.catalog.plans.find(key, state);
  if (known) {
    execution.limit(known.settings);
    return limitedRows(known, execution);
  }
  const settings = changeSettings(session.settings, changes);
  const startedAt = performance.now();
  const statement = parseWithinLimits(sql, settings);
  execution.planMs += performance.now() - startedAt;
  const environment = new SessionEnvironment(state, settings);
  const context = new StatementContext(sql, environment, execution);
  execution.limit((await context.withSettings(ownSettings(statement))).environment.settings);
  checkMode(settings, effectOf(statement, session));
  const { principal } = session;
  if (principal) {
    const { Requirements } = await import('../access/requirements.ts');
    await context.analyse((scope) => new Requirements(session, principal, scope).check(statement));
  }
  const rows = (await perform(context, statement, key)) ?? undefined;
  if (!rows || !('outfile' in statement) || !statement.outfile) return rows;
  return (await import('./outfile.ts')).intoOutfile(context, statement.outfile, rows);
}

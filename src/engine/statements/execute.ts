import type * as ast from '../../compiler/syntax/ast.ts';
import { parseStatement } from '../../compiler/syntax/parse.ts';
import { SessionEnvironment } from '../environment.ts';
import type { Execution } from '../execution.ts';
import type { Session } from '../session.ts';
import { changeSettings, type SettingValue } from '../settings.ts';
import { type Rows, StatementContext } from './context.ts';
import { createDatabase, createTable, createView } from './create.ts';
import { describe } from './describe.ts';
import { drop, truncate } from './drop.ts';
import { explain } from './explain.ts';
import { createFunction } from './functions.ts';
import { insert } from './insert.ts';
import { select } from './select.ts';
import { set, use } from './set.ts';

export interface Request {
  readonly sql: string;
  readonly settings: Iterable<readonly [string, SettingValue | undefined]>;
  readonly parameters: ReadonlyMap<string, unknown>;
}

function perform(context: StatementContext, statement: ast.Statement): Promise<Rows> | Promise<void> {
  switch (statement.kind) {
    case 'query':
      return select(context, statement);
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
  }
}

/** Runs one statement. One that returns rows has only been planned: it runs as its blocks are read. */
export async function execute(
  session: Session,
  { sql, settings: changes, parameters }: Request,
  execution: Execution,
): Promise<Rows | undefined> {
  const settings = changeSettings(session.settings, changes);
  const startedAt = performance.now();
  const statement = parseStatement(sql, { maxDepth: settings.max_parser_depth || Infinity });
  execution.planMs += performance.now() - startedAt;
  const environment = new SessionEnvironment(
    { session, parameters, execution, now: Date.now(), fetched: new Map(), subqueries: 0 },
    settings,
  );
  return (await perform(new StatementContext(sql, environment, execution), statement)) ?? undefined;
}

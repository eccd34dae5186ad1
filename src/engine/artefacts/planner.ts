/** Plans the queries of a `.sql` file, in an empty database to which its other statements give the schemas. */

import { analyseResult, fieldsOf } from '../../compiler/analyzer/query.ts';
import { isStored } from '../../compiler/analyzer/schema.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { buildIndex } from '../../packaging/build-index.ts';
import type { PlannedQuery } from '../../packaging/queries-module.ts';
import { fail, MillraceError, toFailure } from '../../runtime/errors.ts';
import type { Int64Mode } from '../../runtime/javascript/recipes.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import { ARTEFACT_FORMAT, type NamedType, type QuerySource } from '../../standalone/artefact.ts';
import { Catalog } from '../catalog/catalog.ts';
import { SessionEnvironment } from '../environment.ts';
import { Execution } from '../execution.ts';
import { parseWithinLimits } from '../limits/text.ts';
import { releasePool, retainPool } from '../pool/pool.ts';
import { Session } from '../session.ts';
import { changeSettings } from '../settings.ts';
import { newState } from '../statement-state.ts';
import { outerSettings, StatementContext } from '../statements/context.ts';
import { execute } from '../statements/execute.ts';
import { Programs } from './programs.ts';
import { Unknowns } from './unknowns.ts';

const DEFINING: readonly ast.Statement['kind'][] = [
  'createTable',
  'createView',
  'createFunction',
  'createDatabase',
  'drop',
  'set',
  'use',
];

const named = ({ name, type }: Field): NamedType => ({ name, type: type.name });

async function withExecution<Result>(work: (execution: Execution) => Promise<Result>): Promise<Result> {
  const execution = new Execution();
  try {
    return await work(execution);
  } finally {
    execution.end();
  }
}

/** Says what to do, if the error may come of a value that is not known yet. */
function explained(error: unknown, unknowns: Unknowns): unknown {
  const { codeName, message } = toFailure(error);
  if (unknowns.values.length === 0 || !/constant/i.test(message)) return error;
  const hint =
    'Parameters and subqueries on tables are not constants in an artefact. SET param_NAME makes a parameter one.';
  return new MillraceError(codeName, `${message}\n${hint}`);
}

export class Planner {
  readonly #session: Session;

  private constructor(session: Session) {
    this.#session = session;
  }

  static async use<Result>(work: (planner: Planner) => Promise<Result>): Promise<Result> {
    const session = new Session(await Catalog.open(undefined));
    // The machine's zone would make the module depend on where it is built.
    session.settings = changeSettings(session.settings, [['session_timezone', 'UTC']]);
    retainPool();
    try {
      return await work(new Planner(session));
    } finally {
      await session.close();
      await session.catalog.close();
      await releasePool();
    }
  }

  parse(sql: string): ast.Statement {
    return parseWithinLimits(sql, this.#session.settings);
  }

  async define(sql: string): Promise<void> {
    await withExecution((execution) => execute(this.#session, { sql, settings: [], parameters: new Map() }, execution));
  }

  /** Whether the statement only declares or sets something. */
  static defines(statement: ast.Statement): boolean {
    const fills = statement.kind === 'createTable' && statement.as?.kind === 'derived' && !statement.empty;
    return DEFINING.includes(statement.kind) && !fills;
  }

  /** `sql` is the source's, where it stands in its file. */
  plan(name: string, source: QuerySource, int64: Int64Mode, sql = source.sql): Promise<PlannedQuery> {
    const statement = this.parse(sql);
    if (statement.kind !== 'query' || statement.outfile)
      return fail('NOT_IMPLEMENTED', `${name} must be a SELECT that writes no file`);
    return withExecution(async (execution) => {
      const unknowns = new Unknowns();
      const state = { ...newState(this.#session, execution), unknowns };
      const outer = new StatementContext(sql, new SessionEnvironment(state, this.#session.settings), execution);
      const context = await outer.withSettings([...statement.settings, ...outerSettings(statement.query)]);
      const plan = await context
        .plan((scope) => analyseResult(scope, statement.query))
        .catch((error) => Promise.reject(explained(error, unknowns)));
      const parts = new Programs(unknowns, context.environment.settings);
      await parts.add(plan.root, (root) => root);
      const inputs = [...parts.inputs].map(([entry, read]) => {
        const database = entry.database === 'default' ? '' : entry.database;
        const declared = entry.definition.columns.filter(isStored);
        const columns = declared.filter((column) => read.has(column.name)).map(named);
        return {
          declared,
          table: { key: database ? `${database}.${entry.name}` : entry.name, database, name: entry.name, columns },
        };
      });
      const fields = fieldsOf(plan).map((field) => ({ name: field.name, type: field.type }));
      const { timeZone } = context.environment.context;
      return {
        format: ARTEFACT_FORMAT,
        name,
        source,
        tables: inputs.map(({ table }) => table),
        parameters: unknowns.parameters.map(named),
        columns: fields.map(named),
        int64,
        build: buildIndex().build,
        plan: { programs: parts.programs, late: parts.late, fields, timeZone, format: statement.format },
        declared: inputs.map(({ declared }) => declared),
        parameterFields: unknowns.parameters,
      };
    });
  }
}

import { analyseSettings } from '../../compiler/analyzer/expressions.ts';
import { scanOf } from '../../compiler/analyzer/from.ts';
import { converted } from '../../compiler/analyzer/query.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import { analyseOwnQuery } from '../../compiler/analyzer/stored-rows.ts';
import { optimize } from '../../compiler/optimizer/optimize.ts';
import type { Step } from '../../compiler/plan/step.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { rowsToBlock } from '../../runtime/columns/builder.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { privateMemory } from '../../runtime/memory.ts';
import type { Table } from '../../runtime/table.ts';
import { type Field, STRING } from '../../runtime/types/data-type.ts';
import type { FormatOptions, Summary } from '../../storage/formats/format.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import { SessionEnvironment } from '../environment.ts';
import type { Execution } from '../execution.ts';
import { LIMIT_SETTINGS } from '../limits/settings.ts';
import { runPlan } from '../run-plan.ts';
import type { Session } from '../session.ts';
import { DEFAULT_SETTINGS, settingsFor } from '../settings.ts';
import { newState } from '../statement-state.ts';
import { SubqueryRunner } from '../subqueries/runner.ts';

/** What a statement returns. A block is valid until the next is asked for. */
export interface Rows {
  readonly fields: readonly Field[];
  readonly blocks: AsyncIterable<Block> | Iterable<Block>;
  /** The statement's own FORMAT. */
  readonly format?: string;
  readonly formatOptions: FormatOptions;
  /** Gives the rows that follow the result, once that has been read. */
  trailer?(): Promise<Pick<Summary, 'totals' | 'extremes' | 'rowsBeforeLimit'>>;
  /** Has the trailer give the rows before a limit too. Call it before reading the blocks. */
  startTally?(): void;
}

/** What a statement runs with. */
export class StatementContext {
  readonly sql: string;
  readonly environment: SessionEnvironment;
  readonly execution: Execution;

  constructor(sql: string, environment: SessionEnvironment, execution: Execution) {
    this.sql = sql;
    this.environment = environment;
    this.execution = execution;
  }

  get session(): Session {
    return this.environment.state.session;
  }

  async analyse<Result>(analysis: (scope: Scope) => Result): Promise<Result> {
    const startedAt = performance.now();
    const result = await this.environment.analyse(this.sql, analysis);
    this.execution.planMs += performance.now() - startedAt;
    return result;
  }

  /** Analyses, and optimises the plan that this gives. */
  plan<Planned extends { readonly root: Step }>(analysis: (scope: Scope) => Planned): Promise<Planned> {
    return this.analyse((scope) => {
      const planned = analysis(scope);
      const { settings } = this.environment;
      const runner = new SubqueryRunner(scope.build, settings, this.execution);
      return { ...planned, root: optimize(planned.root, scope.build, settings, (plan) => runner.blocks(plan)) };
    });
  }

  run(root: Step): AsyncGenerator<Block> {
    return runPlan(root, this.environment.settings, this.execution);
  }

  async withSettings(settings: readonly ast.Setting[]): Promise<StatementContext> {
    if (settings.length === 0) return this;
    const environment = await this.analyse((scope) =>
      analyseSettings(scope, settings).reduce(
        (changed, change, i) => scope.at(settings[i].at, () => changed.withSettings([change])),
        this.environment,
      ),
    );
    return new StatementContext(this.sql, environment, this.execution);
  }

  /** For other text that runs as part of the statement. */
  forSql(sql: string, environment = this.environment): StatementContext {
    return new StatementContext(sql, environment, this.execution);
  }

  /** For computing a table's keys, which must come out the same whatever the session has set. */
  forKeys({ timeZone }: TableDefinition): StatementContext {
    const { state, settings } = this.environment;
    const { execution_mode, max_threads } = settings;
    const fixed = { session_timezone: timeZone, enable_positional_arguments: false };
    const own = {
      ...DEFAULT_SETTINGS,
      ...settingsFor(settings, LIMIT_SETTINGS),
      execution_mode,
      max_threads,
      ...fixed,
    };
    return this.forSql(this.sql, new SessionEnvironment(state, own));
  }

  /** For work that outlasts the statement. It takes one thread, and of the session's limits only that on memory. */
  inBackground(execution: Execution): StatementContext {
    const { execution_mode, max_memory_usage } = this.session.settings;
    const settings = { ...DEFAULT_SETTINGS, execution_mode, max_memory_usage, max_threads: 1 };
    execution.limit(settings);
    return new StatementContext('', new SessionEnvironment(newState(this.session, execution), settings), execution);
  }

  /** Plans a query that the engine wrote, of a table called `source`. Its columns are converted to any fields given. */
  async planOwn(sql: string, source: Table, fields?: readonly Field[]): Promise<Step> {
    const plan = await this.plan((scope) => {
      const { root } = analyseOwnQuery(scope, sql, (inner) => scanOf(inner, source));
      return { root: fields ? converted(scope, root, fields) : root };
    });
    return plan.root;
  }

  /** A result of ordinary text. */
  textRows(names: readonly string[], rows: readonly (readonly string[])[], format: string | undefined): Rows {
    const fields = names.map((name) => ({ name, type: STRING }));
    const block = rowsToBlock(
      rows.map((row) => row.map(encodeUtf8)),
      fields.map(({ type }) => type),
      privateMemory,
    );
    return { fields, blocks: [block], format, formatOptions: this.environment.formats };
  }
}

/** The settings of the outermost SELECT, which hold for running it and writing its result too. */
export function outerSettings(query: ast.Query): readonly ast.Setting[] {
  return query.kind === 'select' ? query.settings : outerSettings(query.right);
}

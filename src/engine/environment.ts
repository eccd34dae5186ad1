/** The analyzer's view of a session. */

import { setMaxListeners } from 'node:events';
import type {
  Environment,
  Readable,
  RestrictedRows,
  SettingChange,
  TableArgument,
  TypedValue,
} from '../compiler/analyzer/environment.ts';
import type { Restriction } from '../compiler/analyzer/restrictions.ts';
import { Scope } from '../compiler/analyzer/scope.ts';
import type { Row } from '../compiler/plan/evaluate.ts';
import type { Expr } from '../compiler/plan/expression.ts';
import { ExpressionBuilder } from '../compiler/plan/expression-builder.ts';
import type { LateValue } from '../compiler/plan/late.ts';
import type { Step } from '../compiler/plan/step.ts';
import { QUERY_SETTINGS } from '../compiler/settings.ts';
import type * as ast from '../compiler/syntax/ast.ts';
import type { QueryContext, ScalarFunction } from '../functions/definition.ts';
import type { DictionaryAccess } from '../functions/dictionaries/access.ts';
import type { OwnFunctions } from '../functions/family.ts';
import { FUNCTION_SETTINGS } from '../functions/settings.ts';
import { encodeUtf8 } from '../runtime/bytes.ts';
import { fail, MillraceError } from '../runtime/errors.ts';
import type { Table } from '../runtime/table.ts';
import { type DataType, type Field, STRING } from '../runtime/types/data-type.ts';
import { identityKey, type Value } from '../runtime/types/value.ts';
import type { FormatOptions } from '../storage/formats/format.ts';
import { FORMAT_SETTINGS } from '../storage/formats/settings.ts';
import { findFiles } from '../storage/objects/files/location.ts';
import type { LocationContext } from '../storage/objects/location.ts';
import { OBJECT_SETTINGS } from '../storage/objects/settings.ts';
import { OUTSIDE_SETTINGS } from '../storage/outside/settings.ts';
import type { TableContext } from '../storage/table-functions/definition.ts';
import { tableFunctionNamed } from '../storage/table-functions/index.ts';
import { checkMode } from './access/modes.ts';
import type { Principal } from './access/principal.ts';
import { checkReadable, restrictionOn } from './access/reading.ts';
import { SYSTEM, unknownTable } from './catalog/catalog.ts';
import type { QualifiedName } from './catalog/definition.ts';
import type { TableEntry } from './catalog/entry.ts';
import type { Execution } from './execution.ts';
import { argumentValue, parameterValue } from './parameters.ts';
import { NO_DATABASE } from './session.ts';
import { changeSettings, type Settings, settingsFor, settingValueOf } from './settings.ts';
import { type StatementState, snapshotOf } from './statement-state.ts';
import { materialisedTable } from './subqueries/materialised.ts';
import { recursiveTable } from './subqueries/recursive.ts';
import { SubqueryRunner } from './subqueries/runner.ts';
import { outcomeOf, settledSubquery, untilComplete } from './suspension.ts';
import { systemTable } from './system/index.ts';
import { systemTimeZone } from './system-time-zone.ts';
import { functionRows, isTableFunction, storedFunctionRows } from './tables/functions.ts';
import { outsideEntries } from './tables/sql-server.ts';
import { calledView, holderOf, throughView } from './tables/view.ts';

/** Aborted when the statement stops, with its error, or ends. */
function signalOf(execution: Execution): AbortSignal {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  execution.onStop(() => {
    try {
      execution.check();
    } catch (reason) {
      controller.abort(reason);
    }
  });
  execution.atEnd(() => controller.abort(new MillraceError('ABORTED', 'The statement has ended')));
  return controller.signal;
}

/** From where names are looked up, and with whose rights. */
interface Standpoint {
  readonly database: string;
  /** Without one, everything is allowed. */
  readonly principal: Principal | undefined;
  /** For SQL that another user wrote, whose tables the session's temporary ones must not hide. */
  readonly isForeign?: true;
  /** A table, and the rows that stand for it. */
  readonly replacement?: readonly [TableEntry, Readable];
  /** Within a view with parameters, its arguments. */
  readonly parameters?: ReadonlyMap<string, TypedValue>;
}

export class SessionEnvironment implements Environment {
  readonly state: StatementState;
  readonly settings: Settings;
  readonly context: QueryContext;
  readonly #standpoint: Standpoint;

  constructor(state: StatementState, settings: Settings, standpoint?: Standpoint) {
    const { database, principal } = state.session;
    this.#standpoint = standpoint ?? { database, principal };
    this.state = state;
    this.settings = settings;
    const timeZone = settings.session_timezone || systemTimeZone();
    this.context = {
      timeZone,
      moment: { now: state.now, instance: state.session.catalog.instance, seed: Math.floor(Math.random() * 2 ** 32) },
      database: this.#standpoint.database,
      client: principal && { user: principal.name, roles: principal.currentRoles },
      settings: settingsFor(settings, FUNCTION_SETTINGS),
    };
  }

  get own(): OwnFunctions {
    return this.state.session.own;
  }

  get formats(): FormatOptions {
    return {
      settings: { ...settingsFor(this.settings, FORMAT_SETTINGS), explicit: this.settings.explicit },
      timeZone: this.context.timeZone,
    };
  }

  withSettings(changes: readonly SettingChange[]): SessionEnvironment {
    const values = changes.map((change) => [change[0], settingValueOf(change)] as const);
    return this.using(changeSettings(this.settings, values));
  }

  forOwnQuery(): SessionEnvironment {
    const differs = this.settings.explicit?.some((name) => name in QUERY_SETTINGS);
    return differs ? this.using({ ...this.settings, ...QUERY_SETTINGS }) : this;
  }

  using(settings: Settings): SessionEnvironment {
    return new SessionEnvironment(this.state, settings, this.#standpoint);
  }

  locations(): LocationContext {
    this.state.signal ??= signalOf(this.state.execution);
    const { signal, session } = this.state;
    return {
      settings: settingsFor(this.settings, OBJECT_SETTINGS),
      signal,
      cache: this.settings.enable_filesystem_cache ? session.catalog.remoteCache : undefined,
      confinement: session.isConfined ? session.catalog.host?.confinement : undefined,
    };
  }

  get tableContext(): TableContext {
    const { settings } = this;
    const find = this.state.session.catalog.collections.finder(settings.allow_named_collection_override_by_default);
    return {
      query: this.context,
      formats: this.formats,
      outside: settingsFor(settings, OUTSIDE_SETTINGS),
      inserted: this.state.inserted,
      collection: (name) => {
        this.require('NAMED COLLECTION', ['', name]);
        return find(name);
      },
      cluster: (name) =>
        this.state.session.catalog.host?.clusters.get(name) ??
        fail('CLUSTER_DOESNT_EXIST', `There is no cluster ${name} in remote_servers`),
      locations: () => this.locations(),
    };
  }

  inDatabase(database: string): SessionEnvironment {
    return new SessionEnvironment(this.state, this.settings, { ...this.#standpoint, database });
  }

  /** For SQL that someone else has stored, which has that user's rights or, without a user, all. */
  onBehalfOf(principal: Principal | undefined, database: string): SessionEnvironment {
    return new SessionEnvironment(this.state, this.settings, { database, principal, isForeign: true });
  }

  /** Whether the user may know of a database, a table or a column. */
  sees(...path: string[]): boolean {
    return path[0] === NO_DATABASE || (this.#standpoint.principal?.sees(path) ?? true);
  }

  holds(privilege: string, path: readonly string[]): boolean {
    return this.#standpoint.principal?.holds(privilege, path) ?? true;
  }

  require(privilege: string, path: readonly string[]): void {
    this.#standpoint.principal?.require(privilege, path);
  }

  /** Refuses a user who may not reach this kind of place outside the database. */
  requireSource(source: string | undefined): void {
    const { principal } = this.#standpoint;
    if (!source || !principal) return;
    principal.require(source);
    checkMode(this.settings, 'session');
  }

  /** As a materialized view sees things: its source has only the rows that are being inserted. */
  replacing(entry: TableEntry, rows: Readable): SessionEnvironment {
    return new SessionEnvironment(this.state, this.settings, { ...this.#standpoint, replacement: [entry, rows] });
  }

  rowFormatter(format: string, fields: readonly Field[], keepsNewline: boolean): ScalarFunction {
    if (this.state.unknowns) fail('NOT_IMPLEMENTED', 'An artefact cannot use formatRow');
    const { formats } = this;
    const key = JSON.stringify([
      'formatRow',
      format,
      fields.map(({ name, type }) => [name, type.name]),
      keepsNewline,
      formats,
    ]);
    return this.prepare(key, async () =>
      (await import('./format-row.ts')).rowFormatter(format, fields, keepsNewline, formats),
    );
  }

  withParameters(parameters: ReadonlyMap<string, TypedValue>): SessionEnvironment {
    return new SessionEnvironment(this.state, this.settings, { ...this.#standpoint, parameters });
  }

  userFunction(name: string): ast.Lambda | undefined {
    return this.state.session.catalog.names.functions.get(name);
  }

  rows(plan: Step, build: ExpressionBuilder): readonly Row[] {
    return this.fetch(`subquery ${this.state.subqueries++}`, () => this.#runner(build).rows(plan));
  }

  late(value: LateValue, build: ExpressionBuilder): Expr | undefined {
    const { unknowns, session } = this.state;
    if (value.kind === 'parameter' && (this.#standpoint.parameters || session.parameters.has(value.name)))
      return undefined;
    return unknowns?.late(value, build, this.#runner(build));
  }

  settled(build: ExpressionBuilder, analyse: () => Expr): Expr {
    return settledSubquery(this.state, build, analyse);
  }

  materialise(name: string, plan: Step, build: ExpressionBuilder): Table {
    return materialisedTable(name, plan, this.#runner(build));
  }

  recursion(name: string, first: Step, next: (previous: Table) => Step, build: ExpressionBuilder): Table {
    return recursiveTable(name, first, next, this.#runner(build));
  }

  #runner(build: ExpressionBuilder): SubqueryRunner {
    this.state.premises = undefined;
    return new SubqueryRunner(build, this.settings, this.state.execution);
  }

  #locate(database: string | undefined, name: string): QualifiedName {
    const { database: current, isForeign } = this.#standpoint;
    return isForeign ? [database ?? current, name] : this.state.session.locate(database, name, current);
  }

  table(database: string | undefined, name: string): Readable {
    const { session } = this.state;
    const { principal } = this.#standpoint;
    const open = session.input?.open;
    const located = this.#locate(database, name);
    const isUnlisted = database === undefined && located[0] !== SYSTEM && !session.has(located);
    if (open && isUnlisted && name === 'table') return this.fetch('input', () => open(this.tableContext));
    if (isUnlisted && this.#namesFiles(name))
      return this.rowsOfFunction('file', [{ type: STRING, value: encodeUtf8(name) }]);
    if (principal) checkReadable(principal, located);
    if (located[0] === SYSTEM) {
      this.state.premises = undefined;
      return systemTable(name, this);
    }
    this.#premised((state) => state.session.temporary.get(name));
    return this.rowsOf(this.entry(located));
  }

  /** Whoever asks has checked that the user may read it. */
  rowsOf(entry: TableEntry): Readable {
    const { replacement } = this.#standpoint;
    if (replacement?.[0] === entry) return replacement[1];
    const holder = holderOf(entry);
    const rows = this.state.unknowns?.input(holder) ?? holder.instance.readable(this);
    return holder === entry ? rows : throughView(entry, holder, rows);
  }

  /** A table of which the user may read every row and column. */
  wholeEntry(name: QualifiedName): TableEntry {
    const { principal } = this.#standpoint;
    if (name[0] !== NO_DATABASE) this.require('SELECT', name);
    if (principal && restrictionOn(this, principal, name))
      fail(
        'ACCESS_DENIED',
        `${principal.name}: A row policy holds on table ${name[1]}, so it can only be read in FROM`,
      );
    this.#premised((state) => state.session.temporary.get(name[1]));
    return this.entry(name);
  }

  /** Called during analysis, since the table may be another server's. */
  entry(name: QualifiedName): TableEntry {
    const { session } = this.state;
    if (!session.catalog.names.engines.has(name[0])) return session.entry(name);
    return outsideEntries(this, ...name)[0] ?? unknownTable(name, []);
  }

  /** Likewise. */
  has(name: QualifiedName): boolean {
    return this.state.session.has(name) || outsideEntries(this, ...name).length > 0;
  }

  dictionary(name: string, build: ExpressionBuilder, isJoinTable?: boolean): DictionaryAccess<Expr> {
    if (isJoinTable)
      return this.prepare('join tables', () => import('./dictionaries/join-table.ts')).joinTableAccess(
        this,
        name,
        build,
      );
    const { dictionaryAccess } = this.prepare('dictionaries', () => import('./dictionaries/access.ts'));
    return dictionaryAccess(this, name, build);
  }

  restriction(database: string | undefined, name: string): Restriction | undefined {
    const { principal } = this.#standpoint;
    return principal && restrictionOn(this, principal, this.#locate(database, name));
  }

  /** As in `FROM 'data.csv'`. A plain word is never taken for a file, lest that hide a mistake. */
  #namesFiles(name: string): boolean {
    if (!/[./*]/.test(name) || this.#standpoint.principal?.holds('FILE') === false) return false;
    return this.fetch(
      `files ${name}`,
      async () => (await findFiles(name, this.locations()).catch(() => [])).length > 0,
    );
  }

  /** What `take` gave the first time that the statement asked. */
  snapshotOf<Snapshot>(table: object, take: (execution: Execution) => Snapshot): Snapshot {
    return this.#premised((state) => snapshotOf(state, table, take));
  }

  /** Looks something up, which a later statement must find the same to use this one's plan. */
  #premised<Found>(look: (state: StatementState) => Found, keyOf = (found: Found): unknown => found): Found {
    const found = look(this.state);
    const key = keyOf(found);
    this.state.premises?.push((later) => keyOf(look(later)) === key);
    return found;
  }

  tableFunction(name: string, args: readonly TableArgument[], database?: string): Readable | RestrictedRows {
    const { session } = this.state;
    const path = this.#locate(database, name);
    const mayBeView = (database !== undefined || !isTableFunction(name)) && session.has(path) && this.sees(...path);
    if (mayBeView && session.entry(path).definition.columns.length === 0) {
      if (path[0] !== NO_DATABASE) this.require('SELECT', path);
      this.#premised((state) => state.session.temporary.get(name));
      return { whole: calledView(session.entry(path), args, this), restriction: this.restriction(database, name) };
    }
    if (database) fail('UNKNOWN_FUNCTION', `Database ${database} has no view ${name} with parameters`);
    return functionRows(this, this.#standpoint.principal, (...parts) => this.#locate(...parts), name, args);
  }

  rowsOfFunction(name: string, args: readonly TableArgument[], fields?: readonly Field[]): Table {
    return storedFunctionRows(this, name, args, fields);
  }

  carriesCall(outer: string, inner: string): boolean {
    return isTableFunction(inner) && tableFunctionNamed(outer)?.carriesCall === true;
  }

  parameter(name: string, type: DataType): Value {
    const own = this.#standpoint.parameters;
    if (own) return argumentValue(name, type, own.get(name), this.context);
    return this.#premised(
      ({ parameters, session }) => parameterValue(name, type, parameters, session.parameters, this.context),
      (value) => identityKey([value]),
    );
  }

  /** Like `prepare`, for what may be different the next time. */
  fetch<Result>(key: string, load: () => Result | Promise<Result>): Result {
    this.state.premises = undefined;
    return this.prepare(key, load);
  }

  /** The result of `load`, which runs once for a key, and may suspend the analysis. */
  prepare<Result>(key: string, load: () => Result | Promise<Result>): Result {
    return outcomeOf(this.state, key, load);
  }

  /** Runs some analysis of the statement to its end. */
  analyse<Result>(sql: string, analysis: (scope: Scope) => Result): Promise<Result> {
    return untilComplete(this.state, () => {
      const build = this.state.unknowns?.restart(this.context) ?? new ExpressionBuilder(this.context);
      const result = analysis(new Scope(sql, this, build));
      if (build.isMomentary) this.state.premises = undefined;
      return result;
    });
  }
}

import type { TypedValue } from '../compiler/analyzer/environment.ts';
import type { Field } from '../runtime/types/data-type.ts';
import type { Unknowns } from './artefacts/unknowns.ts';
import type { Execution } from './execution.ts';
import type { Premise } from './plan-cache.ts';
import type { Session } from './session.ts';

/** What the environments of one statement share. */
export interface StatementState {
  readonly session: Session;
  readonly parameters: ReadonlyMap<string, unknown>;
  readonly execution: Execution;
  readonly now: number;
  /** The outcomes of the I/O done so far. */
  readonly fetched: Map<string, () => unknown>;
  /** The state of each table when the statement first read it. */
  readonly snapshots: Map<object, unknown>;
  /** Numbers the subqueries that analysis runs. Each attempt meets them in the same order. */
  subqueries: number;
  /** By its number, the value of one, and the number after those within it. */
  readonly settled: Map<number, TypedValue & { readonly next: number }>;
  /** What a later statement must find to use this one's plan. Undefined once analysis has used what cannot be checked. */
  premises: Premise<StatementState>[] | undefined;
  /** Set while a query is planned for an artefact. */
  unknowns?: Unknowns;
  /** For the query of an insert: the columns that it is into. */
  inserted?: readonly Field[];
  /** For SHOW: the only database whose server is asked for its tables. */
  shownDatabase?: string;
  /** Made when the statement first uses a file or a URL. */
  signal?: AbortSignal;
}

export function newState(
  session: Session,
  execution: Execution,
  parameters: StatementState['parameters'] = new Map(),
): StatementState {
  const { settings, database, own, principal, catalog } = session;
  const { names, redefinitions } = catalog;
  const isUnchanged = ({ session: later }: StatementState) =>
    later.settings === settings &&
    later.database === database &&
    later.own === own &&
    later.principal === principal &&
    catalog.names === names &&
    catalog.redefinitions === redefinitions;
  const [fetched, snapshots] = [new Map(), new Map()];
  return {
    session,
    parameters,
    execution,
    now: Date.now(),
    fetched,
    snapshots,
    subqueries: 0,
    settled: new Map(),
    premises: [isUnchanged],
  };
}

/** What `take` gave the first time that the statement asked about this table. */
export function snapshotOf<Snapshot>(
  state: StatementState,
  table: object,
  take: (execution: Execution) => Snapshot,
): Snapshot {
  if (!state.snapshots.has(table)) state.snapshots.set(table, take(state.execution));
  return state.snapshots.get(table) as Snapshot;
}

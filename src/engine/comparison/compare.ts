/** Runs a query on both engines, and finds where they part. */

import type { Row } from '../../compiler/plan/evaluate.ts';
import { describeStep } from '../../compiler/plan/explain.ts';
import type { Step } from '../../compiler/plan/step.ts';
import { columnsOf, expressionsOf, stepsIn } from '../../compiler/plan/structure.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { blockToRows } from '../../runtime/columns/reader.ts';
import { MillraceError, toMillraceError } from '../../runtime/errors.ts';
import { heapSizeOfList } from '../../runtime/heap-size.ts';
import { quotedWriter } from '../../runtime/text/write.ts';
import { runPlan } from '../run-plan.ts';
import type { StatementContext } from '../statements/context.ts';
import { planSelect, type SelectPlan } from '../statements/select.ts';
import { isClose, unmatchedRows } from './differences.ts';

const ENGINES = ['compiled', 'interpreted'] as const;
type Engine = (typeof ENGINES)[number];

export interface EngineRun {
  readonly rows: number;
  readonly planMs: number;
  readonly compileMs: number;
  readonly runMs: number;
  readonly error?: string;
}

export interface Difference {
  /** The first step whose output differs. Absent if the cause is a subquery that ran during planning. */
  readonly step?: string;
  /** Why the engines need not agree there, if they need not. */
  readonly excuse?: string;
  readonly inOrderOnly: boolean;
  /** For each engine, how many of the result's rows it alone gave, and the first few as text. */
  readonly only: Readonly<Record<Engine, { readonly count: number; readonly rows: readonly string[] }>>;
}

export type Comparison = Readonly<Record<Engine, EngineRun>> & {
  readonly same: boolean;
  readonly difference?: Difference;
};

type Outcome = readonly Row[] | MillraceError;

const SHOWN_ROWS = 10;

async function outcomeOf(
  { execution }: StatementContext,
  { settings }: SelectPlan,
  root: Step,
  engine: Engine,
): Promise<Outcome> {
  const types = columnsOf(root).map(({ type }) => type);
  const rows: Row[] = [];
  try {
    for await (const block of runPlan(root, { ...settings, execution_mode: engine }, execution)) {
      for (const row of blockToRows(block, types)) rows.push(row);
      execution.workspace.holdOnHeap(rows, heapSizeOfList(rows));
    }
    return rows;
  } catch (error) {
    execution.check();
    return toMillraceError(error);
  } finally {
    execution.workspace.holdOnHeap(rows, 0);
  }
}

function agree(a: Outcome, b: Outcome): boolean {
  if (a instanceof MillraceError || b instanceof MillraceError)
    return Reflect.get(a, 'code') === Reflect.get(b, 'code');
  return unmatchedRows(a, b).every(({ length }) => length === 0);
}

const inSameOrder = (a: Outcome, b: Outcome): boolean =>
  a instanceof MillraceError || b instanceof MillraceError || isClose(a, b);

/** Rows that tie may come in any order, so a sort is judged by its keys. */
async function sortsAlike(context: StatementContext, plan: SelectPlan, step: Step): Promise<boolean> {
  if (step.kind !== 'sort') return true;
  const definitions = step.keys.map(({ expr }) => ({ column: plan.build.column('key', expr.type), expr }));
  const keys: Step = { kind: 'project', input: step, definitions };
  return inSameOrder(
    await outcomeOf(context, plan, keys, 'compiled'),
    await outcomeOf(context, plan, keys, 'interpreted'),
  );
}

/** The sort that gives the result its order, if one does. */
function orderingSort(step: Step): Step | undefined {
  if (step.kind === 'sort') return step;
  return /^(project|filter|limit|limitBy|fill)$/.test(step.kind) && 'input' in step
    ? orderingSort(step.input)
    : undefined;
}

/** Steps that may give more rows than are needed, or that give states, have no output of their own to compare. */
const isComparable = (step: Step): boolean =>
  step.kind !== 'aggregate' && !((step.kind === 'scan' || step.kind === 'limitBy') && step.limit !== undefined);

async function firstDiffering(context: StatementContext, plan: SelectPlan): Promise<Step | undefined> {
  for (const step of stepsIn(plan.root).filter(isComparable)) {
    const [a, b] = [
      await outcomeOf(context, plan, step, 'compiled'),
      await outcomeOf(context, plan, step, 'interpreted'),
    ];
    if (!agree(a, b) || !(await sortsAlike(context, plan, step)))
      return step.kind === 'mergeAggregates' ? step.input : step;
  }
  return undefined;
}

function excuseFor(step: Step): string | undefined {
  if (expressionsOf(step).some(({ traits }) => traits.nondeterministic))
    return 'It calls a function that gives other values on each run.';
  const cuts = step.kind === 'limit' || step.kind === 'limitBy' || (step.kind === 'sort' && step.limit !== undefined);
  return cuts ? 'It keeps some rows of many, and may choose among those that have no order.' : undefined;
}

async function differenceOf(
  context: StatementContext,
  plan: SelectPlan,
  outcomes: readonly Outcome[],
): Promise<Difference> {
  const [a, b] = outcomes.map((outcome) => (outcome instanceof MillraceError ? [] : outcome));
  const writers = plan.fields.map(({ type }) => quotedWriter(type, plan.formatOptions.timeZone));
  const [compiled, interpreted] = unmatchedRows(a, b).map((rows) => ({
    count: rows.length,
    rows: rows
      .slice(0, SHOWN_ROWS)
      .map((row) => decodeUtf8(`(${row.map((value, i) => writers[i](value)).join(', ')})`)),
  }));
  const step = await firstDiffering(context, plan);
  const inOrderOnly = agree(outcomes[0], outcomes[1]);
  return {
    step: step && describeStep(step),
    excuse: step && excuseFor(step),
    inOrderOnly,
    only: { compiled, interpreted },
  };
}

export async function compareEngines(context: StatementContext, statement: ast.QueryStatement): Promise<Comparison> {
  const { environment, execution } = context;
  const runs = [];
  for (const engine of ENGINES) {
    const own = context.forSql(context.sql, environment.using({ ...environment.settings, execution_mode: engine }));
    const startedAt = performance.now();
    const plan = await planSelect(own, statement);
    const [plannedAt, compiledBefore] = [performance.now(), execution.compileMs];
    const outcome = await outcomeOf(context, plan, plan.root, engine);
    const compileMs = execution.compileMs - compiledBefore;
    const times = { planMs: plannedAt - startedAt, compileMs, runMs: performance.now() - plannedAt - compileMs };
    const told =
      outcome instanceof MillraceError
        ? { rows: 0, error: `${outcome.codeName}: ${outcome.message}` }
        : { rows: outcome.length };
    runs.push({ plan, outcome, report: { ...told, ...times } });
  }
  const [{ plan }, outcomes] = [runs[0], runs.map(({ outcome }) => outcome)];
  const [a, b] = outcomes;
  if (a instanceof MillraceError && agree(a, b)) throw a;
  const sort = orderingSort(plan.root);
  const same = agree(a, b) && (!sort || inSameOrder(a, b) || (await sortsAlike(context, plan, sort)));
  const difference = same ? undefined : await differenceOf(context, plan, outcomes);
  return { same, compiled: runs[0].report, interpreted: runs[1].report, difference };
}

import { explainProgram, programGraph } from '../../codegen/explain.ts';
import { moduleSource } from '../../codegen/link.ts';
import { analyseSettings } from '../../compiler/analyzer/expressions.ts';
import { analyseResult } from '../../compiler/analyzer/query.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import { explainPlan } from '../../compiler/plan/explain.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatStatement } from '../../compiler/syntax/format.ts';
import { outlineStatement } from '../../compiler/syntax/outline.ts';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import { programFor } from '../run-plan.ts';
import { settingValueOf } from '../settings.ts';
import { outerSettings, type Rows, type StatementContext } from './context.ts';
import { measuredRun } from './explain-analyze.ts';

/** ClickHouse's options. Those without a meaning here ask for what is shown anyway. */
const OPTIONS = ['header', 'optimize', 'graph', 'description', 'actions', 'compact', 'json'];

async function comparisonLines(
  context: StatementContext,
  query: ast.QueryStatement,
  asJson = false,
): Promise<string[]> {
  const { compareEngines } = await import('../comparison/compare.ts');
  const { describeComparison } = await import('../comparison/describe.ts');
  const comparison = await compareEngines(context, query);
  return asJson ? [JSON.stringify(comparison)] : describeComparison(comparison);
}

async function linesOf(context: StatementContext, { what, statement, options }: ast.Explain): Promise<string[]> {
  const changes = await context.analyse((scope) => analyseSettings(scope, options));
  const chosen = new Map(changes.map((change) => [change[0], Boolean(settingValueOf(change))]));
  for (const name of chosen.keys()) {
    if (!OPTIONS.includes(name))
      fail('UNKNOWN_SETTING', `Unknown option ${name} of EXPLAIN${suggestion(name, OPTIONS)}`);
  }
  if (chosen.get('graph') && what !== 'PIPELINE') fail('NOT_IMPLEMENTED', 'Only EXPLAIN PIPELINE draws a graph');
  if (chosen.get('json') && what !== 'COMPARE') fail('NOT_IMPLEMENTED', 'Only EXPLAIN COMPARE writes JSON');
  if (what === 'AST') return outlineStatement(statement);
  if (what === 'SYNTAX') return formatStatement(statement).split('\n');
  if (statement.kind !== 'query') return fail('INCORRECT_QUERY', `EXPLAIN ${what} takes a SELECT`);

  const inner = await context.withSettings([...statement.settings, ...outerSettings(statement.query)]);
  if (what === 'COMPARE') return comparisonLines(inner, statement, chosen.get('json'));
  const analysis = (scope: Scope) => analyseResult(scope, statement.query);
  const unoptimised = what === 'PLAN' && chosen.get('optimize') === false;
  const { root } = await (unoptimised ? inner.analyse(analysis) : inner.plan(analysis));
  if (what === 'PLAN') return explainPlan(root, chosen.get('header'));
  if (what === 'ANALYZE') return measuredRun(inner, root);
  const program = await programFor(root, inner.environment.settings);
  if (what === 'PIPELINE') return chosen.get('graph') ? programGraph(program) : explainProgram(program);
  return moduleSource(program.module, './kernels.js').trimEnd().split('\n');
}

export async function explain(outer: StatementContext, statement: ast.Explain): Promise<Rows> {
  const context = await outer.withSettings(statement.settings);
  const lines = await linesOf(context, statement);
  return context.textRows(
    ['explain'],
    lines.map((line) => [line]),
    statement.format,
  );
}

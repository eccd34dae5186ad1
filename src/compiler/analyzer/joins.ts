/** JOIN in FROM: its step, and what each name means after it. */

import { canBeNullable, type DataType, nullable } from '../../runtime/types/data-type.ts';
import { supertype } from '../../runtime/types/supertype.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import { columnsIn, conjunctsOf, type Expr } from '../plan/expression.ts';
import { joinKey, splitJoinCondition } from '../plan/join-keys.ts';
import { type Definition, passedOn, type Step } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type * as ast from '../syntax/ast.ts';
import { columnName } from './column-names.ts';
import { analyseCondition, analyseExpression, analyseUnaliased } from './expressions.ts';
import type { Relation } from './from.ts';
import { findSource } from './identifiers.ts';
import { combineSources } from './join-names.ts';
import { joinStep, kindOf, type Matching, pasted } from './join-steps.ts';
import { checkJoinTable } from './join-tables.ts';
import type { Scope, Source } from './scope.ts';
import { blankTotals, orBlank } from './totals.ts';

/** A column of USING, and its two sides. */
export interface Shared {
  readonly name: string;
  readonly left: Expr;
  readonly right: Expr;
  readonly type: DataType;
  /** Its left side is an alias of the select list, so the tables' own columns stay apart. */
  readonly isSelected?: boolean;
}

interface Matched extends Matching {
  readonly shared: readonly Shared[];
  /** The two sides, with the array joins that ON needs. */
  readonly steps?: readonly Step[];
}

function matchUsing(scope: Scope, items: readonly ast.Expression[], left: Relation, right: Relation): Matched {
  const names = new Set<string>();
  const shared = items.map((item) => {
    const name = item.alias ?? (item.kind === 'identifier' ? item.parts.join('.') : columnName(scope, item));
    if (names.has(name)) scope.fail(item.at, 'BAD_ARGUMENTS', `USING names ${name} twice`);
    names.add(name);
    const selected = scope.environment.settings.analyzer_compatibility_join_using_top_level_identifier
      ? scope.selected.find(({ alias }) => alias === name)
      : undefined;
    const find = ({ sources }: Relation, side: string) => {
      scope.sources = sources;
      if (side === 'left' && selected) return analyseExpression(scope, selected);
      const owners = new Set(
        scope
          .sourcesNamed(name)
          .flatMap(({ shadowed, qualifiers }) => (shadowed || qualifiers.length === 0 ? [] : [qualifiers])),
      );
      if (owners.size > 1)
        scope.fail(item.at, 'AMBIGUOUS_IDENTIFIER', `More than one table on the ${side} has a column ${name}`);
      const written = side === 'left' && (item.alias !== undefined || item.kind !== 'identifier');
      const value = written
        ? analyseUnaliased(scope, item)
        : (findSource(scope, [name]) ?? findSource(scope, name.split('.')))?.value;
      return value ?? scope.fail(item.at, 'UNKNOWN_IDENTIFIER', `The ${side} table has no column ${name}`);
    };
    const [a, b] = [find(left, 'left'), find(right, 'right')];
    return {
      name,
      left: a,
      right: b,
      type: scope.at(item.at, () => supertype([a.type, b.type])),
      isSelected: Boolean(selected),
    };
  });
  return { keys: shared.map((column) => joinKey(column.left, column.right, scope.build)), rest: [], shared };
}

/** The names that both sides have, as a USING would list them. */
function naturalKeys(left: Relation, right: Relation, at: number): ast.Identifier[] {
  const [a, b] = [left, right].map(
    ({ sources }) => new Set(sources.flatMap(({ name, hidden, shadowed }) => (hidden || shadowed ? [] : [name]))),
  );
  return [...a].filter((name) => b.has(name)).map((name) => ({ kind: 'identifier', parts: [name], at }));
}

function matchOn(scope: Scope, on: ast.Expression, left: Relation, right: Relation): Matched {
  scope.sources = combineSources(left, right, [], scope.environment.settings.single_join_prefer_left_table);
  scope.fetchesSets = true;
  const condition = analyseCondition(scope, on, 'ON');
  scope.fetchesSets = false;
  const steps = [left.step, right.step];
  for (const { kind, column, inputs } of scope.deferredIn([condition])) {
    const side = steps.findIndex((step) => inputs.flatMap(columnsIn).every((used) => columnsOf(step).includes(used)));
    if (kind === 'arrayJoin' && side >= 0) {
      steps[side] = { kind: 'arrayJoin', input: steps[side], arrays: [{ column, expr: inputs[0] }], left: false };
      continue;
    }
    scope.fail(
      on.at,
      'INVALID_JOIN_ON_EXPRESSION',
      'ON cannot hold an aggregate, a window, a correlated subquery, or an arrayJoin of both sides',
    );
  }
  return { ...splitJoinCondition(conjunctsOf(condition), steps[0], steps[1], scope.build, true), shared: [], steps };
}

/** A side's step and names after the join. A side that may be missing gets fresh columns, whose defaults stand for it. */
function sideOf(
  scope: Scope,
  { step, sources, tables, totals }: Relation,
  padded: boolean,
  shared: ReadonlyMap<Expr, DataType>,
) {
  const { build, environment } = scope;
  const added: Definition[] = [];
  const replacements = new Map<Expr, Expr>();
  for (const value of new Set([...sources.map((source) => source.value), ...shared.keys()])) {
    const converted = build.cast(value, shared.get(value) ?? value.type);
    const nulls = padded && environment.settings.join_use_nulls && canBeNullable(converted.type);
    const expr = nulls ? build.cast(converted, nullable(converted.type)) : converted;
    const column = padded ? build.column(value.kind === 'column' ? value.name : 'key', expr.type) : undefined;
    if (column) added.push({ column, expr });
    replacements.set(value, column ?? expr);
  }
  const after = (value: Expr) => replacements.get(value) ?? value;
  const extended = (input: Step): Step =>
    padded ? { kind: 'project', input, definitions: [...columnsOf(input).map(passedOn), ...added] } : input;
  return {
    step: extended(step),
    totals: totals && extended(orBlank(scope, totals)),
    /** In place of totals, if only the other side has them. A column that the join makes Nullable is NULL. */
    blankTotals(): Step {
      const definitions = added.map(({ column, expr }) => ({
        column,
        expr: expr.constant === undefined ? build.constant(column.type, defaultValue(column.type)) : build.folded(expr),
      }));
      return {
        kind: 'project',
        input: blankTotals(scope, step),
        definitions: [...columnsOf(step).map(passedOn), ...definitions],
      };
    },
    tables,
    after,
    sources: sources.map((source): Source => ({ ...source, value: after(source.value) })),
  };
}

function tablesIn(node: ast.TableExpression | undefined): ast.TableExpression[] {
  if (node?.kind === 'join') return [...tablesIn(node.left), node.right];
  return node?.kind === 'arrayJoin' ? tablesIn(node.input) : node ? [node] : [];
}

function checkAliases(scope: Scope, { type, left, right }: ast.Join): void {
  const aliasOf = (table: ast.TableExpression) => ('alias' in table ? table.alias : undefined);
  const alias = aliasOf(right);
  if (alias !== undefined && tablesIn(left).some((table) => aliasOf(table) === alias))
    scope.fail(right.at, 'MULTIPLE_EXPRESSIONS_FOR_ALIAS', `Two tables are called ${alias}`);
  if (!scope.environment.settings.joined_subquery_requires_alias || type === 'PASTE') return;
  const unnamed = [left, right].find((table) => /^(derived|tableFunction)$/.test(table.kind) && !aliasOf(table));
  if (unnamed)
    scope.fail(unnamed.at, 'ALIAS_REQUIRED', 'Under joined_subquery_requires_alias, this table needs an alias');
}

export function analyseJoin(scope: Scope, written: ast.Join, left: Relation, right: Relation): Relation {
  const { build } = scope;
  checkAliases(scope, written);
  const natural = written.natural && naturalKeys(left, right, written.at);
  const node: ast.Join = natural
    ? { ...written, using: natural, type: natural.length > 0 ? written.type : 'CROSS' }
    : written;
  let matching: Matched = { keys: [], rest: [], shared: [] };
  if (node.using) matching = matchUsing(scope, node.using, left, right);
  else if (node.on) matching = matchOn(scope, node.on, left, right);
  checkJoinTable(scope, node, right, matching);

  const shared = matching.shared.filter(({ isSelected }) => !isSelected);
  const { type, strictness } = kindOf(scope, node);
  // A SEMI join never lacks a side, but `join_use_nulls` makes that side Nullable all the same.
  const pads = strictness !== 'SEMI' || scope.environment.settings.join_use_nulls;
  const keeps = (side: string) => pads && (type === side || type === 'FULL');
  const [leftStep, rightStep] = matching.steps ?? [left.step, right.step];
  const a = sideOf(
    scope,
    { ...left, step: leftStep },
    keeps('RIGHT'),
    new Map(shared.map((column) => [column.left, column.type])),
  );
  const b = sideOf(
    scope,
    { ...right, step: rightStep },
    keeps('LEFT'),
    new Map(shared.map((column) => [column.right, column.type])),
  );
  const merged = shared.map(({ name, ...sides }) => {
    const [first, second] = [a.after(sides.left), b.after(sides.right)];
    if (type !== 'FULL') return { name, value: type === 'RIGHT' ? second : first, sides: [first, second] };
    // A missing side has the default value, and a matched pair has two equal ones.
    const missing = build.call('isNotDistinctFrom', [first, build.constant(first.type, defaultValue(first.type))]);
    return { name, value: build.call('if', [missing, second, first]), sides: [first, second] };
  });
  const step = type === 'PASTE' ? pasted(scope, a.step, b.step) : joinStep(scope, node, matching, a.step, b.step);
  const totals: Step | undefined = (a.totals || b.totals) && {
    kind: 'join',
    left: a.totals ?? a.blankTotals(),
    right: b.totals ?? b.blankTotals(),
    keys: [],
    pairs: 'all',
    keepsLeft: false,
    keepsRight: 'none',
  };
  const sources = combineSources(a, b, merged, scope.environment.settings.single_join_prefer_left_table);
  return { step, sources, totals, tables: left.tables + right.tables };
}

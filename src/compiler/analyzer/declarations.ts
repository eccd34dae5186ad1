/** Opening the scope of a SELECT: its settings, common tables and aliases. */

import type * as ast from '../syntax/ast.ts';
import { formatExpression } from '../syntax/format.ts';
import { childrenOf } from '../syntax/walk.ts';
import type { Aliases } from './aliases.ts';
import { attempt } from './branches.ts';
import { declareCommonTables } from './common-tables.ts';
import { analyseSettings, analyseUnaliased } from './expressions.ts';
import type { Scope } from './scope.ts';

function groupingKeys(groupBy: ast.GroupBy | undefined): readonly ast.Expression[] {
  if (!groupBy || groupBy.kind === 'all') return [];
  return groupBy.kind === 'sets' ? groupBy.sets.flat() : groupBy.keys;
}

/** The expressions within FROM in which an alias can be defined. An array's own alias names its element instead. */
function expressionsInFrom(from: ast.TableExpression | undefined): readonly ast.Expression[] {
  if (from?.kind === 'arrayJoin') return [...expressionsInFrom(from.input), ...from.arrays.flatMap(childrenOf)];
  if (from?.kind === 'tableFunction') return from.args.filter(({ alias }) => alias !== undefined);
  if (from?.kind !== 'join') return [];
  return [...expressionsInFrom(from.left), ...expressionsInFrom(from.right), ...(from.on ? [from.on] : [])];
}

function refuseRedefinition(scope: Scope, { alias, at }: ast.Expression): never {
  return scope.fail(at, 'MULTIPLE_EXPRESSIONS_FOR_ALIAS', `Alias ${alias} is given to two different expressions`);
}

/** An alias may be defined again in other words, if they mean the same. */
export function checkRespelled(scope: Scope): void {
  const { aliases } = scope;
  for (const node of aliases.respelled) {
    const name = node.alias ?? '';
    const [first, second] = [aliases.definitionOf(name) ?? node, node].map((definition) =>
      attempt(() => aliases.within(name, () => analyseUnaliased(scope, definition))),
    );
    if (first !== second) refuseRedefinition(scope, node);
  }
}

/** Declares the aliases in an expression. Those inside a lambda are its own. */
export function declareAliases(scope: Scope, aliases: Aliases, node: ast.Expression): void {
  const earlier = node.alias === undefined ? undefined : aliases.define(node.alias, node);
  if (earlier && formatExpression(earlier) !== formatExpression(node)) {
    if (aliases !== scope.aliases || node.kind === 'lambda') refuseRedefinition(scope, node);
    aliases.respelled.push(node);
  }
  if (node.kind !== 'lambda' && node.kind !== 'matcher')
    for (const child of childrenOf(node)) declareAliases(scope, aliases, child);
}

export function withSettings(outer: Scope, settings: readonly ast.Setting[]): Scope {
  let { environment } = outer;
  for (const [i, change] of analyseSettings(outer, settings).entries()) {
    environment = outer.at(settings[i].at, () => environment.withSettings([change]));
  }
  return outer.child(environment);
}

export function openScope(outer: Scope, select: ast.Select): Scope {
  const scope = withSettings(outer, select.settings);
  scope.ungrouped = select.groupBy === undefined;
  scope.selected = select.columns;
  scope.prewhere = select.prewhere;
  declareCommonTables(scope, select);
  for (const { name, window } of select.windows) {
    if (scope.windows.has(name)) scope.fail(select.at, 'BAD_ARGUMENTS', `Two windows are called ${name}`);
    scope.windows.set(name, window);
  }
  const clauses = [
    ...select.with,
    ...select.columns,
    ...expressionsInFrom(select.from),
    select.prewhere,
    select.where,
    ...groupingKeys(select.groupBy),
    select.having,
    select.qualify,
    ...select.windows.flatMap(({ window }) => [
      ...window.partitionBy,
      ...window.orderBy.map(({ expression }) => expression),
    ]),
    ...select.orderBy.map(({ expression }) => expression),
    ...(select.limitBy?.by ?? []),
  ];
  for (const node of clauses) if (node) declareAliases(scope, scope.aliases, node);
  return scope;
}

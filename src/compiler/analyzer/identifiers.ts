/** What a name in an expression refers to. */

import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { Expr } from '../plan/expression.ts';
import type * as ast from '../syntax/ast.ts';
import type { Aliases } from './aliases.ts';
import { analyseUnaliased } from './expressions.ts';
import { findNested } from './nested.ts';
import type { Frame, Scope, Source } from './scope.ts';
import { followPath } from './subcolumns.ts';

export const hasQualifier = (source: Source, qualifier: readonly string[]): boolean =>
  qualifier.length === 0 || source.qualifiers.some((own) => own.join('\0') === qualifier.join('\0'));

export interface SourceMatch {
  readonly source: Source;
  readonly value: Expr;
  /** How many leading parts named the table. */
  readonly qualifierLength: number;
}

/** The parts are a qualifier, a column's name, which may hold dots, and a path into tuples. */
export function findSource(scope: Scope, parts: readonly string[]): SourceMatch | undefined {
  for (let start = 0; start <= 2 && start < parts.length; start++) {
    const reaches = (source: Source) => hasQualifier(source, parts.slice(0, start)) && (start > 0 || !source.shadowed);
    for (let end = parts.length; end > start; end--) {
      const source = scope.sourcesNamed(parts.slice(start, end).join('.')).find(reaches);
      const value = source && followPath(scope, source.value, parts.slice(end));
      if (source && value) return { source, value, qualifierLength: start };
    }
  }
  return undefined;
}

function findAlias(
  scope: Scope,
  aliases: Aliases,
  frames: readonly Frame[],
  parts: readonly string[],
): Expr | undefined {
  const resolve = (name: string) => {
    if (aliases.definitionOf(name)?.kind === 'lambda') return undefined;
    return aliases.resolve(name, (definition) => scope.withFrames(frames, () => analyseUnaliased(scope, definition)));
  };
  const whole = resolve(parts.join('.'));
  const head = whole || parts.length === 1 ? undefined : resolve(parts[0]);
  return whole ?? (head && followPath(scope, head, parts.slice(1)));
}

function findInLambdas(scope: Scope, parts: readonly string[]): Expr | undefined {
  for (const [i, { parameters, aliases }] of scope.frames.entries()) {
    const parameter = parameters.get(parts[0]);
    const found = parameter
      ? followPath(scope, parameter, parts.slice(1))
      : findAlias(scope, aliases, scope.frames.slice(i), parts);
    if (found) return found;
  }
  return undefined;
}

/** A column, or a function's parameter, of a query around a subquery in an expression. A subquery in FROM cannot see its neighbours. */
function findOuterColumn(scope: Scope, parts: readonly string[]): Expr | undefined {
  for (let inner = scope; inner.parent; inner = inner.parent) {
    const found = inner.correlates && (findInLambdas(inner.parent, parts) ?? findSource(inner.parent, parts)?.value);
    if (found) return found;
  }
  return undefined;
}

/** An enclosing query's alias is analysed anew here, where its names may mean other columns. */
function findInherited(scope: Scope, parts: readonly string[]): Expr | undefined {
  const [name] = parts;
  if (scope.aliases.definitionOf(name)) return undefined;
  const around = scope.visible();
  for (const outer of [...around, ...around.flatMap(({ reader }) => reader?.visible() ?? [])]) {
    const definition = outer.aliases.definitionOf(name);
    if (!definition || outer.aliases.isOpen(name)) continue;
    scope.aliases.define(name, definition);
    return findAlias(scope, scope.aliases, [], parts);
  }
  return undefined;
}

export function findIdentifier(scope: Scope, parts: readonly string[]): Expr | undefined {
  const column = () => {
    const match = findSource(scope, parts);
    if (match?.source.ambiguous && match.qualifierLength === 0)
      fail('AMBIGUOUS_IDENTIFIER', `More than one table has a column ${parts.join('.')}`);
    // A name in quotes may hold the dots before a subcolumn.
    const dotted = () =>
      parts.some((part) => part.includes('.')) ? findSource(scope, parts.join('.').split('.')) : undefined;
    const found = match?.value ?? findNested(scope, parts);
    const part = found ? undefined : dotted();
    return (
      found ??
      (part && part.qualifierLength < parts.length && part.value !== part.source.value ? part.value : undefined)
    );
  };
  const alias = () => findAlias(scope, scope.aliases, [], parts);
  const own = () =>
    scope.environment.settings.prefer_column_name_to_alias ? (column() ?? alias()) : (alias() ?? column());
  return findInLambdas(scope, parts) ?? own() ?? findInherited(scope, parts) ?? findOuterColumn(scope, parts);
}

/** The functions that a bare name calls, if nothing else has it. */
const WITHOUT_PARENTHESES =
  /^(now|today|curdate|localtimestamp|current_(date|timestamp)|(current_?)?(user|database))$/i;

export function analyseIdentifier(scope: Scope, { parts, at }: ast.Identifier): Expr {
  const found = scope.at(at, () => findIdentifier(scope, parts));
  if (found) return found;
  const name = parts.join('.');
  if (WITHOUT_PARENTHESES.test(name)) return scope.at(at, () => scope.build.call(name, []));
  const qualified =
    parts.length > 1
      ? scope.sources.flatMap((source) => source.qualifiers.map((q) => [...q, source.name].join('.')))
      : [];
  const known = [...scope.sources.map((source) => source.name), ...scope.aliases.names, ...qualified];
  const hint = scope.aliases.isOpen(name) ? ': an alias cannot be defined by itself' : suggestion(name, known);
  return scope.fail(at, 'UNKNOWN_IDENTIFIER', `Unknown identifier ${name}${hint}`);
}

/** What a name in an expression refers to. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { suggestion } from '../../runtime/suggest.ts';
import { arrayType, type DataType, STRING, withoutNull } from '../../runtime/types/data-type.ts';
import type { Expr } from '../plan/expression.ts';
import type * as ast from '../syntax/ast.ts';
import { analyseUnaliased } from './expressions.ts';
import type { Scope, Source } from './scope.ts';

export const hasQualifier = (source: Source, qualifier: readonly string[]): boolean =>
  qualifier.length === 0 || source.qualifiers.some((own) => own.join('\0') === qualifier.join('\0'));

function fieldNames(type: DataType): readonly string[] {
  if (type.kind === 'Array') return fieldNames(type.element);
  const inner = withoutNull(type);
  return inner.kind === 'Tuple' ? (inner.names ?? []) : [];
}

/** Follows `.field` through named tuples, and arrays of them. */
function followPath(scope: Scope, start: Expr, path: readonly string[]): Expr | undefined {
  let value = start;
  for (const field of path) {
    if (value.type.kind === 'Map') value = scope.build.cast(value, arrayType(value.type.element));
    if (!fieldNames(value.type).includes(field)) return undefined;
    value = scope.build.call('tupleElement', [value, scope.build.constant(STRING, encodeUtf8(field))]);
  }
  return value;
}

export interface SourceMatch {
  readonly source: Source;
  readonly value: Expr;
  /** How many leading parts named the table. */
  readonly qualifierLength: number;
}

/** The parts are a qualifier, a column's name, which may hold dots, and a path into tuples. */
export function findSource(scope: Scope, parts: readonly string[]): SourceMatch | undefined {
  for (let start = 0; start <= 2 && start < parts.length; start++) {
    for (let end = parts.length; end > start; end--) {
      const source = scope
        .sourcesNamed(parts.slice(start, end).join('.'))
        .find((named) => hasQualifier(named, parts.slice(0, start)));
      const value = source && followPath(scope, source.value, parts.slice(end));
      if (source && value) return { source, value, qualifierLength: start };
    }
  }
  return undefined;
}

function findAlias(scope: Scope, parts: readonly string[]): Expr | undefined {
  const resolve = (name: string) => scope.aliases.resolve(name, (definition) => analyseUnaliased(scope, definition));
  const whole = resolve(parts.join('.'));
  const head = whole || parts.length === 1 ? undefined : resolve(parts[0]);
  return whole ?? (head && followPath(scope, head, parts.slice(1)));
}

/** An enclosing query's alias is analysed anew here, where its names may mean other columns. */
function findInherited(scope: Scope, parts: readonly string[]): Expr | undefined {
  const [name] = parts;
  if (scope.aliases.definitionOf(name)) return undefined;
  for (let outer = scope.parent; outer; outer = outer.parent) {
    const definition = outer.aliases.definitionOf(name);
    if (!definition || outer.aliases.isOpen(name)) continue;
    scope.aliases.define(name, definition);
    return findAlias(scope, parts);
  }
  return undefined;
}

export function findIdentifier(scope: Scope, parts: readonly string[]): Expr | undefined {
  const column = () => findSource(scope, parts)?.value;
  const alias = () => findAlias(scope, parts);
  const own = scope.environment.settings.prefer_column_name_to_alias ? (column() ?? alias()) : (alias() ?? column());
  return own ?? findInherited(scope, parts);
}

export function analyseIdentifier(scope: Scope, { parts, at }: ast.Identifier): Expr {
  const found = findIdentifier(scope, parts);
  if (found) return found;
  const name = parts.join('.');
  const qualified =
    parts.length > 1
      ? scope.sources.flatMap((source) => source.qualifiers.map((q) => [...q, source.name].join('.')))
      : [];
  const known = [...scope.sources.map((source) => source.name), ...scope.aliases.names, ...qualified];
  const hint = scope.aliases.isOpen(name) ? ': an alias cannot be defined by itself' : suggestion(name, known);
  return scope.fail(at, 'UNKNOWN_IDENTIFIER', `Unknown identifier ${name}${hint}`);
}

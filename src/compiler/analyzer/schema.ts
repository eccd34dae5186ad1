/** A table's columns as they were declared. */
import { checkedType } from '../../functions/states/state-type.ts';
import type { ErrorName } from '../../runtime/error-codes.ts';
import { fail } from '../../runtime/errors.ts';
import { arrayType, type Field, withoutNull } from '../../runtime/types/data-type.ts';
import { declarable, parseDataType } from '../../runtime/types/parse-type.ts';
import type { Expr } from '../plan/expression.ts';
import type * as ast from '../syntax/ast.ts';
import { formatExpression } from '../syntax/format.ts';
import { parseExpression } from '../syntax/parse.ts';
import { childrenOf } from '../syntax/walk.ts';
import { analyseExpression } from './expressions.ts';
import { Scope } from './scope.ts';

export interface ColumnSchema extends Field {
  readonly kind?: 'DEFAULT' | 'MATERIALIZED' | 'ALIAS' | 'EPHEMERAL';
  /** The expression after that word, as SQL. */
  readonly default?: string;
  readonly comment?: string;
  /** When its values give way to the default, as SQL. */
  readonly ttl?: string;
  /** These three have no effect. */
  readonly codec?: string;
  readonly statistics?: string;
  readonly settings?: string;
}

export const isStored = ({ kind }: ColumnSchema): boolean => kind !== 'ALIAS' && kind !== 'EPHEMERAL';

function namesIn(node: ast.Expression): string[] {
  return node.kind === 'identifier' ? [node.parts.join('.'), node.parts[0]] : childrenOf(node).flatMap(namesIn);
}

/** Whatever could be the name of a column in some SQL. */
export const namesUsedIn = (sql: string): string[] => namesIn(parseExpression(sql));

/** Analyses a default, a key or a check, in which the columns' names mean what `valueFor` gives. */
export function analyseStored(
  outer: Scope,
  sql: string,
  names: readonly string[],
  valueFor: (name: string) => Expr,
  fetchesSets = true,
): Expr {
  const node = parseExpression(sql);
  const scope = new Scope(sql, outer.environment, outer.build);
  scope.fetchesSets = fetchesSets;
  const used = [...new Set(namesIn(node))].filter((name) => names.includes(name));
  scope.sources = used.map((name) => ({ name, qualifiers: [], value: valueFor(name) }));
  const expr = analyseExpression(scope, node);
  if (scope.deferred.size > 0) fail('BAD_ARGUMENTS', `${sql} must be computed from one row`);
  return expr;
}

/** Gives each name a value, which may be made from those of other names, but not from its own. */
export function byName(
  names: readonly string[],
  make: (index: number, valueFor: (name: string) => Expr) => Expr,
): Expr[] {
  const values = new Map<string, Expr | undefined>();
  const valueFor = (name: string): Expr => {
    if (!values.has(name)) {
      values.set(name, undefined);
      values.set(name, make(names.indexOf(name), valueFor));
    }
    return values.get(name) ?? fail('CYCLIC_ALIASES', `The default of column ${name} depends on itself`);
  };
  return names.map(valueFor);
}

export function checkDistinctNames(names: readonly string[], code: ErrorName = 'ILLEGAL_COLUMN'): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) fail(code, `Column ${name} is named twice`);
    seen.add(name);
  }
}

/** `n Nested(a T)` stands for `n.a Array(T)`. */
function flattened(scope: Scope, definition: ast.ColumnDefinition): ast.ColumnDefinition[] {
  const { name, type: text, at } = definition;
  const type = text?.startsWith('Nested(') ? scope.at(at, () => parseDataType(text)) : undefined;
  if (type?.kind !== 'Array' || type.element.kind !== 'Tuple') return [definition];
  if (definition.default)
    scope.fail(at, 'NOT_IMPLEMENTED', 'A Nested column cannot have a default: declare its arrays one by one');
  const { elements, names = [] } = type.element;
  return elements.map((element, i) => ({ ...definition, name: `${name}.${names[i]}`, type: arrayType(element).name }));
}

export function analyseColumns(scope: Scope, written: readonly ast.ColumnDefinition[]): ColumnSchema[] {
  const definitions = written.flatMap((definition) => flattened(scope, definition));
  const names = definitions.map(({ name }) => name);
  checkDistinctNames(names);
  const defaults = definitions.map(({ default: given }) => given?.expression && formatExpression(given.expression));
  const columns = byName(names, (index, valueFor) => {
    const { name, type, at } = definitions[index];
    const sql = defaults[index];
    return scope.at(at, () => {
      const fallback = sql === undefined ? undefined : analyseStored(scope, sql, names, valueFor);
      const declared =
        type === undefined ? fallback?.type : checkedType(declarable(parseDataType(type)), scope.build.context);
      if (!declared) return fail('SYNTAX_ERROR', `Column ${name} needs a type or a default`);
      if (withoutNull(declared).kind === 'Nothing')
        fail('ILLEGAL_COLUMN', `A column cannot have the type ${declared.name}`);
      if (fallback) scope.build.cast(fallback, declared);
      return scope.build.column(name, declared);
    });
  });
  return definitions.map(({ name, default: given, comment, codec, ttl, statistics, settings, at }, i) => {
    if (given?.kind === 'ALIAS' && (codec || ttl)) scope.fail(at, 'BAD_ARGUMENTS', 'An ALIAS has no CODEC or TTL');
    return {
      name,
      type: columns[i].type,
      kind: given?.kind,
      default: defaults[i],
      comment,
      codec: codec?.map(formatExpression).join(', '),
      ttl: ttl && formatExpression(ttl),
      statistics,
      settings,
    };
  });
}

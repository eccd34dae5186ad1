/** A table's columns as they were declared, and the plan that fills them on an insert. */
import { checkedType } from '../../functions/states/state-type.ts';
import type { ErrorName } from '../../runtime/error-codes.ts';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import { arrayType, type Field, UINT8, withoutNull } from '../../runtime/types/data-type.ts';
import { declarable, parseDataType } from '../../runtime/types/parse-type.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import type { Expr } from '../plan/expression.ts';
import type { Step } from '../plan/step.ts';
import type * as ast from '../syntax/ast.ts';
import { formatExpression } from '../syntax/format.ts';
import { parseExpression } from '../syntax/parse.ts';
import { childrenOf } from '../syntax/walk.ts';
import { analyseExpression } from './expressions.ts';
import { matchedNames } from './matchers.ts';
import { nestedGroups } from './nested.ts';
import { Scope } from './scope.ts';

export interface ColumnSchema extends Field {
  /** The expression after DEFAULT, as SQL. */
  readonly default?: string;
  readonly comment?: string;
}

function namesIn(node: ast.Expression): string[] {
  return node.kind === 'identifier' ? [node.parts.join('.'), node.parts[0]] : childrenOf(node).flatMap(namesIn);
}

/** Analyses a default, in which the other columns' names mean what `valueFor` gives. */
function analyseDefault(outer: Scope, sql: string, names: readonly string[], valueFor: (name: string) => Expr): Expr {
  const node = parseExpression(sql);
  const scope = new Scope(sql, outer.environment, outer.build);
  const used = [...new Set(namesIn(node))].filter((name) => names.includes(name));
  scope.sources = used.map((name) => ({ name, qualifiers: [], value: valueFor(name) }));
  const expr = analyseExpression(scope, node);
  if (scope.deferred.size > 0) fail('BAD_ARGUMENTS', `A default is computed from one row, which ${sql} is not`);
  return expr;
}

/** Gives each name a value, which may be made from those of other names, but not from its own. */
function byName(names: readonly string[], make: (index: number, valueFor: (name: string) => Expr) => Expr): Expr[] {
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
  const defaults = definitions.map(({ default: given, ttl, at }) => {
    if (ttl || (given && given.kind !== 'DEFAULT'))
      scope.fail(at, 'NOT_IMPLEMENTED', `${given?.kind ?? 'TTL'} columns are not supported`);
    return given?.expression && formatExpression(given.expression);
  });
  const columns = byName(names, (index, valueFor) => {
    const { name, type, at } = definitions[index];
    const sql = defaults[index];
    return scope.at(at, () => {
      const fallback = sql === undefined ? undefined : analyseDefault(scope, sql, names, valueFor);
      const declared =
        type === undefined ? fallback?.type : checkedType(declarable(parseDataType(type)), scope.build.context);
      if (!declared) return fail('SYNTAX_ERROR', `Column ${name} needs a type or a default`);
      if (withoutNull(declared).kind === 'Nothing')
        fail('ILLEGAL_COLUMN', `A column cannot have the type ${declared.name}`);
      if (fallback) scope.build.cast(fallback, declared);
      return scope.build.column(name, declared);
    });
  });
  return definitions.map(({ name, comment }, i) => ({ name, type: columns[i].type, default: defaults[i], comment }));
}

/** The positions of the columns that an insert lists; all, if it lists none. */
export function insertedColumns(
  scope: Scope,
  schema: readonly ColumnSchema[],
  listed: ast.Insert['columns'],
): number[] {
  const names = schema.map(({ name }) => name);
  if (!listed) return [...names.keys()];
  const positions = listed.flatMap((node) => {
    if (node.kind === 'matcher') return matchedNames(scope, node, names).map((name) => names.indexOf(name));
    const name = node.parts.join('.');
    if (names.includes(name)) return [names.indexOf(name)];
    return scope.fail(node.at, 'NO_SUCH_COLUMN_IN_TABLE', `The table has no column ${name}${suggestion(name, names)}`);
  });
  checkDistinctNames(
    positions.map((position) => names[position]),
    'DUPLICATE_COLUMN',
  );
  return positions;
}

/** What the rows of an insert give for one column. */
export interface Supplied {
  readonly value: Expr;
  /** Holds on the rows that ask for the default instead. */
  readonly omitted?: Expr;
}

/** The step that turns an insert's rows into the table's: converted, and with defaults filled in. */
export function planInsert(
  scope: Scope,
  schema: readonly ColumnSchema[],
  input: Step,
  supplied: ReadonlyMap<number, Supplied>,
): Step {
  const { build } = scope;
  const names = schema.map(({ name }) => name);
  const groups = nestedGroups(schema);
  const values = byName(names, (index, valueFor) => {
    const { type, default: sql } = schema[index];
    const fallback = () => {
      if (sql !== undefined) return build.cast(analyseDefault(scope, sql, names, valueFor), type);
      const blank = build.constant(type, defaultValue(type));
      // An omitted member of a Nested column is as long as one that is given.
      const sibling = supplied.has(index)
        ? undefined
        : groups.find((group) => group.includes(index))?.find((other) => supplied.has(other));
      if (sibling === undefined) return blank;
      return build.cast(build.call('arrayResize', [blank, build.call('length', [valueFor(names[sibling])])]), type);
    };
    const given = supplied.get(index);
    if (!given) return fallback();
    const { value } = given;
    const fillsNulls =
      value.type.kind === 'Nullable' && type.kind !== 'Nullable' && scope.environment.settings.insert_null_as_default;
    const omitted = fillsNulls ? build.call('isNull', [value]) : given.omitted;
    const converted = build.cast(fillsNulls ? build.call('assumeNotNull', [value]) : value, type);
    return omitted ? build.cast(build.call('if', [omitted, fallback(), converted]), type) : converted;
  });
  const definitions = values.map((expr, i) => ({ column: build.column(names[i], schema[i].type), expr }));
  const rows: Step = { kind: 'project', input, definitions };
  const checks = groups.map((group) =>
    build.call('validateNestedArraySizes', [build.constant(UINT8, 1), ...group.map((i) => definitions[i].column)]),
  );
  return checks.length === 0 ? rows : { kind: 'filter', input: rows, condition: build.conjunction(checks) };
}

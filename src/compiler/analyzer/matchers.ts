/** Items of a list that stand for several columns: `*`, `COLUMNS(...)` and `untuple(...)`. */

import { encodeUtf8 } from '../../runtime/bytes.ts';
import { compileRegex } from '../../runtime/regex/engines.ts';
import { quoteString } from '../../runtime/text/quote.ts';
import { type DataType, type TupleType, UINT32, withoutNull } from '../../runtime/types/data-type.ts';
import type { Expr } from '../plan/expression.ts';
import type * as ast from '../syntax/ast.ts';
import { columnName } from './column-names.ts';
import { analyseExpression, analyseUnaliased } from './expressions.ts';
import { findIdentifier, findSource, hasQualifier } from './identifiers.ts';
import { qualifiedName } from './join-names.ts';
import { applyLambda } from './lambdas.ts';
import { nestedMembers } from './nested.ts';
import type { Scope } from './scope.ts';

export interface Named {
  readonly name: string;
  readonly value: Expr;
}

interface Matched extends Named {
  /** The name by which EXCEPT and REPLACE know it. Once it is transformed, they pass it by. */
  readonly column?: string;
  /** What a function that is applied to it calls it, where that is not its name. */
  readonly text?: string;
}

function patternTest(scope: Scope, pattern: string, at: number): (name: string) => boolean {
  const regex = scope.at(at, () => compileRegex(encodeUtf8(pattern)));
  return (name) => regex.test(encodeUtf8(name));
}

function tupleIn(type: DataType): TupleType | undefined {
  if (type.kind === 'Array') return tupleIn(type.element);
  const inner = withoutNull(type);
  return inner.kind === 'Tuple' ? inner : undefined;
}

/** The elements of a tuple or an array of tuples, by their names or numbers. */
function elementsOf({ build }: Scope, value: Expr, { elements, names }: TupleType): Named[] {
  return elements.map((_, i) => ({
    name: names?.[i] ?? `${i + 1}`,
    value: build.call('tupleElement', [value, build.constant(UINT32, i + 1)]),
  }));
}

/** What `*` stands for after its qualifier: a tuple's elements, a Nested column's members, or a table's columns. */
function candidates(scope: Scope, { qualifier, at }: ast.Matcher): Matched[] {
  const qualified = qualifier.length > 0;
  const prefix = qualifier.join('.');
  const members = nestedMembers(scope, qualifier);
  const whole =
    qualified && (members.length === 0 || findSource(scope, qualifier)) ? findIdentifier(scope, qualifier) : undefined;
  const tuple = whole && tupleIn(whole.type);
  const parts =
    whole && tuple
      ? elementsOf(scope, whole, tuple)
      : members.map(({ field, source }) => ({ name: field, value: source.value }));
  if (parts.length > 0) return parts.map(({ name, value }) => ({ name: `${prefix}.${name}`, value, column: name }));

  const sources = scope.sources.filter(
    (source) => !source.hidden && hasQualifier(source, qualifier) && (qualified || !source.shadowed),
  );
  if (sources.length === 0 && qualified) {
    if (whole) scope.fail(at, 'UNSUPPORTED_METHOD', `${prefix}.* needs a tuple, not ${whole.type.name}`);
    scope.fail(at, 'UNKNOWN_IDENTIFIER', `No table in the query is called ${prefix}`);
  }
  return sources.map((source) => {
    const { name, label, value } = source;
    return { name: label ?? (scope.aliases.definitionOf(name) ? qualifiedName(source) : name), value, column: name };
  });
}

function listedColumn(scope: Scope, qualifier: readonly string[], node: ast.Identifier): Matched {
  const parts = [...qualifier, ...node.parts];
  const { source, value } =
    findSource(scope, parts) ?? scope.fail(node.at, 'UNKNOWN_IDENTIFIER', `Unknown column ${parts.join('.')}`);
  const name = columnName(scope, { ...node, parts });
  return { name, value, column: value === source.value ? source.name : name };
}

function expectAll(scope: Scope, at: number, names: readonly string[], columns: readonly (string | undefined)[]): void {
  const missing = names.find((name) => !columns.includes(name));
  if (missing !== undefined)
    scope.fail(at, 'BAD_ARGUMENTS', `STRICT needs a column ${missing}, which is not among those matched`);
}

type Except = Extract<ast.Transformer, { kind: 'except' }>;

function excepting<Item extends Pick<Matched, 'column'>>(
  scope: Scope,
  at: number,
  items: readonly Item[],
  { names, pattern, strict }: Except,
): Item[] {
  if (strict)
    expectAll(
      scope,
      at,
      names,
      items.map(({ column }) => column),
    );
  const drops = pattern === undefined ? (name: string) => names.includes(name) : patternTest(scope, pattern, at);
  return items.filter(({ column }) => column === undefined || !drops(column));
}

/** The expression with a name in place of a lambda's parameter, for naming a result. */
function withArgumentNamed(node: ast.Expression, parameter: string, name: string): ast.Expression {
  if (node.kind === 'identifier' && node.parts[0] === parameter)
    return { ...node, alias: node.alias ?? [name, ...node.parts.slice(1)].join('.') };
  if (node.kind === 'call') return { ...node, args: node.args.map((arg) => withArgumentNamed(arg, parameter, name)) };
  if (node.kind !== 'lambda' || node.parameters.includes(parameter)) return node;
  return { ...node, body: withArgumentNamed(node.body, parameter, name) };
}

/** No identifier in a query can be empty, so this hides none. */
const ARGUMENT = '';

function applying(scope: Scope, items: readonly Matched[], applied: ast.Lambda | ast.Call): Matched[] {
  const { at } = applied;
  const lambda: ast.Lambda =
    applied.kind === 'lambda'
      ? applied
      : {
          kind: 'lambda',
          parameters: [ARGUMENT],
          body: { ...applied, args: [{ kind: 'identifier', parts: [ARGUMENT], at }] },
          at,
        };
  return items.map(({ name, text = name, value }) => ({
    value: scope.at(at, () => applyLambda(scope, lambda, [value])),
    name: columnName(scope, withArgumentNamed(lambda.body, lambda.parameters[0], text)),
  }));
}

function transformed(scope: Scope, { at, transformers }: ast.Matcher, matched: readonly Matched[]): Named[] {
  let items = matched;
  const replaced: [ast.Expression, Named][] = [];
  for (const transformer of transformers) {
    if (transformer.kind === 'except') items = excepting(scope, at, items, transformer);
    else if (transformer.kind === 'apply') items = applying(scope, items, transformer.function);
    else {
      const { replacements, strict } = transformer;
      const names = replacements.map(({ alias = '' }) => alias);
      if (new Set(names).size < names.length)
        scope.fail(at, 'ILLEGAL_TYPE_OF_ARGUMENT', 'REPLACE names a column twice');
      if (strict)
        expectAll(
          scope,
          at,
          names,
          items.map(({ column }) => column),
        );
      items = items.map((item) => {
        const node = replacements.find(({ alias }) => alias === item.column);
        if (!node?.alias) return item;
        const replacement = {
          name: node.alias,
          value: analyseUnaliased(scope, node),
          text: columnName(scope, { ...node, alias: undefined }),
        };
        replaced.push([node, replacement]);
        return replacement;
      });
    }
  }
  // From here on a replaced name means its replacement, as an alias would.
  for (const [node, { name, value }] of scope.frames.length === 0 ? replaced : []) {
    if (!scope.aliases.define(name, node)) scope.aliases.fix(name, value);
  }
  return items.map(({ name, value }) => ({ name, value }));
}

/** A matcher is expanded again to name a result, by when its REPLACE has changed what names mean. */
const EXPANDED = new WeakMap<Scope, Map<ast.Matcher, Named[]>>();

export function expandMatcher(scope: Scope, node: ast.Matcher): Named[] {
  const known = EXPANDED.get(scope)?.get(node);
  if (known) return known;
  const { qualifier, pattern, columns, at } = node;
  const matches = pattern === undefined ? () => true : patternTest(scope, pattern, at);
  const matched =
    columns?.map((column) => listedColumn(scope, qualifier, column)) ??
    candidates(scope, node).filter(({ column = '' }) => matches(column));
  const items = transformed(scope, node, matched);
  if (scope.frames.length === 0 && node.transformers.some(({ kind }) => kind === 'replace')) {
    EXPANDED.set(scope, (EXPANDED.get(scope) ?? new Map()).set(node, items));
  }
  return items;
}

/** The names that a matcher picks in the column list of an insert. */
export function matchedNames(
  scope: Scope,
  { pattern, columns, transformers, at }: ast.Matcher,
  names: readonly string[],
): string[] {
  const listed = columns?.map(({ parts }) => parts.join('.'));
  const unknown = listed?.find((name) => !names.includes(name));
  if (unknown !== undefined) scope.fail(at, 'NO_SUCH_COLUMN_IN_TABLE', `The table has no column ${unknown}`);
  let items = (listed ?? (pattern === undefined ? names : names.filter(patternTest(scope, pattern, at)))).map(
    (column) => ({ column }),
  );
  for (const transformer of transformers) {
    if (transformer.kind !== 'except')
      return scope.fail(at, 'BAD_ARGUMENTS', 'The columns of an insert take only EXCEPT');
    items = excepting(scope, at, items, transformer);
  }
  return items.map(({ column }) => column);
}

function untuple(scope: Scope, { args, alias, at }: ast.Call): Named[] {
  if (args.length !== 1) scope.fail(at, 'UNSUPPORTED_METHOD', `untuple takes 1 argument, not ${args.length}`);
  const whole = analyseExpression(scope, args[0]);
  const type = withoutNull(whole.type);
  if (type.kind !== 'Tuple')
    return scope.fail(at, 'UNSUPPORTED_METHOD', `untuple takes a tuple, not ${whole.type.name}`);
  const text = columnName(scope, args[0]);
  return elementsOf(scope, whole, type).map(({ name, value }) => ({
    name: alias === undefined ? `tupleElement(${text}, ${quoteString(name)})` : `${alias}.${name}`,
    value,
  }));
}

/** The columns that an item of a list stands for, if it is of a kind that stands for several. */
export function expandItem(scope: Scope, node: ast.Expression): Named[] | undefined {
  if (node.kind === 'matcher') return expandMatcher(scope, node);
  return node.kind === 'call' && node.name === 'untuple' ? untuple(scope, node) : undefined;
}

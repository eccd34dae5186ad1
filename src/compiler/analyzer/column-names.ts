/** The name that ClickHouse gives a result column. */

import { decodeUtf8 } from '../../runtime/bytes.ts';
import { quoteString } from '../../runtime/text/quote.ts';
import { quotedWriter } from '../../runtime/text/write.ts';
import { describeExpression } from '../plan/explain.ts';
import type * as ast from '../syntax/ast.ts';
import { analyseUnaliased, nameOf } from './expressions.ts';
import { findSource } from './identifiers.ts';
import { literalName } from './literals.ts';
import { expandItem, expandMatcher } from './matchers.ts';
import type { Scope } from './scope.ts';

export function columnName(scope: Scope, node: ast.Expression): string {
  if (node.alias !== undefined) return node.alias;
  const several = node.kind === 'call' ? expandItem(scope, node) : undefined;
  if (several) return several.map(({ name }) => name).join(', ');
  switch (node.kind) {
    case 'literal':
      return literalName(node.value);
    case 'identifier':
      return identifierName(scope, node.parts);
    case 'parameter': {
      if (node.type === 'Identifier') return nameOf(scope, node);
      const expr = analyseUnaliased(scope, node);
      const { type, constant: value } = expr;
      if (value === undefined) return describeExpression(expr);
      const text = decodeUtf8(quotedWriter(type, scope.build.context.timeZone)(value));
      return type.kind === 'String' ? text : `_CAST(${text}, ${quoteString(type.name)})`;
    }
    case 'call':
      return callName(scope, node) + (node.window ? ` OVER ${windowName(scope, node.window)}` : '');
    case 'matcher':
      return expandMatcher(scope, node)
        .map(({ name }) => name)
        .join(', ');
    case 'lambda':
      return `lambda(tuple(${node.parameters.join(', ')}), ${columnName(scope, node.body)})`;
    case 'subquery':
      return `_subquery_${++scope.subqueriesNamed}`;
  }
}

/** A table's name is dropped, unless it tells the column from another table's, or from an alias. */
function identifierName(scope: Scope, parts: readonly string[]): string {
  const match = parts.length > 1 ? findSource(scope, parts) : undefined;
  const own = parts.slice(match?.qualifierLength).join('.');
  if (!match?.qualifierLength || own !== match.source.name) return own;
  const isNeeded = match.source.label !== undefined || scope.aliases.definitionOf(own) !== undefined;
  return isNeeded ? parts.slice(match.qualifierLength - 1).join('.') : own;
}

function callName(scope: Scope, { name, args, parameters }: ast.Call): string {
  const list = (nodes: readonly ast.Expression[]) => nodes.map((node) => columnName(scope, node)).join(', ');
  if (name === 'array') return `[${list(args)}]`;
  if (name.toLowerCase() === 'grouping') return `grouping(${list(args)})`;
  if (name === 'tuple') return `(${list(args)})`;
  const shown = /^count(If)?$/i.test(name) ? args.filter(({ kind }) => kind !== 'matcher') : args;
  return `${name}${parameters ? `(${list(parameters)})` : ''}(${list(shown)})`;
}

function windowName(scope: Scope, { base, partitionBy, orderBy, frame }: ast.WindowSpecification): string {
  const key = ({ expression, descending, nullsFirst, collation }: ast.OrderItem) => {
    const modifiers = `${nullsFirst ? ' NULLS FIRST' : ''}${collation === undefined ? '' : ` COLLATE ${collation}`}`;
    return `${columnName(scope, expression)} ${descending ? 'DESC' : 'ASC'}${modifiers}`;
  };
  const bound = ({ side, offset }: ast.FrameBound) =>
    side === 'CURRENT' ? 'CURRENT ROW' : `${offset ? columnName(scope, offset) : 'UNBOUNDED'} ${side}`;
  const clauses = [
    partitionBy.length > 0 && `PARTITION BY ${partitionBy.map((node) => columnName(scope, node)).join(', ')}`,
    orderBy.length > 0 && `ORDER BY ${orderBy.map(key).join(', ')}`,
    frame && `${frame.unit} BETWEEN ${bound(frame.start)} AND ${bound(frame.end)}`,
  ].filter(Boolean);
  if (base === undefined) return `(${clauses.join(' ')})`;
  return clauses.length === 0 ? base : `(${base} ${clauses.join(' ')})`;
}

/** The name that ClickHouse gives a result column. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { quoteString } from '../../runtime/text/quote.ts';
import { quotedWriter } from '../../runtime/text/write.ts';
import type * as ast from '../syntax/ast.ts';
import { analyseValue, nameOf } from './expressions.ts';
import { findSource } from './identifiers.ts';
import { literalName } from './literals.ts';
import { expandMatcher } from './matchers.ts';
import type { Scope } from './scope.ts';

export function columnName(scope: Scope, node: ast.Expression): string {
  if (node.alias !== undefined) return node.alias;
  switch (node.kind) {
    case 'literal':
      return literalName(node.value);
    case 'identifier':
      return node.parts.slice(node.parts.length > 1 ? findSource(scope, node.parts)?.qualifierLength : 0).join('.');
    case 'parameter': {
      if (node.type === 'Identifier') return nameOf(scope, node);
      const { type, value } = analyseValue(scope, node);
      const text = decodeUtf8(quotedWriter(type, scope.build.context.timeZone)(value));
      return type.kind === 'String' ? text : `_CAST(${text}, ${quoteString(type.name)})`;
    }
    case 'call':
      return callName(scope, node);
    case 'matcher':
      return expandMatcher(scope, node)
        .map(({ name }) => name)
        .join(', ');
    case 'lambda':
      return `lambda(tuple(${node.parameters.join(', ')}), ${columnName(scope, node.body)})`;
    case 'subquery':
      return '_subquery';
  }
}

function callName(scope: Scope, { name, args, parameters }: ast.Call): string {
  const list = (nodes: readonly ast.Expression[]) => nodes.map((node) => columnName(scope, node)).join(', ');
  if (name === 'array') return `[${list(args)}]`;
  if (name === 'tuple') return `(${list(args)})`;
  const shown = /^count(If)?$/i.test(name) ? args.filter(({ kind }) => kind !== 'matcher') : args;
  return `${name}${parameters ? `(${list(parameters)})` : ''}(${list(shown)})`;
}

/** What a definition needs of other tables, which therefore cannot be dropped. */
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import { childrenOf } from '../../compiler/syntax/walk.ts';
import { readsTable } from '../dictionaries/definition.ts';
import { argumentText } from '../tables/engine.ts';
import type { QualifiedName } from './definition.ts';
import type { TableEntry } from './entry.ts';

const LOOKUP = /^(dict(Get|Has|IsIn)|joinGet)/;

function lookedUpIn(node: ast.Expression): string[] {
  const [first] = node.kind === 'call' && LOOKUP.test(node.name) ? node.args : [];
  const isName = first?.kind === 'identifier' || (first?.kind === 'literal' && first.value.kind === 'string');
  return [...(isName ? [argumentText(formatExpression(first))] : []), ...childrenOf(node).flatMap(lookedUpIn)];
}

export function dependsOn({ database, definition }: TableEntry, needed: QualifiedName): boolean {
  const { dictionary, engine, columns } = definition;
  if (dictionary) return readsTable(dictionary, needed);
  const names = [
    ...(engine.name === 'Dictionary' ? engine.args.map(argumentText) : []),
    ...columns.flatMap(({ default: sql }) => (sql?.includes(needed[1]) ? lookedUpIn(parseExpression(sql)) : [])),
  ];
  return names.includes(needed.join('.')) || (database === needed[0] && names.includes(needed[1]));
}

/** The tree that EXPLAIN AST prints. It follows the nodes' own fields, so it shows whatever ast.ts has. */
import { escapeString } from '../../runtime/text/quote.ts';
import type { Expression, Statement } from './ast.ts';
import { formatExpression } from './format-expression.ts';

/** Nodes that read best as their SQL. */
const LEAVES = new Set<unknown>(['literal', 'identifier', 'parameter']);

const isNode = (value: unknown): value is object => typeof value === 'object' && value !== null;
const isScalar = (value: unknown): boolean => (Array.isArray(value) ? value.every(isWord) : !isNode(value));
const isWord = (value: unknown): value is string => typeof value === 'string';

function isShown([field, value]: [string, unknown]): boolean {
  if (/^(at|kind|secret|salt)$/.test(field) || (field === 'operator' && value === true)) return false;
  return Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;
}

function describeScalar([field, value]: [string, unknown]): string {
  if (value === true) return field;
  const text = [value].flat().map((word) => escapeString(String(word)));
  return `${field}: ${text.join(' ')}`;
}

function outline(node: unknown, depth: number, lines: string[]): void {
  const margin = '  '.repeat(depth);
  if (Array.isArray(node)) {
    lines.push(`${margin}List`);
    for (const item of node) outline(item, depth + 1, lines);
    return;
  }
  if (!isNode(node)) {
    lines.push(`${margin}Default`);
    return;
  }
  const kind = 'kind' in node && isWord(node.kind) ? node.kind : 'item';
  const title = margin + kind[0].toUpperCase() + kind.slice(1);
  if (LEAVES.has(kind)) {
    lines.push(`${title} ${formatExpression(node as Expression)}`);
    return;
  }
  const fields = Object.entries(node).filter(isShown);
  const scalars = fields.filter(([, value]) => isScalar(value)).map(describeScalar);
  lines.push(scalars.length > 0 ? `${title} (${scalars.join(', ')})` : title);
  for (const [field, value] of fields) {
    if (isScalar(value)) continue;
    const isLabelled = field !== 'args' && field !== 'query';
    if (isLabelled) lines.push(`${margin}  ${field}`);
    for (const child of [value].flat()) outline(child, depth + (isLabelled ? 2 : 1), lines);
  }
}

export function outlineStatement(statement: Statement): string[] {
  const lines: string[] = [];
  outline(statement, 0, lines);
  return lines;
}

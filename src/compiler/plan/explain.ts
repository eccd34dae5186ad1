/** A plan as text, for EXPLAIN PLAN. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { quotedWriter } from '../../runtime/text/write.ts';
import type { Expr } from './expression.ts';
import type { Definition, SortKey, Step } from './step.ts';
import { columnsOf, inputsOf } from './structure.ts';

/** An expression that shares its parts can be exponentially long when written out. */
const MAX_TEXT = 400;

const clipped = (text: string): string => (text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text);

const TEXTS = new WeakMap<Expr, string>();

export function describeExpression(expr: Expr): string {
  if (expr.kind === 'column') return expr.name;
  if (expr.kind === 'constant') return clipped(decodeUtf8(quotedWriter(expr.type, 'UTC')(expr.constant)));
  const text = TEXTS.get(expr) ?? clipped(`${expr.function.definition.name}(${list(expr.args)})`);
  TEXTS.set(expr, text);
  return text;
}

const list = (exprs: readonly Expr[]): string => exprs.map(describeExpression).join(', ');

function describeDefinition({ column, expr }: Definition): string {
  const text = describeExpression(expr);
  return text === column.name ? text : `${text} AS ${column.name}`;
}

function describeKey({ expr, descending, nullsFirst }: SortKey): string {
  return `${describeExpression(expr)}${descending ? ' DESC' : ''}${nullsFirst ? ' NULLS FIRST' : ''}`;
}

const bound = (limit: number | undefined): string => (limit === undefined ? '' : ` (first ${limit})`);
const headed = (title: string, details: string): string => (details ? `${title}: ${details}` : title);

export function describeStep(step: Step): string {
  switch (step.kind) {
    case 'scan':
      return headed(`Scan ${step.table.name}${bound(step.limit)}`, list(columnsOf(step)));
    case 'filter':
      return headed('Filter', describeExpression(step.condition));
    case 'project':
      return headed('Project', step.definitions.map(describeDefinition).join(', '));
    case 'arrayJoin':
      return headed(step.left ? 'LeftArrayJoin' : 'ArrayJoin', step.arrays.map(describeDefinition).join(', '));
    case 'aggregate': {
      const calls = step.aggregates.map((call) => `${call.function.signature.name}(${list(call.args)})`);
      const keys = step.keys.length > 0 ? ` by ${list(step.keys.map(({ expr }) => expr))}` : '';
      return headed(`Aggregate${keys}`, calls.join(', '));
    }
    case 'sort':
      return headed(`Sort${bound(step.limit)}`, step.keys.map(describeKey).join(', '));
    case 'limit':
      return `Limit${step.limit === Infinity ? '' : ` ${step.limit}`}${step.offset > 0 ? ` offset ${step.offset}` : ''}`;
    case 'distinct':
      return headed(`Distinct${bound(step.limit)}`, list(step.keys));
  }
}

/** A line a step, with its inputs indented below it. With `header`, each step's columns and their types too. */
export function explainPlan(step: Step, header = false, indent = ''): string[] {
  const types = columnsOf(step).map(({ name, type }) => `${name} ${type.name}`);
  return [
    indent + describeStep(step),
    ...(header ? [`${indent}Header: ${types.join(', ')}`] : []),
    ...inputsOf(step).flatMap((input) => explainPlan(input, header, `${indent}  `)),
  ];
}

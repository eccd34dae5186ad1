/** A plan as text, for EXPLAIN PLAN. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { quotedWriter } from '../../runtime/text/write.ts';
import type { Expr } from './expression.ts';
import { describeFill } from './fill.ts';
import type { Definition, Join, JoinKey, SortKey, Step } from './step.ts';
import { columnsOf, inputsOf } from './structure.ts';
import { describeWindow } from './window.ts';

/** An expression that shares its parts can be exponentially long when written out. */
const MAX_TEXT = 400;

const clipped = (text: string): string => (text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text);

const TEXTS = new WeakMap<Expr, string>();

export function describeExpression(expr: Expr): string {
  if (expr.kind === 'column') return expr.name;
  if (expr.kind === 'lambda') return `(${list(expr.parameters)}) -> ${describeExpression(expr.body)}`;
  if (expr.kind === 'constant') return clipped(decodeUtf8(quotedWriter(expr.type, 'UTC')(expr.constant)));
  if (expr.function.definition.late && expr.function.binding.lazy) return expr.function.definition.name;
  const text = TEXTS.get(expr) ?? clipped(`${expr.function.definition.name}(${list(expr.args)})`);
  TEXTS.set(expr, text);
  return text;
}

const list = (exprs: readonly Expr[]): string => exprs.map(describeExpression).join(', ');

function describeDefinition({ column, expr }: Definition): string {
  const text = describeExpression(expr);
  return text === column.name ? text : `${text} AS ${column.name}`;
}

export function describeKey({ expr, descending, nullsFirst, collation }: SortKey): string {
  const collate = collation ? ` COLLATE ${collation}` : '';
  return `${describeExpression(expr)}${descending ? ' DESC' : ''}${nullsFirst ? ' NULLS FIRST' : ''}${collate}`;
}

const bound = (limit: number | undefined): string => (limit === undefined ? '' : ` (first ${limit})`);
const headed = (title: string, details: string): string => (details ? `${title}: ${details}` : title);

function joinTitle({ pairs, keepsLeft, keepsRight, mark, asof, keys, condition }: Join): string {
  if (pairs === 'none')
    return keepsRight === 'none'
      ? 'AntiJoin'
      : { matched: 'RightSemiJoin', unmatched: 'RightAntiJoin', all: 'RightMarkJoin' }[keepsRight];
  if (pairs === 'first')
    return asof ? `${keepsLeft ? 'Left' : ''}AsofJoin` : keepsLeft ? (mark ? 'MarkJoin' : 'LeftAnyJoin') : 'SemiJoin';
  if (keepsRight !== 'none') return keepsLeft ? 'FullJoin' : 'RightJoin';
  return keepsLeft ? 'LeftJoin' : keys.length > 0 || condition ? 'InnerJoin' : 'CrossJoin';
}

function describeJoin(step: Join): string {
  const pair = ({ left, right }: JoinKey, relation: string) =>
    `${describeExpression(left)} ${relation} ${describeExpression(right)}`;
  const parts = [
    ...step.keys.map((key) => pair(key, key.nullSafe ? '<=>' : '=')),
    ...(step.asof ? [pair(step.asof, step.asof.relation)] : []),
    ...(step.condition ? [describeExpression(step.condition)] : []),
  ];
  return headed(joinTitle(step) + (step.filtersLeft ? ' (filters its left input)' : ''), parts.join(', '));
}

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
      return headed(`${step.partial ? 'Partial' : ''}Aggregate${keys}`, calls.join(', '));
    }
    case 'sort':
      return headed(`Sort${bound(step.limit)}`, step.keys.map(describeKey).join(', '));
    case 'limit':
      return `Limit${step.limit === Infinity ? '' : ` ${step.limit}`}${step.offset > 0 ? ` offset ${step.offset}` : ''}`;
    case 'limitBy': {
      const title =
        step.count === 1 && step.offset === 0
          ? 'Distinct'
          : `Limit ${step.count}${step.offset > 0 ? ` offset ${step.offset}` : ''} by`;
      return headed(`${title}${bound(step.limit)}`, list(step.keys));
    }
    case 'join':
      return describeJoin(step);
    case 'union':
      return 'Union';
    case 'mergeAggregates':
      return 'MergeAggregates';
    case 'window':
      return describeWindow(step);
    case 'fill':
      return describeFill(step);
  }
}

/** A line a step, with its inputs indented below it. With `header`, each step's columns and their types too. */
export function explainPlan(step: Step, header = false, indent = ''): string[] {
  const types = columnsOf(step).map(({ name, type }) => `${name} ${type.name}`);
  return [
    indent + describeStep(step),
    ...(header ? [`${indent}Header: ${types.join(', ')}`] : []),
    ...(step.kind === 'scan' && step.pruning
      ? [`${indent}  Granules where ${describeExpression(step.pruning.condition)}`]
      : []),
    ...(step.kind === 'scan' ? (step.table.explain?.() ?? []) : []).map((line) => `${indent}  ${line}`),
    ...inputsOf(step).flatMap((input) => explainPlan(input, header, `${indent}  `)),
  ];
}

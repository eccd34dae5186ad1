/** Guesses at how many rows and distinct values each step gives. They only choose between correct plans. */
import type { ColumnStatistics } from '../../runtime/table.ts';
import { type Column, columnsIn, conjunctsOf, type Expr, isCallOf } from './expression.ts';
import type { Definition, Join, JoinKey, Step } from './step.ts';
import { inputsOf } from './structure.ts';

export interface Statistics {
  readonly rows: number;
  /** What is known of a column in the table that it comes from, before any filter. */
  readonly columns: ReadonlyMap<Column, ColumnStatistics>;
}

const UNKNOWN_ROWS = 131_072;
const UNKNOWN_SHARE = 0.3;
const MATCH_SHARE = 0.05;
const ELEMENTS_PER_ARRAY = 4;

export function distinctValues(expr: Expr, { rows, columns }: Statistics): number {
  return Math.max(
    1,
    columnsIn(expr).reduce((product, column) => product * (columns.get(column)?.distinct ?? rows), 1),
  );
}

const RELATIONS = new Map([
  ['less', 1],
  ['lessOrEquals', 1],
  ['greater', -1],
  ['greaterOrEquals', -1],
]);

/** For `column < constant` and the like on a column of known range: the column, and the share of that range on each side that it cuts off. */
function cutOf(condition: Expr, { columns }: Statistics): readonly [Column, below: number, above: number] | undefined {
  if (condition.kind !== 'call') return undefined;
  const [column, bound] = condition.args;
  const direction = RELATIONS.get(condition.function.definition.name);
  const range = direction && column.kind === 'column' ? columns.get(column)?.range : undefined;
  if (
    !range ||
    column.kind !== 'column' ||
    bound.constant === undefined ||
    'scale' in column.type ||
    'scale' in bound.type
  )
    return undefined;
  const share = Math.min(Math.max((Number(bound.constant) - range.min) / (range.max - range.min + 1), 0), 1) || 0;
  return direction === 1 ? [column, 0, 1 - share] : [column, share, 0];
}

function shareOfOne(condition: Expr, input: Statistics): number {
  if (condition.kind !== 'call') return UNKNOWN_SHARE;
  const {
    args,
    function: {
      definition: { name },
    },
  } = condition;
  if (name === 'or')
    return Math.min(
      1,
      args.reduce((sum, arg) => sum + shareOf(arg, input), 0),
    );
  if (name === 'not') return 1 - shareOf(args[0], input);
  const members = name.endsWith('n') && Array.isArray(args[1]?.constant) ? args[1].constant.length : 1;
  const matching = /like$/i.test(name)
    ? MATCH_SHARE
    : Math.min(1, members / Math.max(...args.map((arg) => distinctValues(arg, input))));
  if (/^(equals|in|i?like)$/.test(name)) return matching;
  return /^not(Equals|In|I?Like)$/.test(name) ? Math.max(1 - matching, MATCH_SHARE) : UNKNOWN_SHARE;
}

/** The share of rows for which a condition holds. */
function shareOf(condition: Expr, input: Statistics): number {
  const cuts = new Map<Column, number>();
  let share = 1;
  for (const conjunct of conjunctsOf(condition)) {
    const cut = cutOf(conjunct, input);
    if (cut) cuts.set(cut[0], (cuts.get(cut[0]) ?? 0) + cut[1] + cut[2]);
    else share *= shareOfOne(conjunct, input);
  }
  for (const cut of cuts.values()) share *= Math.max(1 - cut, 0.001);
  return share;
}

/** How many values a join's keys can take on one side. There are no more than the rows of the largest table among them. */
export function distinctKeys(exprs: readonly Expr[], side: Statistics): number {
  const tableRows = exprs.flatMap(columnsIn).map((column) => side.columns.get(column)?.tableRows ?? side.rows);
  return Math.max(
    1,
    Math.min(
      exprs.reduce((product, expr) => product * distinctValues(expr, side), 1),
      Math.max(...tableRows, 1),
    ),
  );
}

/** Takes the keys to refer to a table's unique key, so that the side with fewer values bounds them both. */
export function pairsOf(keys: readonly JoinKey[], left: Statistics, right: Statistics): number {
  const values = [
    distinctKeys(
      keys.map((key) => key.left),
      left,
    ),
    distinctKeys(
      keys.map((key) => key.right),
      right,
    ),
  ];
  return (left.rows * right.rows) / (keys.length > 1 ? Math.min(...values) : Math.max(...values));
}

function joinRows(step: Join, left: Statistics, right: Statistics): number {
  const pairs = pairsOf(step.keys, left, right) * (step.condition ? UNKNOWN_SHARE : 1);
  const given = { all: pairs, first: Math.min(pairs, left.rows), none: 0 }[step.pairs];
  return Math.max(given, step.keepsLeft ? left.rows : 0, step.keepsRight === 'none' ? 0 : right.rows);
}

function carried(definitions: readonly Definition[], input: Statistics): Statistics['columns'] {
  return new Map(
    definitions.flatMap(({ column, expr }) => {
      const source = isCallOf(expr, '_CAST') ? expr.args[0] : expr;
      const known = source.kind === 'column' ? input.columns.get(source) : undefined;
      return known ? [[column, known] as const] : [];
    }),
  );
}

function compute(step: Step): Statistics {
  if (step.kind === 'scan') {
    const { rows = UNKNOWN_ROWS, columns = [] } = step.table.statistics?.(step.reads.map(({ field }) => field)) ?? {};
    return {
      rows: Math.min(rows, step.limit ?? Infinity),
      columns: new Map(columns.map((known, i) => [step.reads[i].column, known])),
    };
  }
  const inputs = inputsOf(step).map(statisticsOf);
  const [input] = inputs;
  switch (step.kind) {
    case 'filter':
      return { ...input, rows: input.rows * shareOf(step.condition, input) };
    case 'project':
      return { ...input, columns: carried(step.definitions, input) };
    case 'arrayJoin':
      return { ...input, rows: input.rows * ELEMENTS_PER_ARRAY };
    case 'join':
      return { rows: joinRows(step, input, inputs[1]), columns: new Map([...input.columns, ...inputs[1].columns]) };
    case 'union':
      return { rows: inputs.reduce((sum, { rows }) => sum + rows, 0), columns: new Map() };
    case 'aggregate': {
      const groups = step.keys.reduce((product, { expr }) => product * distinctValues(expr, input), 1);
      return { rows: Math.min(groups, Math.max(input.rows, 1)), columns: carried(step.keys, input) };
    }
    case 'sort':
    case 'limit':
      return { ...input, rows: Math.min(input.rows, step.limit ?? Infinity) };
    case 'mergeAggregates':
    case 'window':
    case 'fill':
    case 'limitBy':
      return input;
  }
}

const KNOWN = new WeakMap<Step, Statistics>();

export function statisticsOf(step: Step): Statistics {
  const statistics = KNOWN.get(step) ?? compute(step);
  KNOWN.set(step, statistics);
  return statistics;
}

/** Whether it has so many rows that only a limit or a condition ends it. */
export const isEndless = (step: Step): boolean => statisticsOf(step).rows > 1e12;

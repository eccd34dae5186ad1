/** Has the shards of a table filter, aggregate and cut their rows, so that few cross the network. */
import { withoutNull } from '../../runtime/types/data-type.ts';
import { type Column, conjunctsOf, type Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import {
  type Aggregate,
  type AggregateCall,
  type Filter,
  passedOn,
  type Scan,
  type Sort,
  type Step,
} from '../plan/step.ts';
import { transformUp } from '../plan/structure.ts';
import { Calls, resolvedAggregate } from './calls.ts';
import type { Rule } from './rule.ts';
import { shardSql } from './shard-sql.ts';

function filtered(step: Filter, scan: Scan, build: ExpressionBuilder): Step {
  const { shards, fields } = scan.table;
  const conditions = conjunctsOf(step.condition);
  // Only a UInt8 is a condition to an old server.
  const texts = conditions.map((condition) =>
    withoutNull(condition.type).name === 'UInt8' ? shardSql(condition, scan, build) : undefined,
  );
  const [sent, kept] = [
    texts.filter((text) => text !== undefined),
    conditions.filter((_, i) => texts[i] === undefined),
  ];
  if (!shards || sent.length === 0 || step.condition.traits.stateful) return step;
  const input = {
    ...scan,
    table: shards.with(fields, { ...shards.query, conditions: [...shards.query.conditions, ...sent] }),
  };
  return kept.length > 0 ? { ...step, input, condition: build.conjunction(kept) } : input;
}

/** For each aggregate that shards can compute a share of: the one that combines the shares. */
const COMBINERS = new Map(
  Object.entries({ count: 'sum', countIf: 'sum', sum: 'sum', sumIf: 'sum', min: 'min', max: 'max', any: 'any' }),
);

function aggregated(step: Aggregate, scan: Scan, build: ExpressionBuilder): Step {
  const { shards } = scan.table;
  const given: { readonly column: Column; readonly sql: string | undefined }[] = step.keys.map(({ expr }) => ({
    column: build.column('key', expr.type),
    sql: expr.constant === undefined ? shardSql(expr, scan, build) : undefined,
  }));
  const keys = step.keys.map(({ column }, i) => ({ column, expr: given[i].column }));
  const calls = new Calls([], build, step.keys.length === 0);
  function combined(name: string, args: readonly Expr[]): Expr | undefined {
    const [combiner, texts] = [COMBINERS.get(name), args.map((arg) => shardSql(arg, scan, build))];
    if (
      !combiner ||
      texts.includes(undefined) ||
      args.some(({ type }) => !/^(Int|Float|Decimal|String|Date|DateTime)$/.test(withoutNull(type).kind))
    )
      return undefined;
    const column = build.column(name, resolvedAggregate(name, args, build, false).binding.type);
    given.push({ column, sql: `${name}(${texts.join(', ')})` });
    return calls.column(combiner, [column]);
  }
  function resultOf({ function: { signature }, args, column }: AggregateCall): Expr | undefined {
    const isMean = signature.name === 'avg' && /^(Int|Float)$/.test(withoutNull(args[0].type).kind);
    const [total, count] = isMean ? [combined('sum', args), combined('count', args)] : [];
    const result =
      total && count
        ? build.call('divide', [total, count])
        : signature.hosted
          ? undefined
          : combined(signature.name, args);
    return result && build.cast(result, column.type);
  }
  const results = step.aggregates.map(resultOf);
  const values = given.map(({ sql }) => sql);
  if (!shards || !values.every((sql) => sql !== undefined) || !results.every((result) => result !== undefined))
    return step;
  // Without keys, a shard that has no rows would still give a least and a greatest value.
  const ending =
    keys.length > 0 ? `GROUP BY ${[...new Set(values.slice(0, keys.length))].join(', ')}` : 'HAVING count() > 0';
  const table = shards.with(
    given.map(({ column }, i) => ({ name: `${column.name} ${i}`, type: column.type })),
    { ...shards.query, values, ending },
  );
  const input: Step = {
    ...step,
    input: { kind: 'scan', table, reads: given.map(({ column }, field) => ({ column, field })) },
    keys,
    aggregates: calls.all,
  };
  return {
    kind: 'project',
    input,
    definitions: [
      ...keys.map(({ column }) => passedOn(column)),
      ...step.aggregates.map(({ column }, i) => ({ column, expr: results[i] })),
    ],
  };
}

/** Each shard gives only its own first rows. */
function topOnly(step: Sort, scan: Scan, build: ExpressionBuilder): Step {
  const { shards, fields } = scan.table;
  const keys = step.keys.map(({ expr, descending, nullsFirst, collation }) => {
    const sql = collation === undefined && expr.constant === undefined ? shardSql(expr, scan, build) : undefined;
    return sql && `${sql} ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
  });
  if (!shards || !Number.isSafeInteger(step.limit) || keys.includes(undefined)) return step;
  return {
    ...step,
    input: {
      ...scan,
      table: shards.with(fields, { ...shards.query, ending: `ORDER BY ${keys.join(', ')} LIMIT ${step.limit}` }),
    },
  };
}

function overShards(root: Step, change: (step: Step, scan: Scan) => Step): Step {
  return transformUp(root, (step) =>
    'input' in step && step.input.kind === 'scan' && step.input.table.shards ? change(step, step.input) : step,
  );
}

export const shardFiltering: Rule = {
  name: 'shard filtering',
  setting: 'query_plan_push_down_to_shards',
  apply: (root, build) =>
    overShards(root, (step, scan) => (step.kind === 'filter' ? filtered(step, scan, build) : step)),
};

export const shardReduction: Rule = {
  name: 'shard reduction',
  setting: 'query_plan_push_down_to_shards',
  apply: (root, build) =>
    overShards(root, (step, scan) =>
      step.kind === 'aggregate'
        ? aggregated(step, scan, build)
        : step.kind === 'sort'
          ? topOnly(step, scan, build)
          : step,
    ),
};

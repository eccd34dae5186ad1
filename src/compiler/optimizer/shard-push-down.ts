/** Has the shards of a table filter, aggregate and cut their rows, so that few cross the network. */
import { withoutNull } from '../../runtime/types/data-type.ts';
import { fullType } from '../../runtime/types/rebuild.ts';
import { type Column, conjunctsOf, type Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import { statisticsOf } from '../plan/statistics.ts';
import {
  type Aggregate,
  type AggregateCall,
  type Filter,
  type Join,
  passedOn,
  type Scan,
  type Sort,
  type Step,
} from '../plan/step.ts';
import { columnsOf, transformUp } from '../plan/structure.ts';
import { Calls, resolvedAggregate } from './calls.ts';
import type { Rule, RunPlan } from './rule.ts';
import { shardSql } from './shard-sql.ts';

function keepingColumns(original: Step, input: Step): Step {
  const [wanted, given] = [columnsOf(original), columnsOf(input)];
  const isSame = wanted.length === given.length && wanted.every((column, i) => column === given[i]);
  return isSame ? input : { kind: 'project', input, definitions: wanted.map(passedOn) };
}

function filtered(step: Filter, build: ExpressionBuilder): Step {
  const [scan, all = []] = shardScanBelow(step) ?? [];
  if (!scan?.table.shards) return step;
  const { shards, fields } = scan.table;
  const conditions = all.flatMap(conjunctsOf);
  // Only a UInt8 is a condition to an old server.
  const texts = conditions.map((condition) =>
    withoutNull(condition.type).name === 'UInt8' ? shardSql(condition, scan, build) : undefined,
  );
  const [sent, kept] = [
    texts.filter((text) => text !== undefined),
    conditions.filter((_, i) => texts[i] === undefined),
  ];
  if (sent.length === 0) return step;
  const input = {
    ...scan,
    table: shards.with(fields, { ...shards.query, conditions: [...shards.query.conditions, ...sent] }),
  };
  return keepingColumns(step, kept.length > 0 ? { ...step, input, condition: build.conjunction(kept) } : input);
}

/** A larger set is not worth sending to every shard. */
const MOST_MEMBERS = 1_000_000;

/** The scan of shards at the bottom of filters and of projections that compute nothing, and those filters' conditions. */
function shardScanBelow(step: Step, conditions: readonly Expr[] = []): readonly [Scan, readonly Expr[]] | undefined {
  if (step.kind === 'scan') return step.table.shards && [step, conditions];
  if (step.kind === 'filter' && !step.condition.traits.stateful)
    return shardScanBelow(step.input, [step.condition, ...conditions]);
  const isPlain = step.kind === 'project' && step.definitions.every(({ column, expr }) => column === expr);
  return isPlain ? shardScanBelow(step.input, conditions) : undefined;
}

/** `IN` with a subquery or a table here: its rows go along as an external table, and the test becomes one more field. */
function membership(step: Join, build: ExpressionBuilder, run: RunPlan): Step {
  const { keys, mark, right } = step;
  const [scan, conditions = []] = shardScanBelow(step.left) ?? [];
  const shards = scan?.table.shards;
  if (!shards || !mark || !step.testsOnly || step.condition || keys.length === 0) return step;
  const texts = keys.map((key) =>
    [key.left, key.right].every(({ type }) => /^(U?Int(8|16|32|64)|String|Date)$/.test(fullType(type).name))
      ? shardSql(key.left, scan, build)
      : undefined,
  );
  if (texts.includes(undefined) || statisticsOf(right).rows > MOST_MEMBERS) return step;
  const { values, tables = [] } = shards.query;
  const name = `_shard_set_${tables.length}`;
  const definitions = keys.map((key, i) => ({
    column: build.column(`member_${i}`, fullType(key.left.type)),
    expr: build.cast(key.right, fullType(key.left.type)),
  }));
  const sent = {
    name,
    fields: definitions.map(({ column }) => ({ name: column.name, type: column.type })),
    blocks: () => run({ kind: 'project', input: right, definitions }),
  };
  const table = shards.with([...scan.table.fields, { name, type: mark.type }], {
    ...shards.query,
    values: [...values, `((${texts.join(', ')}) IN ${name})`],
    tables: [...tables, sent],
  });
  const input = { ...scan, table, reads: [...scan.reads, { column: mark, field: values.length }] };
  return conditions.length > 0 ? { kind: 'filter', input, condition: build.conjunction(conditions) } : input;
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
  if (!shards || step.tallied === 'all' || !Number.isSafeInteger(step.limit) || keys.includes(undefined)) return step;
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
  apply: (root, build, run) =>
    transformUp(root, (step) =>
      step.kind === 'filter' ? filtered(step, build) : step.kind === 'join' ? membership(step, build, run) : step,
    ),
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

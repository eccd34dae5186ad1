import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { checkPlan } from '../../dist/compiler/plan/check.js';
import { open } from '../../dist/index.js';
import { UINT8 } from '../../dist/runtime/types/data-type.js';
import { newBuilder, scanOfRows } from '../support/plans.js';

let db;
beforeAll(async () => {
  db = await open({ settings: { query_plan_check: 1 } });
  await db.query('CREATE TABLE t (a Int32, b Int32, s String, list Array(Int32)) ENGINE = Memory');
  await db.query(
    'CREATE TABLE facts ENGINE = Memory AS SELECT toUInt64(number % 5000) AS item, number AS id FROM numbers(60000)',
  );
  await db.query(
    'CREATE TABLE items ENGINE = Memory AS SELECT number AS key, toUInt64(number % 50) AS kind FROM numbers(5000)',
  );
  await db.query(
    'CREATE TABLE kinds ENGINE = Memory AS SELECT number AS code, toString(number) AS name FROM numbers(50)',
  );
});
afterAll(() => db.close());

/** The plan from the top down, with the two steps of an aggregation as one, and without its projections unless asked. */
async function plan(sql, { projections = false, ...settings } = {}) {
  const lines = (await db.query(`EXPLAIN PLAN ${sql}`, { settings })).rows().map(({ explain }) => explain.trim());
  const shown = lines.filter(
    (line) => !/^(MergeAggregates|Granules)/.test(line) && (projections || !line.startsWith('Project')),
  );
  return shown.map((line) => line.replace('PartialAggregate', 'Aggregate'));
}

const kinds = async (sql, options) => (await plan(sql, options)).map((line) => /^\w+/.exec(line)[0]).join(' ');

describe('constant folding', () => {
  test('replaces constant calls, and drops the conditions that they settle', async () => {
    expect(await plan('SELECT a FROM t WHERE a > 2 * 3 AND 1 < 2')).toEqual(['Filter: greater(a, 6)', 'Scan t: a']);
    expect(await plan('SELECT a FROM t WHERE 1 = 1')).toEqual(['Scan t: a']);
    expect(await plan('SELECT a FROM t WHERE a > 0 AND 1 = 2')).toEqual(['Limit 0', 'Scan t (first 0): a']);
  });
  test('sees a constant through a subquery', async () => {
    expect(await plan('SELECT a FROM (SELECT a, 4 AS k FROM t) WHERE a = k + 1')).toContain('Filter: equals(a, 5)');
  });
  test.each(['rand()', 'materialize(1)', 'intDiv(1, 0)'])('leaves %s', async (call) => {
    expect((await plan(`SELECT a FROM t WHERE a > ${call}`))[0]).toBe(`Filter: greater(a, ${call})`);
  });
  test('can be switched off', async () => {
    expect((await plan('SELECT a FROM t WHERE a > 2 * 3', { query_plan_fold_constants: 0 }))[0]).toContain(
      'multiply(2, 3)',
    );
  });
});

describe('filter push-down', () => {
  test('passes a projection and a sort, and joins the filter below', async () => {
    expect(await plan('SELECT * FROM (SELECT a + 1 AS c FROM t WHERE b > 0 ORDER BY a) WHERE c < 9')).toEqual([
      'Sort: a',
      'Filter: and(greater(b, 0), less(plus(a, 1), 9))',
      'Scan t: a, b',
    ]);
  });
  test('takes the conditions on keys below an aggregation', async () => {
    expect(await plan('SELECT a, count() AS n FROM t GROUP BY a HAVING n > 1 AND a > 2')).toEqual([
      'Filter: greater(count(), 1)',
      'Aggregate by a: count()',
      'Filter: greater(a, 2)',
      'Scan t: a',
    ]);
  });
  test('takes the conditions on other columns below an array join', async () => {
    expect(await plan('SELECT x FROM t ARRAY JOIN list AS x WHERE x > 1 AND a > 2')).toEqual([
      'Filter: greater(x, 1)',
      'ArrayJoin: list AS x',
      'Filter: greater(a, 2)',
      'Scan t: a, list',
    ]);
  });
  test('passes DISTINCT on its keys', async () => {
    expect(await kinds('SELECT * FROM (SELECT DISTINCT a FROM t) WHERE a > 1')).toBe('Distinct Filter Scan');
  });
  test.each([
    ['a limit', 'SELECT * FROM (SELECT a FROM t LIMIT 5) WHERE a > 1', 'Filter Limit Scan'],
    ['an offset', 'SELECT * FROM (SELECT a FROM t ORDER BY a OFFSET 5) WHERE a > 1', 'Filter Limit Sort Scan'],
    ['an aggregation without keys', 'SELECT count() FROM t HAVING materialize(0)', 'Filter Aggregate Scan'],
    [
      'an array join, if it can fail',
      'SELECT x FROM t ARRAY JOIN list AS x WHERE intDiv(1, a)',
      'Filter ArrayJoin Scan',
    ],
    [
      'an array join, if it is random',
      'SELECT x FROM t ARRAY JOIN list AS x WHERE rand() > a',
      'Filter ArrayJoin Scan',
    ],
    [
      'its guard, if it can fail',
      'SELECT a FROM t GROUP BY a HAVING count() > 1 AND intDiv(1, a)',
      'Filter Aggregate Scan',
    ],
  ])('stops at %s', async (_, sql, expected) => {
    expect(await kinds(sql)).toBe(expected);
  });
  test.each([
    'SELECT * FROM (SELECT rand() AS r FROM t) WHERE r > 5',
    'SELECT * FROM (SELECT a, rowNumberInAllBlocks() AS n FROM t) WHERE a > 5',
  ])('stays above the projection in %s', async (sql) => {
    expect(await kinds(sql, { projections: true })).toMatch(/Filter( Project)+ Scan$/);
  });
  test('can be switched off', async () => {
    expect(await kinds('SELECT a FROM t GROUP BY a HAVING a > 2', { query_plan_filter_push_down: 0 })).toBe(
      'Filter Aggregate Scan',
    );
  });
});

describe('limit push-down', () => {
  test('ends a fill in a subquery', async () => {
    const sql = 'SELECT n FROM (SELECT number AS n FROM numbers(2) ORDER BY n WITH FILL TO 1000000000000) LIMIT 3';
    expect((await db.query(sql, { settings: { execution_mode: 'compiled' } })).text()).toBe('0\n1\n2\n');
  });
  test('bounds a sort, DISTINCT and a scan by the limit plus the offset', async () => {
    expect(await plan('SELECT a FROM t ORDER BY a LIMIT 2, 3')).toContain('Sort (first 5): a');
    expect(await plan('SELECT DISTINCT a FROM t LIMIT 2, 3')).toContain('Distinct (first 5): a');
    expect(await plan('SELECT a FROM t LIMIT 2, 3')).toContain('Scan t (first 5): a');
  });
  test('moves below a projection, and joins the limit there', async () => {
    const sql = 'SELECT * FROM (SELECT a * 2 AS c FROM t LIMIT 1, 10) LIMIT 8, 5';
    expect(await plan(sql, { projections: true })).toEqual([
      'Project: multiply(a, 2) AS c',
      'Limit 2 offset 9',
      'Scan t (first 11): a',
    ]);
  });
  test.each([
    'SELECT a FROM t WHERE a > 0 LIMIT 3',
    'SELECT x FROM t ARRAY JOIN list AS x LIMIT 3',
    'SELECT x FROM t LEFT ARRAY JOIN list AS x LIMIT 3',
    'SELECT arrayJoin(list) FROM (SELECT list FROM t ORDER BY a) LIMIT 3',
    'SELECT a FROM t GROUP BY a LIMIT 3',
    'SELECT * FROM (SELECT a FROM t ORDER BY a) WHERE rand() > a LIMIT 3',
    'SELECT a FROM t ORDER BY a OFFSET 3',
    'SELECT rowNumberInAllBlocks() FROM t LIMIT 3 OFFSET 1',
  ])('bounds nothing in %s', async (sql) => {
    const lines = await plan(sql);
    expect(lines[0]).toMatch(/^Limit/);
    expect(lines.join()).not.toContain('(first');
  });
  test('can be switched off', async () => {
    expect(await plan('SELECT a FROM t ORDER BY a LIMIT 3', { query_plan_push_down_limit: 0 })).toContain('Sort: a');
  });
});

describe('array-join lifting', () => {
  const belowJoin = async (sql, settings) => {
    const lines = await plan(sql, { ...settings, projections: true });
    return lines[lines.findIndex((line) => line.includes('ArrayJoin')) + 1];
  };
  test('computes before the join what uses no joined column', async () => {
    expect(await plan('SELECT x + length(upper(s)) AS y FROM t ARRAY JOIN list AS x', { projections: true })).toEqual([
      'Project: plus(x, length(upper(s))) AS y',
      'ArrayJoin: list AS x',
      'Project: list, length(upper(s))',
      'Scan t: s, list',
    ]);
  });
  test('lifts from a filter and an aggregation', async () => {
    expect(await belowJoin('SELECT sum(a * 2) FROM t ARRAY JOIN list AS x WHERE x > b + 1')).toBe(
      'Project: list, multiply(a, 2), plus(b, 1)',
    );
  });
  test.each(['x + a', 'rand() + a', 'intDiv(1, a)', 'rowNumberInAllBlocks()'])('leaves %s', async (expression) => {
    expect(await belowJoin(`SELECT ${expression} FROM t ARRAY JOIN list AS x`)).toMatch(/^Scan/);
  });
  test('can be switched off', async () => {
    expect(
      await belowJoin('SELECT a * 2, x FROM t ARRAY JOIN list AS x', { query_plan_lift_up_array_join: 0 }),
    ).toMatch(/^Scan/);
  });
});

test('scan pruning tests the bounds of what it can, and says so', async () => {
  const text = (await db.query('EXPLAIN PLAN SELECT a FROM t WHERE a > 5 AND a % 2 = 0')).text();
  expect(text).toContain('Granules where or(unbounded(a), greater(max(a), 5))\n');
});

describe('aggregate simplification', () => {
  test('computes dependent keys, and constants in sums, once a group', async () => {
    expect(await plan('SELECT a + 1, sum(a + 2), sum(a - 3) FROM t GROUP BY a, a + 1')).toEqual(
      await plan('SELECT count(), sum(a) FROM t GROUP BY a'),
    );
  });
  test.each(['sum(a + 0.5)', 'sum(nullIf(a, 1) + 1)', 'sumIf(a + 1, a > 0)'])('leaves %s', async (call) => {
    expect((await plan(`SELECT ${call} FROM t`))[0]).toContain('plus(');
  });
  test.each(['intDiv(1, a)', 'rand(a)'])('keeps the key %s', async (key) => {
    expect((await plan(`SELECT count() FROM t GROUP BY a, ${key}`))[0]).toContain(key);
  });
});

test.each([
  ['count(), min(a), max(a) FROM t', true],
  ['count() FROM t WHERE a > 0', false],
  ['count(), sum(a) FROM t', false],
  ['min(a) FROM (SELECT a FROM t LIMIT 1)', false],
])('summary reading of %s is %s', async (query, applies) => {
  expect((await plan(`SELECT ${query}`)).at(-1).includes('summary')).toBe(applies);
});

/** Whether the rule of this setting changes the plan, and that it leaves the rows as they are. */
async function expectRule(setting, query, applies) {
  const sql = `SELECT * FROM (${query}) ORDER BY ALL`;
  const off = { [setting]: 0 };
  expect((await kinds(sql)) !== (await kinds(sql, off))).toBe(applies);
  expect((await db.query(sql)).text()).toBe((await db.query(sql, { settings: off })).text());
}

test('early grouping gives the same answer, and leaves sums of floats', async () => {
  await db.query(
    'CREATE TABLE words ENGINE = Memory AS SELECT toString(number % 100003) AS w, toInt32(number) - 9 AS n FROM numbers(250000)',
  );
  const query = (calls) => `SELECT extract(w, '(.)7') AS k, ${calls} FROM words WHERE n != 5 GROUP BY k ORDER BY k`;
  const sql = query('count(), min(w), max(n), sum(n), avg(n), avg(length(w)), sum(-length(w))');
  expect(await kinds(sql)).toBe('Sort Aggregate Aggregate Filter Scan');
  expect((await db.query(sql)).text()).toBe((await db.query(sql, { settings: { query_plan_group_early: 0 } })).text());
  expect(await kinds(query('sum(sqrt(n + 9))'))).toBe('Sort Aggregate Filter Scan');
});

describe('on many rows', () => {
  beforeAll(() =>
    db.query(`CREATE TABLE many ENGINE = Memory AS
      SELECT number % 7 AS a, number % 100 AS b, toInt32(number) - 9 AS n, toDecimal64(number, 2) AS d FROM numbers(600000)`),
  );
  const calls = 'count(), min(n), max(b), sum(d), avg(n), sum(a)';
  const union = (where) => `(SELECT * FROM many WHERE n > 5 UNION ALL SELECT * FROM many WHERE ${where})`;

  test.each([
    [`SELECT toString(b) AS k, ${calls} FROM many GROUP BY k`, true],
    [`SELECT concat(toString(a), toString(b)) AS k, ${calls} FROM many GROUP BY k`, true],
    ['SELECT left(toString(n), 2) AS k, count() FROM many GROUP BY k', false],
    [`SELECT a, b, ${calls} FROM many GROUP BY CUBE (a, b)`, true],
    [`SELECT a, grouping(a), ${calls} FROM many WHERE sqrt(n) < -1 GROUP BY GROUPING SETS ((a), ())`, true],
    ['SELECT a, uniqExact(b) FROM many GROUP BY ROLLUP (a)', false],
    ['SELECT sum(x + n) FROM many ARRAY JOIN [1, 2] AS x', false],
    ['SELECT x, count(), min(n) FROM many ARRAY JOIN [1, 2] AS x WHERE sqrt(n) < -1 GROUP BY x', true],
    [`SELECT a, ${calls} FROM ${union('b = 3')} GROUP BY a`, true],
    [`SELECT ${calls} FROM ${union('n % 2 = 2')}`, true],
    [`SELECT n, count() FROM ${union('b = 3')} GROUP BY n HAVING count() > 1`, false],
  ])('early grouping of %s is %s', (query, applies) => expectRule('query_plan_group_early', query, applies));

  test.each([
    ['SELECT DISTINCT a, b % 3 FROM many', true],
    ['SELECT * FROM (SELECT DISTINCT a FROM many LIMIT 7)', false],
    ['SELECT * FROM (SELECT DISTINCT a FROM many ORDER BY a LIMIT 3)', true],
    ['SELECT groupArray(a) FROM (SELECT DISTINCT a FROM many ORDER BY n)', false],
    ['SELECT a, n FROM many LIMIT 1 BY a', false],
  ])('distinct grouping of %s is %s', (query, applies) => expectRule('query_plan_group_distinct', query, applies));
});

describe('semi-join push-down', () => {
  beforeAll(async () => {
    await db.query(
      'CREATE TABLE sales ENGINE = Memory AS SELECT number % 1000 AS good, number % 77 AS shop, number AS n FROM numbers(60000)',
    );
    await db.query(
      'CREATE TABLE goods ENGINE = Memory AS SELECT number + 1 AS id, number % 50 AS size FROM numbers(1000)',
    );
  });
  const totals = '(SELECT good, sum(n) AS total FROM sales GROUP BY good) AS s';

  test.each([
    [`SELECT id, total FROM (SELECT id FROM goods WHERE size = 49) AS g LEFT JOIN ${totals} ON id = good`, true],
    [`SELECT id, total FROM (SELECT id FROM goods WHERE size = 49) AS g FULL JOIN ${totals} ON id = good`, false],
    ['SELECT id FROM goods WHERE size = 3 AND 30 < (SELECT avg(shop) FROM sales WHERE n = id)', true],
    ['SELECT n FROM sales JOIN goods ON good = id WHERE size IN (SELECT number FROM numbers(2))', true],
    ['SELECT n FROM sales LEFT JOIN goods ON good = id WHERE size IN (SELECT number FROM numbers(2))', false],
  ])('of %s is %s, with the same rows', (query, applies) =>
    expectRule('query_plan_push_down_semi_joins', query, applies),
  );
});

describe('column pruning', () => {
  test('reads and computes only what the result needs', async () => {
    expect(await plan('SELECT 1 FROM t')).toEqual(['Scan t']);
    expect(await plan('SELECT n FROM (SELECT a, count() AS n, max(s) FROM t GROUP BY a)')).toEqual([
      'Aggregate by a: count()',
      'Scan t: a',
    ]);
  });
  test('keeps a column that only a filter reads out of a sort', async () => {
    expect((await plan('SELECT a FROM t WHERE b > 0 ORDER BY a', { projections: true })).slice(1, 3)).toEqual([
      'Sort: a',
      'Project: a',
    ]);
  });
  test('keeps what decides the rows', async () => {
    expect(await plan('SELECT a FROM (SELECT DISTINCT a, b FROM t)')).toContain('Scan t: a, b');
    expect(await plan('SELECT a FROM t ARRAY JOIN list')).toContain('Scan t: a, list');
  });
  test('can be switched off', async () => {
    expect(await plan('SELECT a FROM t', { query_plan_remove_unused_columns: 0 })).toEqual(['Scan t: a, b, s, list']);
  });
});

describe('projection merging', () => {
  test('folds one projection into the next, unless it is random', async () => {
    expect(await kinds('SELECT c + 1 FROM (SELECT a * 2 AS c FROM t)', { projections: true })).toBe('Project Scan');
    expect(await kinds('SELECT r - rand() FROM (SELECT rand() AS r FROM t)', { projections: true })).toBe(
      'Project Project Scan',
    );
  });
});

test('an aggregation is planned as two steps, also with the optimiser off', async () => {
  const text = (
    await db.query('EXPLAIN SELECT sum(a) FROM t', { settings: { query_plan_enable_optimizations: 0 } })
  ).text();
  expect(text).toMatch(/MergeAggregates\n +PartialAggregate: sum\(a\)/);
});

describe('pushing down past joins, unions and windows', () => {
  const ON = 'facts %s JOIN items ON item = key';
  test('sends each condition to its side, and makes a key of an equality', async () => {
    expect(await plan('SELECT id FROM facts, items WHERE item = key AND id > 5 AND kind != 3')).toEqual([
      'InnerJoin: item = key',
      'Filter: greater(id, 5)',
      'Scan facts: item, id',
      'Filter: notEquals(kind, 3)',
      'Scan items: key, kind',
    ]);
  });
  test('finds a key, and conditions for each side, among alternatives', async () => {
    const lines = await plan(
      'SELECT id FROM facts, items WHERE (item = key AND kind = 1 AND id < 9) OR (item = key AND kind = 2)',
    );
    expect(lines.join('\n')).toMatch(
      /InnerJoin.*: item = key.*\nScan facts.*\nFilter: or\(equals\(kind, 1\), equals\(kind, 2\)\)/,
    );
  });
  test.each([
    ['LEFT', 'kind = 0'],
    ['LEFT ANY', 'kind = 0'],
    ['LEFT SEMI', 'kind = 0'],
    ['RIGHT', 'id = 0'],
    ['FULL', 'id = 0 AND kind = 0'],
    ['INNER', 'intDiv(1, id) = 0'],
  ])('stops at a %s join for %s', async (kind, condition) => {
    const steps = await kinds(`SELECT id FROM ${ON.replace('%s', kind)} WHERE ${condition}`);
    expect(steps).toMatch(/^Filter \w+Join Scan Scan$/);
  });
  test('filters and bounds each branch of a union', async () => {
    const union = '(SELECT a FROM t UNION ALL SELECT b FROM t)';
    expect(await kinds(`SELECT * FROM ${union} WHERE a > 1`)).toBe('Union Filter Scan Filter Scan');
    expect(await plan(`SELECT * FROM ${union} LIMIT 1, 2`)).toEqual([
      'Limit 2 offset 1',
      'Union',
      'Limit 3',
      'Scan t (first 3): a',
      'Limit 3',
      'Scan t (first 3): b',
    ]);
  });
  test('passes a window on its partition keys only', async () => {
    const ranked = '(SELECT a, b, rank() OVER (PARTITION BY a ORDER BY b) AS r FROM t)';
    expect(await kinds(`SELECT * FROM ${ranked} WHERE a > 1 AND b > 1`)).toBe('Filter Window Filter Scan');
  });
  test.each([
    'SELECT count() OVER () FROM t LIMIT 3',
    'SELECT a FROM t ORDER BY a LIMIT 3 WITH TIES',
    'SELECT a FROM t ORDER BY a LIMIT 1 BY b LIMIT 3',
    'SELECT id FROM facts JOIN items ON item = key LIMIT 3',
    'SELECT a FROM t ORDER BY a WITH FILL LIMIT 3',
  ])('bounds no sort or scan in %s', async (sql) => {
    expect((await plan(sql)).join()).not.toMatch(/(Sort|Scan \w+) \(first/);
  });
});

describe('join planning', () => {
  const STAR = "SELECT id FROM kinds, facts, items WHERE item = key AND kind = code AND name = '7'";
  test('joins the small inputs first, stores them, and filters the large one by their keys', async () => {
    expect((await plan(STAR)).map((line) => line.split(':')[0])).toEqual([
      'InnerJoin (filters its left input)',
      'Scan facts',
      'InnerJoin (filters its left input)',
      'Scan items',
      'Filter',
      'Scan kinds',
    ]);
  });
  test('does not filter by keys that every row has, nor the kept side of an outer join', async () => {
    expect((await plan('SELECT id FROM facts JOIN items ON item = key'))[0]).toBe('InnerJoin: item = key');
    expect((await plan('SELECT id FROM facts LEFT JOIN kinds ON item = code'))[0]).toBe('LeftJoin: item = code');
  });
  test('stores the smaller side of outer and semi joins', async () => {
    expect(await kinds('SELECT id FROM kinds LEFT JOIN facts ON item = code')).toBe('RightJoin Scan Scan');
    expect(await kinds('SELECT code FROM kinds WHERE code IN (SELECT item FROM facts)')).toBe(
      'RightSemiJoin Scan Scan',
    );
    expect(await kinds('SELECT id FROM kinds LEFT SEMI JOIN facts ON item = code')).toBe('SemiJoin Scan Scan');
  });
  test('turns a filter on a subquery into a semi or anti join, unless it is one alternative', async () => {
    const where = async (condition) =>
      (await kinds(`SELECT id FROM facts WHERE ${condition}`)).replace(/( Scan)+$/, '');
    expect(await where('EXISTS (SELECT 1 FROM items WHERE key = item)')).toBe('SemiJoin');
    expect(await where('item NOT IN (SELECT key FROM items)')).toBe('AntiJoin');
    expect(await where('id = 1 OR item IN (SELECT key FROM items)')).toBe('Filter MarkJoin');
  });
  test('can be switched off', async () => {
    expect((await plan(STAR, { query_plan_order_joins: 0 })).join()).toContain('CrossJoin');
    expect((await plan(STAR, { enable_join_runtime_filters: 0 })).join()).not.toContain('filters');
  });
});

test('a plan that reads a missing column fails its check', async () => {
  const build = newBuilder();
  const input = await scanOfRows([build.column('here', UINT8)], []);
  const broken = { kind: 'filter', input, condition: build.column('elsewhere', UINT8) };
  expect(() => checkPlan(broken, input, 'a rule')).toThrow('After a rule, a filter step reads elsewhere');
});

test('scan pruning reads only the numbers that a filter allows, of an endless table too', async () => {
  const endless = await db.query(
    'SELECT number FROM system.numbers WHERE number IN (12, 7) OR number BETWEEN 9 AND 10',
  );
  expect([endless.text(), endless.stats.rowsRead]).toEqual(['7\n9\n10\n12\n', 6]);
  const apart = await db.query(
    `SELECT b.number FROM system.numbers AS a, system.numbers AS b
     WHERE a.number = b.number AND (NOT a.number > 0 OR a.number IN [18446744073709551615])`,
  );
  expect(apart.text()).toBe('0\n18446744073709551615\n');
  expect((await db.query('SELECT count() FROM numbers(5, 100, 3) WHERE number > 200')).text()).toBe('0\n');
});

test.each(['compiled', 'interpreted'])('a join with nothing to match reads no left row, %s', async (mode) => {
  const sql = "SELECT count() FROM system.numbers AS n JOIN t ON n.number = toUInt64(t.a) AND t.s = 'none'";
  expect((await db.query(sql, { settings: { execution_mode: mode } })).text()).toBe('0\n');
});

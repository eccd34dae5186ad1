/** Queries that grow in one direction each, at ten times a usual size. The last statement gives one number, `answer`, or else is too big. */
const each = (count, textOf, separator = ', ') => Array.from({ length: count }, (_, i) => textOf(i)).join(separator);
const nested = (count, inner, wrap) => Array.from({ length: count }).reduce((text, _, i) => wrap(text, i), inner);
const below = (n) => (n * (n - 1)) / 2;
const ROWS = 'numbers(20000)';
const wide = (n) =>
  `SELECT ${each(n, (i) => (i % 2 ? `toString(number + ${i}) AS c${i}` : `number + ${i} AS c${i}`))} FROM numbers(100)`;

const query = (size, statementsOf, answer) => ({ size, statementsOf, answer });

export const LARGE_QUERIES = {
  'Numbers in IN': query(
    10_000,
    (n) => `SELECT count() FROM ${ROWS} WHERE number IN (${each(n, (i) => i * 2)})`,
    (n) => n,
  ),
  'Strings in IN': query(
    10_000,
    (n) => `SELECT count() FROM ${ROWS} WHERE toString(number) IN (${each(n, (i) => `'${i}'`)})`,
    (n) => n,
  ),
  'Tuples in IN': query(
    10_000,
    (n) => `SELECT count() FROM ${ROWS} WHERE (number, toString(number)) IN (${each(n, (i) => `(${i}, '${i}')`)})`,
    (n) => n,
  ),
  'Elements of an array': query(10_000, (n) => `SELECT sum([${each(n, (i) => i)}][number + 1]) FROM ${ROWS}`, below),
  'Rows of VALUES': query(
    10_000,
    (n) => [
      'CREATE OR REPLACE TABLE v (a UInt32, s String) ENGINE = Memory',
      `INSERT INTO v VALUES ${each(n, (i) => `(${i} + 0, upper('a'))`)}`,
      'SELECT sum(a) FROM v',
    ],
    below,
  ),
  'Columns of a table': query(
    1000,
    (n) => [
      `CREATE OR REPLACE TABLE w ORDER BY c0 AS ${wide(n)}`,
      'SELECT * FROM w ORDER BY c1 DESC',
      'SELECT count() FROM (SELECT DISTINCT * FROM w)',
    ],
    () => 100,
  ),
  'Columns through a join': query(
    1000,
    (n) => `SELECT countIf(NOT ignore(*)) FROM (${wide(n)}) AS a JOIN (${wide(n)}) AS b USING c0`,
    () => 100,
  ),
  Aggregates: query(
    1000,
    (n) => `SELECT arraySum([${each(n, (i) => `countIf(number = ${i})`)}]) FROM ${ROWS}`,
    (n) => n,
  ),
  'Keys of GROUP BY': query(
    500,
    (n) => `SELECT count() FROM (SELECT 1 FROM ${ROWS} GROUP BY ${each(n, (i) => `intHash32(number % 50 + ${i})`)})`,
    () => 50,
  ),
  'Keys of ORDER BY': query(
    500,
    (n) => `SELECT number FROM ${ROWS} ORDER BY ${each(n, (i) => `number % ${i + 1}`)}, number LIMIT 1`,
    () => 0,
  ),
  'Branches of CASE': query(
    500,
    (n) => `SELECT sum(CASE ${each(n, (i) => `WHEN number < ${i + 1} THEN ${i}`, ' ')} ELSE 0 END) FROM ${ROWS}`,
    below,
  ),
  'Branches of CASE on a value': query(
    500,
    (n) => `SELECT uniqExact(CASE number ${each(n, (i) => `WHEN ${i} THEN 'a${i}'`, ' ')} END) FROM ${ROWS}`,
    (n) => n,
  ),
  'Nested if': query(
    200,
    (n) => `SELECT sum(${nested(n, '0', (rest, i) => `if(number = ${i}, ${i}, ${rest})`)}) FROM ${ROWS}`,
    below,
  ),
  'Terms of OR': query(
    1000,
    (n) =>
      `SELECT count() FROM ${ROWS} WHERE ${each(n, (i) => `(number > ${i * 2} AND number < ${i * 2 + 2})`, ' OR ')}`,
    (n) => n,
  ),
  'Terms of AND': query(
    1000,
    (n) => `SELECT count() FROM ${ROWS} WHERE ${each(n, (i) => `number != ${i}`, ' AND ')}`,
    (n) => 20_000 - n,
  ),
  'Terms of a sum': query(
    500,
    (n) => `SELECT max(${each(n, (i) => `(number > ${i})`, ' + ')}) FROM ${ROWS}`,
    (n) => n,
  ),
  Unions: query(
    100,
    (n) => `SELECT sum(x) FROM (${each(n, (i) => `SELECT max(number) AS x FROM numbers(${i + 1})`, ' UNION ALL ')})`,
    below,
  ),
  'Unions under one grouping': query(
    100,
    (n) =>
      `SELECT uniqExact(s) FROM (${each(n, (i) => `SELECT toString(number + ${i}) AS s FROM numbers(3)`, ' UNION ALL ')})`,
    (n) => n + 2,
  ),
  Joins: query(
    50,
    (n) =>
      `SELECT count() FROM numbers(100) AS t ${each(n, (i) => `JOIN numbers(100) AS t${i} ON t${i}.number = t.number`, ' ')}`,
    () => 100,
  ),
  'Subqueries as values': query(
    100,
    (n) => `SELECT ${each(n, (i) => `(SELECT count() FROM numbers(${i}))`, ' + ')}`,
    below,
  ),
  Windows: query(
    100,
    (n) =>
      `SELECT ${each(n, (i) => `count() OVER (ORDER BY number ROWS ${i} PRECEDING)`, ' + ')} FROM numbers(200) ORDER BY number LIMIT 1`,
    (n) => n,
  ),
  'Nested subqueries': query(
    100,
    (n) =>
      `SELECT min(x) FROM (${nested(n, `SELECT number AS x FROM ${ROWS}`, (rest, i) => `SELECT x + 1 AS x FROM (${rest}) AS t WHERE t.x >= ${i}`)})`,
    (n) => n,
  ),
  'Chained common tables': query(
    100,
    (n) =>
      `WITH t0 AS (SELECT number AS x FROM ${ROWS}), ${each(n, (i) => `t${i + 1} AS (SELECT x + 1 AS x FROM t${i})`)} SELECT min(x) FROM t${n}`,
    (n) => n,
  ),
  'Chained aliases': query(
    200,
    (n) => `WITH number AS a0, ${each(n, (i) => `a${i} + 1 AS a${i + 1}`)} SELECT min(a${n}) FROM ${ROWS}`,
    (n) => n,
  ),
  'Aliases that each use the last twice': query(
    200,
    (n) =>
      `WITH number AS a0, ${each(n, (i) => `if(a${i} < 1e9, a${i} + 1, 0) AS a${i + 1}`)} SELECT min(a${n}) FROM ${ROWS}`,
    (n) => n,
  ),
  'Common tables that each use the last twice': query(
    30,
    (n) =>
      `WITH t0 AS (SELECT 0 AS x), ${each(n, (i) => `t${i + 1} AS (SELECT max(x) + 1 AS x FROM (SELECT x FROM t${i} UNION ALL SELECT x FROM t${i}))`)} SELECT x FROM t${n}`,
  ),
  'Functions that each use the last twice': query(
    30,
    (n) => `WITH x -> x + 1 AS f0, ${each(n, (i) => `x -> greatest(f${i}(x), f${i}(x)) AS f${i + 1}`)} SELECT f${n}(0)`,
  ),
};

import { describe, expect, test } from 'vitest';
import { formatStatement } from '../../dist/compiler/syntax/format.js';
import { outlineStatement } from '../../dist/compiler/syntax/outline.js';
import { parseStatement, splitStatements } from '../../dist/compiler/syntax/parse.js';
import { STATEMENTS, shapeOf } from './corpus.js';

describe('formatting then parsing gives the same tree', () => {
  test.each(STATEMENTS)('%s', (sql) => {
    const tree = parseStatement(sql);
    expect(shapeOf(parseStatement(formatStatement(tree)))).toEqual(shapeOf(tree));
  });
});

describe('two spellings give one tree', () => {
  test.each([
    ['FROM t SELECT a WHERE b;;', 'SELECT a FROM t WHERE b'],
    ['SELECT a b, c end, FROM t u', 'SELECT a AS b, c AS end FROM t AS u'],
    ['SELECT a, from FROM t', 'SELECT a, `from` FROM t'],
    ['SELECT interval AS day, date, left(a, 1)', 'SELECT `interval` AS day, `date`, `left`(a, 1)'],
    ['SELECT DISTINCT ON (a) TOP 2 a', 'SELECT a LIMIT 1 BY a LIMIT 2'],
    ['SELECT a ORDER BY a OFFSET 1 ROW FETCH NEXT 2 ROWS WITH TIES', 'SELECT a ORDER BY a ASC LIMIT 1, 2 WITH TIES'],
    ['SELECT 1 FROM a, b SEMI JOIN c USING x', 'SELECT 1 FROM a CROSS JOIN b LEFT SEMI JOIN c USING (x)'],
    ['SELECT 1 GROUP BY a WITH CUBE', 'SELECT 1 GROUP BY CUBE(a)'],
    ['SELECT 1 EXCEPT SELECT 2 INTERSECT SELECT 3', '(SELECT 1) EXCEPT (SELECT 2 INTERSECT SELECT 3)'],
    ['SELECT * EXCEPT (SELECT 2)', '(SELECT *) EXCEPT SELECT 2'],
    [
      'CREATE TABLE t (index Int8 NULL PRIMARY KEY)',
      'CREATE TABLE t (`index` Nullable(Int8)) PRIMARY KEY tuple(`index`)',
    ],
    ['INSERT INTO t FORMAT Values (1) (2)', 'INSERT INTO t VALUES (1), (2)'],
  ])('%s', (one, other) => expect(shapeOf(parseStatement(one))).toEqual(shapeOf(parseStatement(other))));
});

test('a statement is printed a clause a line', () => {
  expect(formatStatement(parseStatement('select a,b+1 c from (select 1) where x in(1,2) limit 1')).split('\n')).toEqual(
    ['SELECT', '    a,', '    b + 1 AS c', 'FROM', '(', '    SELECT 1', ')', 'WHERE x IN (1, 2)', 'LIMIT 1'],
  );
});

test('an outline indents each node under its parent', () => {
  expect(outlineStatement(parseStatement('SELECT DISTINCT a + 1 AS b FROM t'))).toEqual([
    'Query',
    '  Select (distinct)',
    '    columns',
    '      Call (name: plus, alias: b)',
    '        Identifier a',
    '        Literal 1',
    '    from',
    '      Table',
    '        name',
    '          Item (table: t)',
  ]);
});

test('inline data is not read as SQL', () => {
  expect(parseStatement("INSERT INTO t FORMAT TSV \r\n\tit's /*").source.data).toBe("\tit's /*");
  expect(parseStatement('INSERT INTO t FORMAT TSV;').source.data).toBe('');
});

describe('a script is split', () => {
  test('at semicolons outside strings and comments', () => {
    expect(splitStatements("-- a;\nSELECT ';' /* ; */;; /* only */; SELECT 2 -- b")).toEqual([
      { sql: "SELECT ';'", offset: 6 },
      { sql: 'SELECT 2', offset: 39 },
    ]);
  });

  test.each([
    ["INSERT INTO t FORMAT CSV\n1;'\n2\n\nSELECT 1", ["INSERT INTO t FORMAT CSV\n1;'\n2", 'SELECT 1']],
    ['INSERT INTO t FORMAT CSV; SELECT 1', ['INSERT INTO t FORMAT CSV', 'SELECT 1']],
    ['INSERT INTO t FORMAT Values (1); SELECT 1', ['INSERT INTO t FORMAT Values (1)', 'SELECT 1']],
    ['INSERT INTO format SELECT format x; SELECT 1', ['INSERT INTO format SELECT format x', 'SELECT 1']],
    ["SELECT 1; SELECT 'a; b", ['SELECT 1', "SELECT 'a; b"]],
  ])('%j', (script, pieces) => expect(splitStatements(script).map(({ sql }) => sql)).toEqual(pieces));
});

test('long lists do not count as depth', () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => `(${i}, 'a')`);
  expect(parseStatement(`INSERT INTO t VALUES ${rows}`).source.rows).toHaveLength(rows.length);
  expect(parseStatement(`SELECT ${rows.join(' OR ')}`).query.columns[0].args).toHaveLength(rows.length);
});

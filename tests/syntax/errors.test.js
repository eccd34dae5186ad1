import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatStatement } from '../../dist/compiler/syntax/format.js';
import { parseStatement } from '../../dist/compiler/syntax/parse.js';
import { MillraceError } from '../../dist/runtime/errors.js';
import { STATEMENTS, shapeOf } from './corpus.js';

function errorOf(sql, limits) {
  try {
    parseStatement(sql, limits);
  } catch (error) {
    return error;
  }
  return undefined;
}

test('an error shows its line, with a caret under the place', () => {
  expect(errorOf("SELECT 1,\n\t'😀' + )\nFROM t").message.split('\n')).toEqual([
    "Syntax error: expected an expression, found ')' (line 2, column 8)",
    " '😀' + )",
    '       ^',
  ]);
});

test('a long line is clipped around the place', () => {
  const [, line, caret] = errorOf(`SELECT ${'1, '.repeat(500)}] ${'2, '.repeat(500)}`).message.split('\n');
  expect(line).toMatch(/^\.\.\..{120}\.\.\.$/);
  expect(line[caret.length - 1]).toBe(']');
});

describe('a syntax error says what is wrong', () => {
  test.each([
    ['SELEC 1', "found 'SELEC' (line 1, column 1). Did you mean 'SELECT'?"],
    ['SELECT a FORM t', "(line 1, column 10). Did you mean 'FROM'?"],
    ['SELECT a FROM t GRUP BY a', "(line 1, column 17). Did you mean 'GROUP'?"],
    ['SELECT a FROM t WHERE b ODER BY a', "found 'ODER' (line 1, column 25). Did you mean 'ORDER'?"],
    ['SELECT INTERVAL 1 DYA', "Did you mean 'DAY'?"],
    ['CREATE TABEL t', "expected TABLE, VIEW, DICTIONARY, DATABASE or FUNCTION, found 'TABEL'"],
    ['SELECT f(1 ', "expected ',' or ')', found the end of the query (line 1, column 11)"],
    ['SELECT [1,]', "expected an expression, found ']'"],
    ['SELECT 1 FROM a JOIN b', 'expected ON or USING'],
    ["SELECT 'a", 'this string is never closed (line 1, column 8)'],
    ['SELECT 1 /* /* */', 'this comment is never closed (line 1, column 10)'],
    ['SELECT é', 'unexpected character "é"'],
    ['SELECT 1e400', 'this number is too large'],
    [' -- nothing', 'the query is empty'],
    ['SELECT 1; SELECT 2', 'only one statement can be run at a time (line 1, column 11)'],
  ])('%s', (sql, part) => {
    expect(errorOf(sql)).toMatchObject({ codeName: 'SYNTAX_ERROR', message: expect.stringContaining(part) });
  });
});

describe('what is not built is refused by name', () => {
  test.each([
    ['SHOW CLUSTERS', 'SHOW CLUSTERS'],
    ['ALTER TABLE t FREEZE', 'FREEZE'],
  ])('%s', (sql, name) => {
    expect(errorOf(sql)).toMatchObject({ codeName: 'NOT_IMPLEMENTED', message: expect.stringContaining(name) });
  });
});

describe('nesting meets the limit before the end of the stack', () => {
  test.each([
    ['(', ')'],
    ['[', ']'],
    ['f(', ')'],
    ['NOT ', ''],
    ['', ' + 1'],
    ['CAST(', ' AS Int8)'],
    ['CASE WHEN 1 THEN ', ' END'],
    ['f() OVER (ORDER BY ', ')'],
    ['(SELECT ', ')'],
    ['* FROM (SELECT ', ')'],
  ])('%s1%s', (open, close) => {
    const nested = (depth) => `SELECT ${open.repeat(depth)}1${close.repeat(depth)}`;
    expect(errorOf(nested(400))).toBeUndefined();
    expect(errorOf(nested(5000)).message).toContain('nested more than 1000 levels');
    expect(errorOf(nested(20), { maxDepth: 10 }).codeName).toBe('TOO_DEEP_RECURSION');
  });

  test('unless the limit is raised past it', () => {
    expect(errorOf(`SELECT ${'('.repeat(100_000)}`, { maxDepth: 1e9 }).codeName).toBe('TOO_DEEP_RECURSION');
  });
});

test('forms that are read twice or held twice do not double at each level', () => {
  expect(errorOf(`SELECT ${'interval('.repeat(100)}1${')'.repeat(100)}`)).toBeUndefined();
  expect(errorOf(`SELECT a${' BETWEEN 1 AND 2'.repeat(100)}`).codeName).toBe('TOO_BIG_AST');
});

test('damaged SQL gives a MillraceError, or a tree that survives formatting', () => {
  const piecesOf = (sql) => sql.match(/\w+|\s+|./gs);
  const spare = fc.constantFrom('', '\\', '$', '#', '\ud800', '\0', ...new Set(STATEMENTS.flatMap(piecesOf)));
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), spare), { minLength: 1, maxLength: 3 });
  const property = fc.property(fc.constantFrom(...STATEMENTS), edits, (statement, changes) => {
    const pieces = piecesOf(statement);
    for (const [at, removed, added] of changes) pieces.splice(at % pieces.length, removed, added);
    const sql = pieces.join('');
    const error = errorOf(sql);
    if (error) expect(error, sql).toBeInstanceOf(MillraceError);
    else
      expect(shapeOf(parseStatement(formatStatement(parseStatement(sql)))), sql).toEqual(shapeOf(parseStatement(sql)));
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

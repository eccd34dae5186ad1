import { describe, expect, test } from 'vitest';
import { formatExpression } from '../../dist/compiler/syntax/format.js';
import { parseExpression } from '../../dist/compiler/syntax/parse.js';
import { childrenOf } from '../../dist/compiler/syntax/walk.js';

/** The expression with every operator written as its call. */
function asCalls(node) {
  if (node.kind !== 'call' || node.parameters || node.window) return formatExpression(node);
  return `${node.name}(${node.args.map(asCalls).join(', ')})${node.alias ? ` AS ${node.alias}` : ''}`;
}

describe("operators and special forms have ClickHouse's names", () => {
  test.each([
    ['a AND b AND (c AND d) OR e', 'or(and(a, b, and(c, d)), e)'],
    ['a || b || c + d', 'concat(a, b, plus(c, d))'],
    ['a - b - c * d', 'minus(minus(a, b), multiply(c, d))'],
    ['a MOD b DIV c', 'intDiv(modulo(a, b), c)'],
    ['NOT (a) + b', 'not(plus(a, b))'],
    ['a = NOT b AND c', 'and(equals(a, not(b)), c)'],
    ['a = b IS NULL', 'isNull(equals(a, b))'],
    ['a IS NULL + 1', 'plus(isNull(a), 1)'],
    ['a IS DISTINCT FROM b = c', 'isDistinctFrom(a, equals(b, c))'],
    ['a IS NOT TRUE', 'isDistinctFrom(a, true)'],
    ['a BETWEEN b AND c = d', 'and(greaterOrEquals(a, b), lessOrEquals(a, equals(c, d)))'],
    ['a NOT BETWEEN b AND c AND e', 'and(or(less(a, b), greater(a, c)), e)'],
    ['a ? b : c OR d', 'if(a, b, or(c, d))'],
    ['-a[1] * -1', 'multiply(negate(arrayElement(a, 1)), -1)'],
    ['-(1)', 'negate(1)'],
    ['t.1.2.a', "tupleElement(tupleElement(tupleElement(t, 1), 2), 'a')"],
    ['a GLOBAL NOT IN (1,)', 'globalNotIn(a, tuple(1))'],
    ['a = ANY (SELECT 1)', 'in(a, (SELECT 1))'],
    ['a > ALL (SELECT 1)', 'greater(a, (SELECT max(*) FROM (SELECT 1)))'],
    ['a = any(b)', 'equals(a, any(b))'],
    ['a = SOME([1])', 'has(array(1), a)'],
    ['-1::Int8::String', "CAST(CAST('-1', 'Int8'), 'String')"],
    ['[1,  -2]::Array(Int8)', "CAST('[1,  -2]', 'Array(Int8)')"],
    ['[1 - 2]::Array(Int8)', "CAST(array(minus(1, 2)), 'Array(Int8)')"],
    ["cast(x AS y AS Enum8('a'=1,'b'=-2))", "CAST(x AS y, 'Enum8(\\'a\\' = 1, \\'b\\' = -2)')"],
    ['x::Tuple(`a b` UInt8,"c" Array( String ))', "CAST(x, 'Tuple(`a b` UInt8, c Array(String))')"],
    ['CAST(x AS double precision)', "CAST(x, 'DOUBLE PRECISION')"],
    ['CAST(x AS int(11) unsigned)', "CAST(x, 'INT UNSIGNED')"],
    ['CASE WHEN a THEN b END', 'multiIf(a, b, NULL)'],
    ['CASE a WHEN b THEN c ELSE d END', 'caseWithExpression(a, b, c, d)'],
    ['INTERVAL a + 1 SQL_TSI_MINUTE', 'toIntervalMinute(plus(a, 1))'],
    ["INTERVAL '1' day", "toIntervalDay('1')"],
    ["INTERVAL '1 day -2 hours'", 'tuple(toIntervalDay(1), toIntervalHour(-2))'],
    ["INTERVAL '1-2' YEAR TO MONTH", 'tuple(toIntervalYear(1), toIntervalMonth(2))'],
    ['interval - 1', 'minus(`interval`, 1)'],
    ['EXTRACT(day FROM d)', 'toDayOfMonth(d)'],
    ["EXTRACT(day, 'x')", "extract(day, 'x')"],
    ['SUBSTRING(a FROM 1 FOR 2)', 'substring(a, 1, 2)'],
    ['POSITION(a IN b)', 'position(b, a)'],
    ['OVERLAY(a PLACING b FROM 1)', 'overlay(a, b, 1)'],
    ['TRIM(LEADING b FROM a)', 'trimLeft(a, b)'],
    ["DATE '2020-01-01'", "toDate('2020-01-01')"],
    ['DATE_SUB(month, 1, d)', 'minus(d, toIntervalMonth(1))'],
    ['dateDiff(dd, a, b)', "dateDiff('day', a, b)"],
    ['sum(DISTINCT a) FILTER (WHERE c)', 'sumDistinctIf(a, c)'],
    ['count(*) FILTER (WHERE c)', 'countIf(c)'],
    ['f(x, y -> 1, a)', 'f((x, y) -> 1, a)'],
    ['f(1 AS a + 1)', 'f(plus(1 AS a, 1))'],
  ])('%s', (sql, expected) => expect(asCalls(parseExpression(sql))).toBe(expected));
});

describe('literals', () => {
  test.each([
    ['0xFF_FF', 65535n],
    ['0b101', 5n],
    ['010', 10n],
    ['1_000', 1000n],
    ['\u22122', -2n],
    ['-9223372036854775808', -(2n ** 63n)],
    ['-9223372036854775809', -(2 ** 63)],
    ['18446744073709551615', 2n ** 64n - 1n],
    ['18446744073709551616', 2 ** 64],
    ['0x1.8p1', 3],
    ['1.e3', 1000],
    ['.5', 0.5],
    ['-0.0', -0],
    ['-Inf', -Infinity],
    ['NaN', NaN],
    [String.raw`'\a\e\0\x41\N\z\%\"\/\''''`, "\x07\x1b\0A\\z\\%\"/''"],
    ['\'""é\\xff\'', '""\xc3\xa9\xff'],
    ["x'14a'", '\x01J'],
    ["b'100000001'", '\x01\x01'],
    ["$t$a$$'b$t$", "a$$'b"],
    ['‘a\\n’', 'a\\n'],
    ['/* a /* b */ c */ -- d\n// e\n# f\n#!g\n\u00a0 1', 1n],
  ])('%s', (sql, value) => expect(parseExpression(sql).value.value).toBe(value));
});

test('names may be quoted, or begin with a digit', () => {
  expect(parseExpression('1a.`b``c`."é\\n".“d”.2e').parts).toEqual(['1a', 'b`c', 'é\n', 'd', '2e']);
});

test('brackets are told from the functions that they call', () => {
  expect(['[1]', 'array(1)', '(1, 2)', 'tuple(1, 2)'].map((sql) => parseExpression(sql).operator)).toEqual([
    true,
    undefined,
    true,
    undefined,
  ]);
});

test('children include parameters and windows, and nothing of a subquery', () => {
  const node = parseExpression('f(p)(a, (SELECT s)) OVER (PARTITION BY b ORDER BY c ROWS d PRECEDING)');
  expect(childrenOf(node).map(formatExpression)).toEqual(['p', 'a', '(SELECT s)', 'b', 'c', 'd']);
  expect(childrenOf(node.args[1])).toEqual([]);
});

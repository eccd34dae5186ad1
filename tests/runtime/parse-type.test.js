import { expect, test } from 'vitest';
import { parseDataType, parseStructure } from '../../dist/runtime/types/parse-type.js';

const failsWith = (codeName) => expect.objectContaining({ codeName });

test.each([
  ['bigint  unsigned', 'UInt64'],
  ['INT(11) UNSIGNED', 'UInt32'],
  ['VARCHAR(10)', 'String'],
  ['National Character Varying(5)', 'String'],
  ['DOUBLE PRECISION', 'Float64'],
  ['TIMESTAMP(3)', 'DateTime64(3)'],
  ["datetime(0, 'UTC')", "DateTime('UTC')"],
  ['NUMERIC', 'Decimal(10, 0)'],
  ['Decimal64(4)', 'Decimal(18, 4)'],
  ['BINARY(3)', 'FixedString(3)'],
  ["Enum('a' = 5, 'b')", "Enum8('a' = 5, 'b' = 6)"],
  ["Enum('é''s' = 200, 'b' = -1)", "Enum16('b' = -1, 'é\\'s' = 200)"],
  ['LowCardinality(Nullable(TEXT))', 'LowCardinality(Nullable(String))'],
  ['Tuple(`a b` Int8, c Map(String, Array(Bool)),)', 'Tuple(`a b` Int8, c Map(String, Array(Bool)))'],
  ['Nested(a Int8)', 'Array(Tuple(a Int8))'],
])('%s is %s', (text, name) => {
  expect(parseDataType(text).name).toBe(name);
  expect(parseDataType(name)).toEqual(parseDataType(text));
});

test.each([
  ['', 'SYNTAX_ERROR'],
  ['Array(Int8', 'SYNTAX_ERROR'],
  ['Int8 x', 'SYNTAX_ERROR'],
  ["Enum('a' = 1, 'b' = 1)", 'SYNTAX_ERROR'],
  ['constructor', 'UNKNOWN_TYPE'],
  ['Nullable(Array(Int8))', 'ILLEGAL_TYPE_OF_ARGUMENT'],
  ['Nullable(LowCardinality(String))', 'ILLEGAL_TYPE_OF_ARGUMENT'],
  ['LowCardinality(Decimal(5, 2))', 'ILLEGAL_TYPE_OF_ARGUMENT'],
  ['Map(Nullable(String), Int8)', 'BAD_ARGUMENTS'],
  ['Tuple(a Int8, Int8)', 'BAD_ARGUMENTS'],
  ["DateTime('Mars/Olympus')", 'BAD_ARGUMENTS'],
  ['Tuple(a Int8, a Int8)', 'DUPLICATE_COLUMN'],
  ['Decimal(5, 6)', 'ARGUMENT_OUT_OF_BOUND'],
  ["Enum8('a' = 200)", 'ARGUMENT_OUT_OF_BOUND'],
  ['FixedString(0)', 'UNEXPECTED_AST_STRUCTURE'],
  ['Array', 'NUMBER_OF_ARGUMENTS_DOESNT_MATCH'],
  ['Date(1)', 'DATA_TYPE_CANNOT_HAVE_ARGUMENTS'],
  ['Variant(Int8, String)', 'NOT_IMPLEMENTED'],
  ['AggregateFunction()', 'NUMBER_OF_ARGUMENTS_DOESNT_MATCH'],
])('%j is refused with %s', (text, codeName) => {
  expect(() => parseDataType(text)).toThrow(failsWith(codeName));
});

test('nesting is bounded', () => {
  expect(() => parseDataType('Array('.repeat(100000))).toThrow(failsWith('TOO_DEEP_RECURSION'));
});

test('an unknown type suggests the nearest', () => {
  expect(() => parseDataType('Strnig')).toThrow("Did you mean 'String'?");
});

test('a structure names its columns', () => {
  const fields = parseStructure('a Int32, `b c` Decimal(9, 2), "é" INT UNSIGNED, n.x String');
  expect(fields.map(({ name, type }) => `${name}: ${type.name}`)).toEqual([
    'a: Int32',
    'b c: Decimal(9, 2)',
    'é: UInt32',
    'n.x: String',
  ]);
  expect(() => parseStructure('a Int8, a Int8')).toThrow(failsWith('DUPLICATE_COLUMN'));
  expect(() => parseStructure('a')).toThrow(failsWith('SYNTAX_ERROR'));
});

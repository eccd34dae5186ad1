import { integerLimits, integerShape, usesBigInt } from '../../dist/runtime/types/integers.js';
import { parseDataType } from '../../dist/runtime/types/parse-type.js';

const NEAR = [0n, 1n, 2n, 7n, 59n, 100n, 127n, 255n, 1000n, 65_535n, 86_399n, 1_700_000_000n];
const POWERS = [31n, 32n, 52n, 53n, 63n, 64n].flatMap((bits) => [2n ** bits - 1n, 2n ** bits, 2n ** bits + 1n]);
const FLOATS = [
  0,
  -0,
  1,
  -1,
  0.5,
  -2.5,
  3.5,
  1e-7,
  255.9,
  2 ** 31,
  2 ** 53,
  -(2 ** 63),
  1e30,
  Infinity,
  -Infinity,
  Number.NaN,
];
const STRINGS = [
  '',
  'a',
  'b',
  'A',
  'ab',
  ' ab ',
  'abcabc',
  '%',
  'a%',
  '12',
  '-7',
  '\0',
  '\xff',
  '\xc3\xa9t\xc3\xa9',
  'x'.repeat(120),
];

/** Values at the edges of a type. With a `bound`, only integers up to that size, which a table stores narrowed. */
export function edgeValues(type, bound) {
  const key = `${type.name} ${bound}`;
  if (!KNOWN.has(key)) KNOWN.set(key, listEdges(type, bound));
  return KNOWN.get(key);
}

const KNOWN = new Map();

function listEdges(type, bound) {
  if (type.kind === 'Nullable') return [null, ...edgeValues(type.inner, bound)];
  if (type.kind === 'AggregateFunction') return [''];
  if (type.kind === 'Nothing') return [null];
  if (type.kind === 'Float') return type.bits === 32 ? FLOATS.map(Math.fround) : FLOATS;
  if (type.kind === 'String') return STRINGS;
  if (type.kind === 'FixedString') return STRINGS.map((text) => text.slice(0, type.length).padEnd(type.length, '\0'));
  if (type.kind === 'Enum') return type.members.map(([, value]) => value);
  if (type.bool) return [0, 1];
  if (type.kind === 'Tuple') {
    const fields = type.elements.map((element) => edgeValues(element, bound));
    return fields[0].map((_, i) => fields.map((values) => values[i % values.length]));
  }
  if (type.element?.kind === 'Nothing') return [[]];
  if (type.element) return [0, 1, 3, 100].map((length) => edgeValues(type.element, bound).slice(0, length));
  const [min, max] = integerLimits(integerShape(type));
  const within = (value) =>
    value >= min && value <= max && (bound === undefined || (value <= bound && -value <= bound));
  const values = [...new Set([min, max, ...NEAR, ...POWERS].flatMap((value) => [value, -value]))].filter(within);
  return usesBigInt(type) ? values : values.map(Number);
}

export const SAMPLE_TYPES = [
  ...['UInt8', 'Int8', 'UInt16', 'Int16', 'UInt32', 'Int32', 'UInt64', 'Int64', 'Int128', 'Float32', 'Float64', 'Bool'],
  ...['Decimal(9, 2)', 'Decimal(18, 4)', 'Decimal(38, 1)', 'String', 'FixedString(2)', "Enum8('a' = -1, 'b' = 2)"],
  ...['Date', 'Date32', 'DateTime', "DateTime('America/New_York')", 'DateTime64(3)', 'IntervalDay'],
  ...['Nullable(UInt8)', 'Nullable(Int64)', 'Nullable(String)', 'Array(Int32)', 'Array(String)', 'Tuple(Int8, String)'],
  ...['Array(Nullable(UInt8))', 'Map(String, Int64)', 'Nullable(Tuple(Int8, String))'],
].map((name) => parseDataType(name));

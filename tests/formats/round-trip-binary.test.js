import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowsToBlock } from '../../dist/runtime/columns/builder.js';
import { sliceBlock } from '../../dist/runtime/columns/column.js';
import { blockToRows } from '../../dist/runtime/columns/reader.js';
import { privateMemory } from '../../dist/runtime/memory.js';
import { integerLimits, integerShape, usesBigInt } from '../../dist/runtime/types/integers.js';
import { parseDataType } from '../../dist/runtime/types/parse-type.js';
import { optionsWith, read, write } from './harness.js';

const CODED = [
  ...[8, 16, 32, 64, 128, 256].flatMap((bits) => [`Int${bits}`, `UInt${bits}`]),
  ...['Bool', 'Float32', 'Float64', 'String', 'FixedString(3)', 'FixedString(16)', 'UUID', 'IPv4', 'IPv6'],
  ...['Date', 'Date32', 'DateTime', "DateTime('Asia/Tokyo')"],
];
const SCALARS = [
  ...CODED,
  ...['Decimal(4, 2)', 'Decimal(18, 0)', 'Decimal(38, 10)', 'Decimal(76, 76)', 'IntervalSecond', 'IntervalMonth'],
  ...['DateTime64(0)', 'DateTime64(3)', "DateTime64(5, 'UTC')", 'DateTime64(9)'],
  ...["Enum8('a' = -1, 'é' = 2)", "Enum16('' = 300, '1' = 1000)"],
];
const LEAVES = [
  ...SCALARS.flatMap((name) => [name, `Nullable(${name})`]),
  ...CODED.flatMap((name) => [`LowCardinality(${name})`, `LowCardinality(Nullable(${name}))`]),
  ...['Nullable(Nothing)', 'SimpleAggregateFunction(max, Int16)', 'AggregateFunction(sum, UInt8)'],
];

const { typeName } = fc.letrec((tie) => ({
  typeName: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...LEAVES),
    tie('typeName').map((inner) => `Array(${inner})`),
    fc.tuple(tie('typeName'), tie('typeName')).map(([a, b]) => `Tuple(${a}, ${b})`),
    fc.tuple(tie('typeName'), tie('typeName')).map(([a, b]) => `Tuple(z ${a}, \`a b\` ${b})`),
    fc
      .tuple(fc.constantFrom('String', 'LowCardinality(String)', 'Date', 'UUID'), tie('typeName'))
      .map(([key, value]) => `Map(${key}, ${value})`),
  ),
}));

const byteString = (constraints) => fc.uint8Array(constraints).map((bytes) => String.fromCharCode(...bytes));

function limitsOf(type) {
  if (type.bool) return [0n, 1n];
  if (type.kind === 'Decimal') return [1n - 10n ** BigInt(type.precision), 10n ** BigInt(type.precision) - 1n];
  // About the years 1900 to 2260.
  if (type.kind === 'DateTime64')
    return [-2_200_000_000n, 9_100_000_000n].map((end) => end * 10n ** BigInt(type.scale));
  return integerLimits(integerShape(type));
}

function valuesOf(type) {
  if (type.kind === 'Nullable')
    return type.inner.kind === 'Nothing' ? fc.constant(null) : fc.option(valuesOf(type.inner));
  if (type.element) return fc.array(valuesOf(type.element), { maxLength: 3 });
  if (type.elements) return fc.tuple(...type.elements.map(valuesOf));
  if (type.kind === 'Float') return type.bits === 32 ? fc.float() : fc.double();
  if (type.kind === 'Enum') return fc.constantFrom(...type.members.map(([, number]) => number));
  if (type.kind === 'FixedString') return byteString({ minLength: type.length, maxLength: type.length });
  if (!integerShape(type)) return fc.oneof(byteString(), fc.constant('long'.repeat(40)));
  const [min, max] = limitsOf(type);
  return fc.bigInt({ min, max }).map(usesBigInt(type) ? BigInt : Number);
}

function tablesOf(names) {
  const types = names.map((name) => parseDataType(name));
  const rows = fc.array(fc.tuple(...types.map(valuesOf)), { minLength: 1, maxLength: 12, size: 'max' });
  return fc.record({ types: fc.constant(types), rows, cut: fc.nat(12) });
}

const parquetSettings = fc.record({
  output_format_parquet_compression_method: fc.constantFrom('none', 'snappy', 'lz4', 'zstd', 'gzip', 'brotli'),
  output_format_parquet_row_group_size: fc.constantFrom(5, 1000),
  output_format_parquet_data_page_size: fc.constantFrom(1, 1000),
  output_format_parquet_max_dictionary_size: fc.constantFrom(0, 20, 1000),
});

/** Those that declare ClickHouse's own types are read without a structure. */
const FORMATS = [
  { format: 'Native', declaresTypes: true },
  { format: 'RowBinary' },
  { format: 'RowBinaryWithNames' },
  { format: 'RowBinaryWithNamesAndTypes', declaresTypes: true },
  { format: 'Parquet', settings: parquetSettings },
  { format: 'Arrow' },
  { format: 'ArrowStream' },
];

test.each(FORMATS)('$format round-trips every type', async ({ format, declaresTypes, settings = fc.constant({}) }) => {
  async function roundTrips({ types, rows, cut }, chosen) {
    const fields = types.map((type, i) => ({ name: `c${i}`, type }));
    const whole = rowsToBlock(rows, types, privateMemory);
    // The second block's offsets do not start at 0, and either block may be empty.
    const middle = Math.min(cut, rows.length);
    const blocks = [sliceBlock(whole, 0, middle), sliceBlock(whole, middle, rows.length)];
    const bytes = await write(format, { fields, blocks, options: optionsWith(chosen) });
    const structure = declaresTypes ? undefined : fields.map(({ name, type }) => `${name} ${type.name}`).join();
    const result = await read(format, bytes, { structure });
    expect(result.fields.map(({ type }) => type.name)).toEqual(types.map(({ name }) => name));
    expect(result.blocks.flatMap((block) => blockToRows(block, types))).toEqual(rows);
  }
  const nested = fc.array(typeName, { minLength: 1, maxLength: 3 }).chain(tablesOf);
  await fc.assert(fc.asyncProperty(tablesOf(LEAVES), settings, roundTrips), { seed: 4, numRuns: 3 });
  await fc.assert(fc.asyncProperty(nested, settings, roundTrips), { seed: 4, numRuns: 40 });
});

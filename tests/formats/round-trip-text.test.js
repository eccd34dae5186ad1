import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowsToBlock } from '../../dist/runtime/columns/builder.js';
import { blockToRows } from '../../dist/runtime/columns/reader.js';
import { privateMemory } from '../../dist/runtime/memory.js';
import { MAX_DATE, MAX_DATE32, MIN_DATE32 } from '../../dist/runtime/time/calendar.js';
import { parseStructure } from '../../dist/runtime/types/parse-type.js';
import { optionsWith, read, write } from './harness.js';

const withHeaders = (name) => [name, `${name}WithNames`, `${name}WithNamesAndTypes`];
const VALIDATING = ['JSON', 'JSONCompact', 'JSONColumnsWithMetadata'];
const RAW = withHeaders('TabSeparatedRaw');
const FORMATS = [
  ...['TabSeparated', 'CSV', 'JSONCompactEachRow', 'JSONCompactStringsEachRow'].flatMap(withHeaders),
  ...['JSONEachRow', 'JSONStringsEachRow', 'JSONObjectEachRow', 'JSONColumns', 'JSONCompactColumns', 'Values', 'TSKV'],
  ...VALIDATING,
  ...RAW,
];

const latin1 = (bytes) => Buffer.from(bytes).toString('latin1');
const AWKWARD = [...'"\'\\,;|=\t\n\r\0 []{}()', '\\N', 'NULL', 'null', '1', '01/02/2024', '\u2028', 'é', '😀'];
const awkwardText = fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 5 }).map(latin1);

/** The strings that a format can hold: raw text has no escapes, and a JSON document no broken UTF-8. */
function stringsOf(format) {
  if (RAW.includes(format)) return awkwardText.filter((text) => !/[\t\n\r]|^\\N$/.test(text));
  return VALIDATING.includes(format) ? awkwardText : fc.oneof(awkwardText, fc.uint8Array().map(latin1));
}

function integers(bits, signed) {
  const span = 2n ** BigInt(bits);
  const values = signed ? fc.bigInt(-span / 2n, span / 2n - 1n) : fc.bigInt(0n, span - 1n);
  return bits < 64 ? values.map(Number) : values;
}

const decimals = (digits) => fc.bigInt(1n - 10n ** BigInt(digits), 10n ** BigInt(digits) - 1n);

function scalars(strings) {
  return [
    ...[8, 16, 32, 64, 128, 256].flatMap((bits) => [
      [`Int${bits}`, integers(bits, true)],
      [`UInt${bits}`, integers(bits, false)],
    ]),
    ['Bool', fc.nat(1)],
    ['Float32', fc.float()],
    ['Float64', fc.double()],
    ...[9, 18, 38, 76].map((digits) => [`Decimal(${digits}, 4)`, decimals(digits)]),
    ['String', strings],
    ['LowCardinality(String)', strings],
    ['FixedString(3)', fc.constantFrom('abc', '\0\0\0', 'a"\0', "\\'\\")],
    ['Date', fc.nat(MAX_DATE)],
    ['Date32', fc.integer({ min: MIN_DATE32, max: MAX_DATE32 })],
    ['DateTime', integers(32, false)],
    ["DateTime64(3, 'Asia/Kolkata')", fc.bigInt(0n, 4n * 10n ** 12n)],
    ['DateTime64(9)', fc.bigInt(-2n * 10n ** 18n, 9n * 10n ** 18n)],
    [`Enum8('a "b' = -1, '2' = 1, 'c\\'' = 2)`, fc.constantFrom(-1, 1, 2)],
    ['UUID', integers(128, false)],
    ['IPv4', integers(32, false)],
    ['IPv6', integers(128, false)],
  ];
}

const few = (values) => fc.array(values, { maxLength: 3 });

/** Each scalar alone, Nullable and in an array, and then some deeper types. */
function typesOf(strings) {
  const nullables = scalars(strings)
    .filter(([name]) => !name.startsWith('LowCardinality'))
    .map(([name, values]) => [`Nullable(${name})`, fc.option(values)]);
  const pairs = fc.tuple(integers(8, true), fc.option(strings));
  return [
    ...scalars(strings),
    ...nullables,
    ...nullables.map(([name, values]) => [`Array(${name})`, few(values)]),
    ['Tuple(Int8, Nullable(String))', pairs],
    ['Tuple(a Array(String), b Tuple(c Int8, d Nullable(String)))', fc.tuple(few(strings), pairs)],
    ['Array(Array(Tuple(a Int8, b Nullable(String))))', few(few(pairs))],
    ['Map(String, Array(Date))', few(fc.tuple(strings, few(fc.nat(MAX_DATE))))],
    ['Map(Int64, Map(Date, String))', few(fc.tuple(integers(64, true), few(fc.tuple(fc.nat(MAX_DATE), strings))))],
  ];
}

/** Without it, JSON has only null for what is not finite. */
const settings = { output_format_json_quote_denormals: true };

async function roundTrip(format, structure, rows, declared = false) {
  const fields = parseStructure(structure);
  const types = fields.map(({ type }) => type);
  const blocks = [rows.slice(0, 1), rows.slice(1)].map((part) => rowsToBlock(part, types, privateMemory));
  const bytes = await write(format, { fields, blocks, options: optionsWith(settings) });
  const again = await read(format, bytes, { structure: declared ? undefined : structure, settings });
  expect(again.blocks.flatMap((block) => blockToRows(block, types))).toEqual(rows);
}

test.each(FORMATS)('%s gives back every type', async (format) => {
  const types = typesOf(stringsOf(format));
  const structure = types.map(([name], i) => `c${i} ${name}`).join();
  // CSV spreads a tuple over several columns, so its header declares other types.
  const declares = VALIDATING.includes(format) || (format.endsWith('AndTypes') && !format.startsWith('CSV'));
  const rows = fc.array(fc.tuple(...types.map(([, values]) => values)), { maxLength: 6 });
  const property = fc.asyncProperty(rows, (values) => roundTrip(format, structure, values, declares));
  await fc.assert(property, { numRuns: 4, seed: 4, endOnFailure: true });
});

test.each(FORMATS)('%s gives back strings that look like its own syntax', async (format) => {
  const strings = stringsOf(format);
  const tables = fc.integer({ min: 1, max: 2 }).chain((width) => few(fc.tuple(...Array(width).fill(strings))));
  const property = fc.asyncProperty(tables, async (rows) => {
    await roundTrip(format, rows[0]?.length === 2 ? 'a String, `b\'" =` String' : 'a String', rows);
  });
  await fc.assert(property, { numRuns: 25, seed: 4 });
});

test('LineAsString and RawBLOB give back any bytes', async () => {
  const strings = stringsOf('RawBLOB');
  const lines = few(fc.tuple(strings.filter((text) => !text.includes('\n'))));
  const blobs = strings.filter((text) => text !== '').map((text) => [[text]]);
  const property = fc.asyncProperty(lines, blobs, async (rows, blob) => {
    await roundTrip('LineAsString', 's String', rows);
    await roundTrip('RawBLOB', 's String', blob);
  });
  await fc.assert(property, { numRuns: 50, seed: 4 });
});

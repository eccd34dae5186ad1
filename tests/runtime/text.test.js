import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeWords } from '../../dist/runtime/kernels/convert.js';
import { formatFloat } from '../../dist/runtime/text/float.js';
import { plainReader, quotedReader } from '../../dist/runtime/text/read.js';
import { plainWriter, quotedWriter } from '../../dist/runtime/text/write.js';
import { parseDataType } from '../../dist/runtime/types/parse-type.js';

const bytes = fc.uint8Array().map((array) => String.fromCharCode(...array));
const unsigned = (bits) => fc.bigInt(0n, 2n ** bits - 1n);
const signed = (bits) => fc.bigInt(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);
const ipv6 = fc
  .array(fc.constantFrom(0n, 0n, 1n, 0xffffn), { minLength: 8, maxLength: 8 })
  .map((groups) => groups.reduce((address, group) => (address << 16n) | group));

const VALUES = {
  Int8: fc.integer({ min: -128, max: 127 }),
  UInt64: unsigned(64n),
  Int256: signed(256n),
  Bool: fc.constantFrom(0, 1),
  Float32: fc.float(),
  Float64: fc.double(),
  'Decimal(38, 20)': signed(120n),
  String: bytes,
  'FixedString(2)': bytes.map((text) => text.padEnd(2, '\0').slice(0, 2)),
  Date: fc.integer({ min: 0, max: 65535 }),
  Date32: fc.integer({ min: -25567, max: 120529 }),
  "DateTime('Asia/Tokyo')": fc.integer({ min: 0, max: 2 ** 32 - 1 }),
  'DateTime64(9)': signed(64n),
  "Enum('a\\'' = -1, '-1' = 2)": fc.constantFrom(-1, 2),
  UUID: unsigned(128n),
  IPv4: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
  IPv6: ipv6,
  IntervalDay: signed(64n),
  'Array(Nullable(String))': fc.array(fc.option(bytes)),
  'Map(String, Tuple(Float64, Array(UUID)))': fc.array(
    fc.tuple(bytes, fc.tuple(fc.double(), fc.array(unsigned(128n)))),
  ),
};

describe.each(Object.entries(VALUES))('%s', (name, values) => {
  const type = parseDataType(name);

  test.each([
    ['plain', plainWriter, plainReader],
    ['quoted', quotedWriter, quotedReader],
  ])('reads back its %s text', (_, writer, reader) => {
    const [write, read] = [writer(type, 'UTC'), reader(type, 'UTC')];
    fc.assert(fc.property(values, (value) => void expect(read(write(value))).toEqual(value)));
  });

  test('never throws on damaged text', () => {
    const [write, read] = [plainWriter(type, 'UTC'), plainReader(type, 'UTC')];
    const damaged = fc.tuple(values, fc.nat(40), fc.string({ maxLength: 3 })).map(([value, at, junk]) => {
      const text = write(value);
      return text.slice(0, at) + junk + text.slice(at + 1);
    });
    fc.assert(fc.property(damaged, (text) => void expect(() => read(text)).not.toThrow()));
  });
});

test.each([
  [1e20, 64, '100000000000000000000'],
  [1.5e21, 64, '1.5e21'],
  [1e-6, 64, '0.000001'],
  [1e-7, 64, '1e-7'],
  [-0, 64, '-0'],
  [Math.fround(0.1), 32, '0.1'],
  [2 ** 30, 32, '1073741800'],
  [2 ** 87, 32, '1.5474251e26'],
  [2 ** -149, 32, '1e-45'],
])('%d as a Float%d is %s', (value, bits, text) => {
  expect(formatFloat(value, bits)).toBe(text);
});

test.each([
  ['Array(Int8)', '[ 1 , NULL, ]', [1, 0]],
  ['Array(String)', String.raw`['a''b', '\x41\d']`, ["a'b", 'A\\d']],
  ['Array(DateTime)', '[12]', [12]],
  ['Tuple(Int8)', '(1,)', [1]],
  ['Array(Int8)', '[1 2]', undefined],
  ['Array(Int8)', "['1']", undefined],
  ['Array(Int8)', '[1', undefined],
  ['Array(String)', '[a]', undefined],
  ['Tuple(Int8, Int8)', '(1)', undefined],
  ['Decimal(9, 2)', '1e999999999', undefined],
  ['UInt8', '-0', undefined],
])('%s reads %s', (name, text, value) => {
  expect(plainReader(parseDataType(name), 'UTC')(text)).toEqual(value);
});

test('a 64-bit integer is written from its words', () => {
  const room = new Uint8Array(21);
  fc.assert(
    fc.property(fc.oneof(signed(64n), unsigned(64n), signed(54n)), (value) => {
      const start = writeWords(room, room.length, Number(BigInt.asIntN(32, value)), Number(value >> 32n));
      expect(String.fromCharCode(...room.subarray(start))).toBe(String(value));
    }),
  );
});

import { describe, expect, test } from 'vitest';
import { rowsToBlock } from '../../dist/runtime/columns/builder.js';
import { MillraceError } from '../../dist/runtime/errors.js';
import { privateMemory } from '../../dist/runtime/memory.js';
import { parseStructure } from '../../dist/runtime/types/parse-type.js';
import { findInputFormat } from '../../dist/storage/formats/index.js';
import { scanBlock } from '../../dist/storage/formats/native/scan-block.js';
import { WireCursor } from '../../dist/storage/formats/native/wire.js';
import { bytesSource } from '../../dist/storage/sources/bytes.js';
import { describeAndRead, fixture, optionsWith, read, textOf, write } from './harness.js';

const bytes = (text) => Buffer.from(text, 'latin1');

function written(format, structure, rows, settings) {
  const fields = parseStructure(structure);
  const types = fields.map(({ type }) => type);
  return write(format, { fields, blocks: [rowsToBlock(rows, types, privateMemory)], options: optionsWith(settings) });
}

const MIXED = "n Nullable(Int16), s Array(LowCardinality(Nullable(String))), m Map(String, Enum8('a' = 1))";
const MIXED_ROWS = [
  [-2, ['x', null], [['k', 1]]],
  [null, [], []],
];

describe('RowBinary', () => {
  test('has the bytes that ClickHouse writes', async () => {
    expect(await written('RowBinary', MIXED, MIXED_ROWS)).toEqual(
      bytes('\0\xfe\xff\x02\0\x01x\x01\x01\x01k\x01\x01\0\0'),
    );
  });

  test('a flag stands for a default', async () => {
    const structure = 'a UInt8, b Nullable(String), c Array(UInt8)';
    const data = bytes('\0\x07\x01\x01' + '\x01\0\0\x01x\0\x01\x09');
    expect(await textOf('RowBinaryWithDefaults', data, { structure })).toBe('7\t\\N\t[]\n0\tx\t[9]\n');
  });

  test('columns match by name, and only one with a type can be skipped', async () => {
    const rows = [[1, 'x', 2]];
    const [typed, named] = await Promise.all(
      ['RowBinaryWithNamesAndTypes', 'RowBinaryWithNames'].map((format) =>
        written(format, 'a UInt8, b String, c Int32', rows),
      ),
    );
    const structure = 'c Int32, absent String, a UInt8';
    expect(await textOf('RowBinaryWithNamesAndTypes', typed, { structure })).toBe('2\t\t1\n');
    await expect(read('RowBinaryWithNames', named, { structure })).rejects.toThrow('has a column b');
    await expect(read('RowBinaryWithNamesAndTypes', typed, { structure: 'a Int8' })).rejects.toThrow('is a UInt8, not');
    await expect(read('RowBinaryWithNames', named)).rejects.toThrow('Give a structure');
  });

  test('a length above the limit is refused', async () => {
    const reading = read('RowBinary', bytes('\xff\xff\xff\xff\x7f'), { structure: 's String' });
    await expect(reading).rejects.toMatchObject({ codeName: 'TOO_LARGE_STRING_SIZE' });
  });
});

describe('Native', () => {
  test('is converted to a given structure, whatever lies under a NULL', async () => {
    const data = bytes('\x02\x02\x01a\x0fNullable(UInt8)\x01\0\x09\x07\x01b\x04Int8\x01\xff');
    expect(await textOf('Native', data, { structure: 'b String, a UInt8, c Date' })).toBe(
      '1\t0\t1970-01-01\n-1\t7\t1970-01-01\n',
    );
  });

  test('a block is scanned without asking for a byte beyond it', async () => {
    const data = await written('Native', MIXED, MIXED_ROWS);
    const cursor = new WireCursor(data.subarray(0, 0));
    const steps = scanBlock(cursor);
    let step = steps.next();
    for (; !step.done; step = steps.next()) {
      expect(step.value).toBeLessThanOrEqual(data.length);
      cursor.bytes = data.subarray(0, step.value);
    }
    expect([step.value.rows, cursor.at]).toEqual([2, data.length]);
  });
});

test.each(['Native', 'RowBinary', 'ArrowStream', 'Parquet'])(
  '%s holds rows beyond the size of a piece',
  async (format) => {
    const structure = 'n UInt32, s LowCardinality(String)';
    const rows = Array.from({ length: 20_000 }, (_, n) => [n, n === 9000 ? 'x'.repeat(1 << 21) : `${n % 700}`]);
    const text = await textOf(format, await written(format, structure, rows), { structure });
    expect(text === rows.map((row) => `${row.join('\t')}\n`).join('')).toBe(true);
  },
);

test.each(['Native', 'RowBinaryWithNamesAndTypes', 'Arrow', 'ArrowStream'])(
  'damage to %s gives rows or an error that names it',
  async (format) => {
    const clean = await written(format, MIXED, MIXED_ROWS);
    for (let at = 0; at < clean.length; at += format.startsWith('Arrow') ? 4 : 1) {
      const outcome = await textOf(format, Buffer.from(clean).fill(0x7f, at, at + 1)).catch((error) => error);
      if (typeof outcome === 'string') continue;
      expect(outcome).toBeInstanceOf(MillraceError);
      expect(outcome.message).toContain('input');
    }
    for (const cut of [1, 2, 11])
      await expect(read(format, clean.subarray(0, -cut))).rejects.toThrow(/early|truncated/);
  },
);

describe('Arrow', () => {
  const structure = `half Nullable(Float32), large Array(Nullable(String)), view Nullable(String), date Nullable(DateTime),
    time DateTime64(0), stamp String, decimal Decimal(5, 2), pair Array(Nullable(Int8)), coded Nullable(String)`;

  test.each([
    ['Arrow', 'lz4.arrow'],
    ['ArrowStream', 'zstd.arrows'],
  ])('%s that pyarrow wrote as %s', async (format, name) => {
    expect((await textOf(format, fixture(`arrow/${name}`), { structure })).replaceAll('\t', '|').split('\n')).toEqual([
      "1.5|['a']|short|1970-01-02 00:00:00|1970-01-01 00:00:01|1970-01-01 05:30:00.001|1.5|[1,2]|x",
      '\\N|[]|\\N|\\N|1970-01-01 00:00:00||0|[3,NULL]|\\N',
      "-2|['b',NULL]|a string of many bytes|1970-01-01 00:00:00|1970-01-01 00:00:03|1970-01-01 05:30:00.003|-2.25|[5,6]|y",
      '',
    ]);
    await expect(read(format, fixture(`arrow/${name}`))).rejects.toThrow('union has the Arrow type Union');
  });

  test('dictionaries grow and are replaced', async () => {
    const expected = ['coded LowCardinality(String?)', 'a\nb\na\nb\nc\nz\n'];
    expect(await describeAndRead('ArrowStream', fixture('arrow/deltas.arrows'))).toEqual(expected);
  });
});

describe('the statistics of Parquet row groups', () => {
  /** The bounds that a test is shown for each group of three values. It rules out the first group. */
  async function boundsSeen(type, values, readAs = type) {
    const rows = values.map((value) => [value]);
    const data = await written('Parquet', `x ${type}`, rows, { output_format_parquet_row_group_size: 3 });
    const seen = [];
    const rowsTest = { fields: [0], mayHold: ([bounds]) => seen.push(bounds) > 1 };
    const request = { ...optionsWith(), source: 'input', fields: parseStructure(`x ${readAs}`), wanted: [0] };
    const splitter = await (await findInputFormat('Parquet')).split(bytesSource('input', data), request, rowsTest);
    expect(splitter.rows).toBe(values.length - 3);
    return seen;
  }

  test.each([
    ['UInt32', [2 ** 31, 1, 5], [1, 2 ** 31]],
    ['UInt64', [2n ** 63n, 1n, 2n ** 31n], [1n, 2n ** 63n]],
    ['Int64', [2n ** 31n, -1n, 1n], [-1n, 2n ** 31n]],
    ['Decimal(30, 2)', [255n, -256n, -1n], [-256n, 255n]],
    ['String', ['\xff', 'b', 'ab'], ['ab', '\xff']],
    ['Float64', [Number.NaN, -Infinity, -0], [-Infinity, 0]],
    ['Float32', [Number.NaN, Number.NaN, Number.NaN], undefined],
    ['Nullable(Int8)', [null, null, null], [null, null]],
    ['DateTime', [3, 2 ** 31, 4], [3, 2 ** 31]],
    ['Int128', [1n, 256n, 2n], undefined],
  ])('follow the order of %s', async (type, values, bounds) => {
    expect(await boundsSeen(type, values)).toEqual([bounds]);
  });

  test('follow a conversion only where it keeps the order', async () => {
    const values = [9, 10, 11, 300, null, 200];
    expect(await boundsSeen('Nullable(Int32)', values, 'Int64')).toEqual([
      [9n, 11n],
      [0n, 300n],
    ]);
    expect(await boundsSeen('Nullable(Int32)', values, 'Nullable(UInt8)')).toEqual([[9, 11], undefined]);
    expect(await boundsSeen('Nullable(Int32)', values, 'String')).toEqual([undefined, undefined]);
  });
});

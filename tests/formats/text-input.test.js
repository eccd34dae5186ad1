import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blockToRows } from '../../dist/runtime/columns/reader.js';
import { MillraceError } from '../../dist/runtime/errors.js';
import { fixture, read, textOf, write } from './harness.js';

async function valuesOf(type, texts, timeZone) {
  const { fields, blocks } = await read('TSV', texts.join('\n'), { structure: `x ${type}`, timeZone });
  return blocks.flatMap((block) => blockToRows(block, [fields[0].type]).flat());
}

describe('values', () => {
  test('floats round correctly', async () => {
    const digits = fc.tuple(fc.bigInt(-(10n ** 20n), 10n ** 20n), fc.nat(24), fc.nat(20));
    const decimals = fc.sample(digits, { numRuns: 20000, seed: 1 }).map(([number, point, cut]) => {
      const text = String(number / 10n ** BigInt(cut % 6));
      return point < text.length ? `${text.slice(0, point + 2)}.${text.slice(point + 2)}` : `${text}e-${point}`;
    });
    const ties = ['9007199254740993', '9007199254740995', '4503599627370496.5', '4503599627370497.5', '1e23', '-0'];
    const texts = [...decimals, ...ties];
    expect(await valuesOf('Float64', texts)).toEqual(texts.map(Number));
  });

  test.each([
    ['Int8', -128n, 127n],
    ['UInt32', 0n, 2n ** 32n - 1n],
    ['Int64', -(2n ** 63n), 2n ** 63n - 1n],
    ['UInt64', 0n, 2n ** 64n - 1n],
    ['Int128', -(2n ** 127n), 2n ** 127n - 1n],
  ])('%s is exact, and refuses what lies outside it', async (type, min, max) => {
    const numbers = [min, max, ...fc.sample(fc.bigInt(min, max), { numRuns: 2000, seed: 1 })];
    expect((await valuesOf(type, numbers)).map(BigInt)).toEqual(numbers);
    expect(await textOf('TSV', numbers.join('\n'), { structure: `x ${type}` })).toBe(`${numbers.join('\n')}\n`);
    for (const beyond of [min - 1n, max + 1n]) await expect(valuesOf(type, [beyond])).rejects.toThrow('does not fit');
  });

  test('decimals and times', async () => {
    expect(await valuesOf('Decimal(12, 2)', ['-0.5', '1.239', '7', '1e2'])).toEqual([-50n, 123n, 700n, 10000n]);
    const times = ['1969-12-31 23:59:59.25', '1970-01-01T00:00:01Z', '1970-01-01 03:00:00+02:00'];
    expect(await valuesOf('DateTime64(3)', times, 'Asia/Tokyo')).toEqual([-32400750n, 1000n, 3600000n]);
  });

  test.each([
    ['Date', '1969-12-31'],
    ['Date', '2021-02-29'],
    ['DateTime', '1960-01-01 00:00:00'],
    ['DateTime', '5'],
    ['Decimal(3, 1)', '100'],
    ['Array(Int8)', '[1,300]'],
    ['FixedString(2)', 'abc'],
  ])('%s refuses %s', (type, text) => expect(valuesOf(type, [text])).rejects.toThrow('does not fit'));
});

describe("a user's structure", () => {
  test.each([
    ['CSV', 'b,z,a\n1,2,3', 'a Int8, b Int8', '3\t1\n'],
    ['CSVWithNames', 'B\n1', 'a Nullable(Int8), b Int8, c String', '\\N\t1\t\n'],
    ['CSV', '1,x,\\N', 't Tuple(Int8, String), b Int8', "(1,'x')\t0\n"],
    [
      'JSONEachRow',
      '{"z":[{"q":"]"}],"m":{"1":2},"a":"3"}',
      'a Int8, m Map(Int8, String), c Date',
      "3\t{1:'2'}\t1970-01-01\n",
    ],
  ])('%s %j as %s', async (format, text, structure, rows) => {
    expect(await textOf(format, text, { structure })).toBe(rows);
  });

  test('settings decide about NULLs, unknown fields and ragged rows', async () => {
    const using = (settings) => ({ structure: 'a Int8, b Int8', settings });
    await expect(read('CSV', '1,\\N', using({ input_format_null_as_default: false }))).rejects.toThrow(
      'cannot hold NULL',
    );
    await expect(read('JSONEachRow', '{"c":1}', using({ input_format_skip_unknown_fields: false }))).rejects.toThrow(
      'key c',
    );
    const ragged = using({ input_format_csv_allow_variable_number_of_columns: true });
    expect(await textOf('CSV', '1\n2,3,4,5', ragged)).toBe('1\t0\n2\t3\n');
  });

  test('an unwanted column is not converted', async () => {
    expect(await textOf('CSV', 'x,2', { structure: 'a Int8, b Int8', wanted: [1] })).toBe('2\n');
  });
});

describe('a source of several pieces', () => {
  const ROWS = 30_000;
  const padding = 'p'.repeat(70);
  const lines = (line) => Array.from({ length: ROWS }, (_, i) => line(i)).join('\n');
  const sources = {
    CSV: `n,s,t\n${lines((i) => `${i},5" nail, "a\n""${padding}"",\n"`)}`,
    TSV: `n\ts\tt\n${lines((i) => `${i}\t5" nail\ta\\\n"${padding}",\\n`)}`,
    JSONEachRow: `[${lines((i) => `{"n":${i},"s":"5\\" nail",\n"t":"a\\n\\"${padding}\\",\\n"},`).slice(0, -1)}]`,
  };

  test.each(Object.keys(sources))('%s is cut between rows', async (format) => {
    const result = await read(format, sources[format]);
    expect(result.blocks.length).toBeGreaterThan(1);
    expect(String(await write('TSV', result))).toBe(`${lines((i) => `${i}\t5" nail\ta\\n"${padding}",\\n`)}\n`);
    expect((await read(format, sources[format], { wanted: [] })).rows).toBe(ROWS);
  });

  test.each([
    ['CSV', 'line 89996'],
    ['TSV', 'line 59998'],
    ['JSONEachRow', 'line 59997'],
  ])('%s places a misfit in the whole file', async (format, line) => {
    await expect(read(format, sources[format].replace('29998', '2.998'))).rejects.toThrow(
      `Cannot read input at row 29999 (${line}), column n: '2.998' does not fit the type Int64`,
    );
  });

  test('a row may be longer than a piece', async () => {
    const long = 'x\n'.repeat(1_500_000);
    const { blocks, rows } = await read('CSV', `1,"${long}"\n2,y\n`);
    expect([rows, blocks[0].columns[1].inner.offsets[1]]).toEqual([2, long.length]);
  });
});

describe('bad input', () => {
  test.each([
    ['CSV', 'a,b\n1,2\n3', 'row 2 (line 3)'],
    ['CSV', 'a,b\n1,"x', 'never closed'],
    ['CSV', 'a,a\n1,2', 'twice'],
    ['CSV', 'a;b\n1;2\n3', 'truncated'],
    ['CSV', Buffer.from('\ufeffa,b\n1,2', 'utf16le').subarray(0, -1), 'truncated'],
    ['CSV', Buffer.from('a,b\n1,\xcf\xf0\xe8\xe2\xe5\xf2', 'latin1'), 'input_format_text_encoding'],
    ['CSV', gzipSync('a,b'), 'gzip'],
    ['CSV', 'a,b\nkg,m\n1,2\n3,4', 'input_format_csv_skip_first_lines = 1'],
    ['CSV', '', 'empty'],
    ['JSONEachRow', '[{"a":1}', 'truncated'],
    ['JSONEachRow', '{"a":1,"a":2}', 'twice'],
    ['JSONEachRow', `{"a":${'['.repeat(100_000)}`, 'nested'],
  ])('%s case %#: $2', (format, data, message) => expect(read(format, data)).rejects.toThrow(message));

  test.each([
    ['CSV', 'sales.csv'],
    ['TSV', 'sales.tsv'],
    ['JSON', 'sales.jsonl'],
  ])('any damage to %s gives rows or a MillraceError', async (format, name) => {
    const clean = fixture(name);
    for (let at = 0; at < clean.length; at += 3) {
      const changed = [...'"\\\n,[}\0'].map((character) => Buffer.from(clean).fill(character, at, at + 1));
      for (const data of [clean.subarray(0, at), ...changed]) {
        const outcome = await textOf(format, data).catch((error) => error);
        if (typeof outcome !== 'string') expect(outcome).toBeInstanceOf(MillraceError);
      }
    }
  });
});

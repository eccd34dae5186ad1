import { buffer } from 'node:stream/consumers';
import { XMLValidator } from 'fast-xml-parser';
import { describe, expect, test } from 'vitest';
import { compressBlocks, decompressBlocks } from '../../dist/storage/compression/blocks.js';
import { canonicalFormatName, contentTypeOf, findOutputFormat } from '../../dist/storage/formats/index.js';
import { optionsWith, read, write } from './harness.js';

describe('compressed blocks', () => {
  const textOf = (length) => Buffer.alloc(length, 'the mill race ');
  const packed = (chunks, method) => buffer(compressBlocks(chunks, method));
  const unpacked = (bytes, verifies) => buffer(decompressBlocks(streamOf(bytes), verifies));
  async function* streamOf(bytes) {
    for (let at = 0; at < bytes.length; at += 7777) yield bytes.subarray(at, at + 7777);
  }

  // The frames and checksums are from clickhouse-compressor 18.16.
  test.each([
    ['lz4', 'A/6/19xvY1TlJly6/zzQNYIiAAAALAEAAO90aGUgbWlsbCByYWNlIA4A/wdQaGUgbWk='],
    ['zstd', '0IrdBJg3PLN6DaMAaApa2pAoAAAALAEAACi1L/1gLACtAABwdGhlIG1pbGwgcmFjZSABABuhTiU='],
  ])('reads the %s of ClickHouse', async (_, frame) => {
    expect(await unpacked(Buffer.from(frame, 'base64'))).toEqual(textOf(300));
  });

  test.each([
    [3, 'dc83114eaa9510b070c5b39a071cea67'],
    [9, '9bba706ef86789b435deefebce481327'],
    [20, 'c4f917ab80dcb3204206ace558618dcf'],
    [60, '2ddf001eed96e8591997a8a4103f8e8c'],
    [135, '6e007d2b38653f5d22aa23a0a838d985'],
    [300, '404ea839ba286ab25b7bd47b27676179'],
  ])('gives %i bytes the checksum that ClickHouse does', async (length, checksum) => {
    expect((await packed([textOf(length)], 'none')).toString('hex', 0, 16)).toBe(checksum);
  });

  test.each(['lz4', 'zstd', 'none'])('%s cuts a long chunk into frames, and skips an empty one', async (method) => {
    const text = textOf(2 ** 20 + 5);
    const sizes = [];
    const frames = await packed([Buffer.alloc(0), text], method);
    for await (const { length } of decompressBlocks(streamOf(frames))) sizes.push(length);
    expect(sizes).toEqual([2 ** 20, 5]);
    expect((await unpacked(frames)).equals(text)).toBe(true);
  });

  test('damage is reported', async () => {
    const frame = await packed([textOf(300)]);
    await expect(unpacked(frame.with(0, ~frame[0]))).rejects.toMatchObject({ code: 40 });
    expect(await unpacked(frame.with(0, ~frame[0]), false)).toEqual(textOf(300));
    await expect(unpacked(frame.with(16, 7))).rejects.toMatchObject({ code: 89 });
    await expect(unpacked(frame.with(20, 0x7f))).rejects.toMatchObject({ code: 39 });
    await expect(unpacked(frame.with(24, 0x10), false)).rejects.toMatchObject({ code: 39 });
    for (const end of [10, -1]) await expect(unpacked(frame.subarray(0, end))).rejects.toMatchObject({ code: 33 });
  });
});

describe('an error inside the output', () => {
  const MESSAGE = 'a "bad" <é>';
  async function outputs(name, settings) {
    const { fields, blocks } = await read('CSV', '1\n2\n', { structure: 'n UInt8' });
    const format = await findOutputFormat(name);
    const failed = (fields, blocks) => {
      const encoder = format.createEncoder(fields, optionsWith(settings));
      return String(Buffer.concat([...blocks.map((block) => encoder.write(block)), encoder.fail(MESSAGE, {})]));
    };
    return [failed([], []), failed(fields, []), failed(fields, blocks)];
  }

  test.each(['JSON', 'JSONCompact', 'JSONStrings', 'JSONObjectEachRow'])('is a member in %s', async (name) => {
    for (const text of await outputs(name)) expect(JSON.parse(text).exception).toBe(MESSAGE);
  });

  test.each([
    ['JSONEachRow', { exception: MESSAGE }],
    ['JSONCompactEachRowWithNames', [MESSAGE]],
    ['JSONCompactEachRowWithProgress', { exception: MESSAGE }],
  ])('is the last line of %s', async (name, last) => {
    for (const text of await outputs(name))
      expect(
        text
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line))
          .at(-1),
      ).toEqual(last);
  });

  test('is the last of an array of rows', async () => {
    for (const text of await outputs('JSONEachRow', { output_format_json_array_of_rows: true }))
      expect(JSON.parse(text).at(-1)).toEqual({ exception: MESSAGE });
  });

  test('is an element in XML', async () => {
    for (const text of await outputs('XML')) {
      expect(XMLValidator.validate(text)).toBe(true);
      expect(text).toContain('<exception>a "bad" &lt;é></exception>');
    }
  });
});

test('progress follows the names of the columns', async () => {
  const { fields, options } = await read('CSV', '1', { structure: 'n UInt8' });
  const encoder = (await findOutputFormat('JSONEachRowWithProgress')).createEncoder(fields, options);
  const bytes = encoder.progress({ rowsRead: 1, bytesRead: 8, rowsExpected: 5, elapsedSeconds: 1 });
  expect(String(Buffer.from(bytes)).split('\n')).toEqual([
    '{"meta":[{"name":"n","type":"UInt8"}]}',
    '{"progress":{"read_rows":"1","read_bytes":"8","total_rows_to_read":"5","elapsed_ns":"1000000000"}}',
    '',
  ]);
});

test.each([
  ['tsv', 'TabSeparated', 'text/tab-separated-values; charset=UTF-8'],
  ['csvwithnames', 'CSVWithNames', 'text/csv; charset=UTF-8; header=present'],
  ['NDJSON', 'JSONEachRow', 'application/x-ndjson; charset=UTF-8'],
  ['JSONCompactEachRow', 'JSONCompactEachRow', 'text/plain; charset=UTF-8'],
  ['parquet', 'Parquet', 'application/octet-stream'],
])('%s is %s, sent as %s', (name, ...expected) => {
  expect([canonicalFormatName(name), contentTypeOf(name)]).toEqual(expected);
});

test.each([
  ['iso', "2001-09-09T01:46:40Z\t['1969-12-31T23:59:58.750Z']\n"],
  ['unix_timestamp', "1000000000\t['-1.250']\n"],
])('date_time_output_format = %s', async (format, expected) => {
  const result = await read('TSV', "2001-09-09 10:46:40\t['1970-01-01 08:59:58.75']", {
    structure: 'a DateTime, b Array(DateTime64(3))',
    timeZone: 'Asia/Tokyo',
    settings: { date_time_output_format: format },
  });
  expect(String(await write('TSV', result))).toBe(expected);
  for (const name of ['CSV', 'JSON', 'JSONStrings', 'XML', 'Values', 'TSKV', 'Pretty', 'Vertical'])
    expect(String(await write(name, result))).toContain(expected.split('\t')[0]);
});

test('output_format_decimal_trailing_zeros', async () => {
  const settings = { output_format_decimal_trailing_zeros: true };
  const result = await read('TSV', '-1.5\t[2]\t3', {
    structure: 'a Decimal(9, 3), b Array(Decimal(20, 2)), c Decimal(5, 0)',
    settings,
  });
  expect(String(await write('TSV', result))).toBe('-1.500\t[2.00]\t3\n');
  expect(String(await write('JSONEachRow', result))).toBe('{"a":-1.500,"b":[2.00],"c":3}\n');
});

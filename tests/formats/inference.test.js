import { expect, test } from 'vitest';
import { detectFormat, findInputFormat, findOutputFormat, formatOfPath } from '../../dist/storage/formats/index.js';
import { bytesSource } from '../../dist/storage/sources/bytes.js';
import { describeAndRead, fixture, optionsWith } from './harness.js';

test.each([
  ['CSV', 'a,b\n1,x\n', 'a Int64?, b String?', '1\tx\n'],
  ['CSV', 'a,b\nx,y', 'c1 String?, c2 String?', 'a\tb\nx\ty\n'],
  ['CSV', 'a,b\nInt8,String\n1,x', 'a Int8, b String', '1\tx\n'],
  [
    'CSV',
    '1,1,true\n1.5,18446744073709551615,1',
    'c1 Float64?, c2 UInt64?, c3 String?',
    '1\t1\ttrue\n1.5\t18446744073709551615\t1\n',
  ],
  ['CSV', '"1",1e5, 2 ,,\\N', 'c1 String?, c2 String?, c3 Int64?, c4 String?, c5 String?', '1\t1e5\t2\t\\N\t\\N\n'],
  [
    'CSV',
    '2020/1/2,1969-12-31,Jan 13 2000 10:00',
    'c1 Date?, c2 DateTime64(9)?, c3 DateTime?',
    '2020-01-02\t1969-12-31 00:00:00.000000000\t2000-01-13 10:00:00\n',
  ],
  [
    'CSV',
    `"[1,2.5]","{'a':['""']}","[1,'a']"`,
    'c1 Array(Float64?), c2 Map(String, Array(String?)), c3 String?',
    `[1,2.5]\t{'a':['"']}\t[1,\\'a\\']\n`,
  ],
  ['CSV', ',x\n1,y', 'c1 Int64?, c2 String?', '\\N\tx\n1\ty\n'],
  ['CSV', ',\n1,2', 'c1 Int64?, c2 Int64?', '\\N\t\\N\n1\t2\n'],
  ['CSVWithNames', 'a,b\nx,y', 'a String?, b String?', 'x\ty\n'],
  ['TSV', "007\t(1,'a')\ta\\\nb\\x41", 'c1 String?, c2 Tuple(Int64?, String?), c3 String?', "007\t(1,'a')\ta\\nbA\n"],
  ['JSONEachRow', '{"a":1,"b":1}{"a":"x","b":true}', 'a String?, b Int64?', '1\t1\nx\t1\n'],
  ['JSONEachRow', '[{"t":{"z":1}},\n{"t":{"b":[]}}]', 't Tuple(b Array(String?), z Int64?)', '([],1)\n([],NULL)\n'],
  ['JSONEachRow', '{"__proto__":"\\u00e9\\ud83d\\ude00\\n"}', '__proto__ String?', 'é😀\\n\n'],
  ['JSON', '{"meta":[{"name":"a","type":"UInt8"}],"data":[{"a":1}],"statistics":{}}', 'a UInt8', '1\n'],
])('%s %j reads as in ClickHouse', async (format, text, structure, rows) => {
  expect(await describeAndRead(format, text)).toEqual([structure, rows]);
});

test.each([
  ['CSV', '\ufeffa,b\r\n1,"x"\r\n\r\n2,y', 'a Int64?, b String?', '1\tx\n2\ty\n'],
  [
    'CSV',
    '01/02/2020,2020-02-30\n12/11/2020,2020-02-01',
    'c1 String?, c2 String?',
    '01/02/2020\t2020-02-30\n12/11/2020\t2020-02-01\n',
  ],
  ['CSV', ',a,\n0,1,\n  \n1,2,', 'c1 Int64?, a Int64?', '0\t1\n1\t2\n'],
  ['CSV', '-1\n18446744073709551615', 'c1 Int128?', '-1\n18446744073709551615\n'],
  ['TSV', 'a\tb\r\n0.5\t\r\n1.5\t2\r\n', 'a Float64?, b Int64?', '0.5\t\\N\n1.5\t2\n'],
  ['JSONEachRow', '{"a":[1,"x"],"b":1}\n{"b":[2]}', 'a Array(String?), b String?', "['1','x']\t1\n[]\t[2]\n"],
])('%s %j keeps what ClickHouse refuses or bends', async (format, text, structure, rows) => {
  expect(await describeAndRead(format, text)).toEqual([structure, rows]);
});

test.each([
  [{ format_csv_delimiter: ';' }, 'a;b\n1;x,y', 'a Int64?, b String?'],
  [{ input_format_csv_detect_header: false }, 'a\n1', 'c1 String?'],
  [{ input_format_csv_skip_first_lines: 2 }, 'Title\n\na,b\n1,2', 'a Int64?, b Int64?'],
  [
    { input_format_try_infer_integers: false, input_format_try_infer_dates: false },
    '1,2020-01-02',
    'c1 Float64?, c2 DateTime?',
  ],
  [{ input_format_try_infer_exponent_floats: true }, '1e5', 'c1 Float64?'],
  [{ input_format_csv_try_infer_numbers_from_strings: true }, '"1"', 'c1 Int64?'],
  [{ schema_inference_make_columns_nullable: 0 }, '1,"[1]"', 'c1 Int64, c2 Array(Int64)'],
  [{ schema_inference_make_columns_nullable: 2 }, '1,1\n1,\\N', 'c1 Int64, c2 Int64?'],
  [{ schema_inference_hints: 'b UInt8' }, 'a,b\n1,2', 'a Int64?, b UInt8'],
])('inference honours %j', async (settings, text, structure) => {
  expect((await describeAndRead('CSV', text, { settings }))[0]).toBe(structure);
});

const detect = (data) => detectFormat(bytesSource('input', Buffer.from(data)), optionsWith());

test('a format is detected from its content', async () => {
  expect(await detect(fixture('sales.csv'))).toBe('CSV');
  expect(await detect(fixture('sales.tsv'))).toBe('TabSeparated');
  expect(await detect(fixture('sales.jsonl'))).toBe('JSONEachRow');
  expect(await detect('\ufeff[\n {"a": 1}]')).toBe('JSONEachRow');
  expect(await detect('[1, "a"]\n[2, "b"]\n')).toBe('JSONCompactEachRow');
  expect(await detect('{"meta":[{"name":"a","type":"Int8"}],"data":[[1]]}')).toBe('JSONCompact');
  expect(await detect("(1,'a'),(2,'b')")).toBe('Values');
  expect(await detect('a=1\tb=2\n')).toBe('TSKV');
  expect(await detect('a;b\n1;2\n')).toBe('CSV');
  expect(await detect(Buffer.from('\ufeffa\tb\r\n1\t2', 'utf16le'))).toBe('TabSeparated');
  expect(await detect(fixture('parquet/types.parquet'))).toBe('Parquet');
  for (const data of ['', '\0\x01\x02'])
    await expect(detect(data)).rejects.toMatchObject({ codeName: 'CANNOT_DETECT_FORMAT' });
});

test('a format is found by any name in any case', async () => {
  expect(formatOfPath('dir.json/Data.CSV')).toBe('CSV');
  expect(formatOfPath('data.txt')).toBeUndefined();
  expect(await describeAndRead('ndjson', '{"a":1}')).toEqual(['a Int64?', '1\n']);
  await expect(findOutputFormat('Vertcal')).rejects.toThrow("Did you mean 'Vertical'?");
  await expect(findInputFormat('Vertical')).rejects.toMatchObject({ codeName: 'FORMAT_IS_NOT_SUITABLE_FOR_INPUT' });
});

import { afterAll, describe, expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { MillraceError } from '../../dist/runtime/errors.js';
import { describeAndRead, fixture, read, textOf, write } from './harness.js';

describe('output', async () => {
  const { query, outputs } = JSON.parse(fixture('text-formats.json'));
  const database = await open();
  afterAll(() => database.close());

  test.each(Object.keys(outputs))('%s is as ClickHouse writes it', async (format) => {
    const text = (await database.query(query, { format })).text();
    expect(text.replace(/\{"progress":\{"read_rows":"\d+",.*\n/, '')).toBe(outputs[format]);
  });

  test('RawBLOB has the bytes of numbers, and no arrays', async () => {
    const result = await read('CSV', '258,ab,1', { structure: 'a UInt16, b String, c Float32' });
    expect((await write('RawBLOB', result)).toString('hex')).toBe('020161620000803f');
    await expect(write('RawBLOB', await read('TSV', '[1]'))).rejects.toThrow('cannot hold');
  });
});

test.each([
  ['TSVRaw', 'a\\n\t1\t\\N\n', 'c1 String?, c2 Int64?, c3 String?', 'a\\\\n\t1\t\\N\n'],
  ['JSONCompactEachRow', '[1,"x"],[2,null]', 'c1 Int64?, c2 String?', '1\tx\n2\t\\N\n'],
  ['JSONCompactEachRowWithNames', '["a","b"]\n[1,[2]]', 'a Int64?, b Array(Int64?)', '1\t[2]\n'],
  ['JSONStringsEachRow', '{"a":"1","b":"2020-01-01"}', 'a String?, b Date?', '1\t2020-01-01\n'],
  ['JSONObjectEachRow', '{"x":{"a":1},"}":{"a":2}}', 'a Int64?', '1\n2\n'],
  ['JSONColumns', '{"a":[1]}{"b":["x"],"a":[2]}', 'a Int64?, b String?', '1\t\\N\n2\tx\n'],
  ['JSONCompactColumns', '[[1,2],["x","y"]]', 'c1 Int64?, c2 String?', '1\tx\n2\ty\n'],
  ['JSONAsString', '[{"a": 1} , {"b":"}"}]', 'json String', '{"a": 1}\n{"b":"}"}\n'],
  [
    'Values',
    "(1,'it''s',[1]) (2,DEFAULT,[]);",
    'c1 Int64?, c2 String?, c3 Array(Int64?)',
    "1\tit\\'s\t[1]\n2\t\\N\t[]\n",
  ],
  ['TSKV', 'a=1\tb=x=\ntskv\tb=\\N\n\na=2\n', 'a Int64?, b String?', '1\tx=\n\\N\t\\N\n2\t\\N\n'],
  ['LineAsString', 'a\n\nb\\', 'line String', 'a\n\nb\\\\\n'],
  ['RawBLOB', 'a\nb', 'raw_blob String', 'a\\nb\n'],
])('%s reads %j', async (format, text, structure, rows) => {
  expect(await describeAndRead(format, text)).toEqual([structure, rows]);
});

test.each([
  ['JSONCompactEachRowWithNames', '["b","z","a"]\n[1,2,3]'],
  ['JSONCompact', '{"meta":[{"name":"b","type":"Int8"},{"name":"a","type":"Int8"}],"data":[[1,3]]}'],
  ['JSONColumns', '{"b":[1],"z":[2],"a":[3]}'],
])('%s matches columns by name', async (format, text) => {
  expect(await textOf(format, text, { structure: 'a Int8, b Int8, c Int8' })).toBe('3\t1\t0\n');
  expect(await textOf(format, text, { structure: 'a Int8, b Int8', wanted: [1] })).toBe('1\n');
});

test.each([
  ['Values', '(1+1)', 'not a literal'],
  ['JSONCompactEachRow', '["a","b"]', 'more than 1 values'],
  ['JSONColumns', '{"a":["x"],"b":[]}', 'has 0 values, not 1'],
  ['JSONCompact', '{"data":[["x"]]}', '"meta"'],
  ['TSKV', 'a=1\tb\n', "'b' has no '='"],
])('%s refuses %j', (format, text, message) =>
  expect(read(format, text, { structure: 'a String' })).rejects.toThrow(message),
);

describe('a truncated file', () => {
  const structure = 'n Int8, s Array(String)';
  const table = () => read('TSV', "1\t['a']\n22\t['}','])']\n", { structure });

  /** What is left when the text is cut at each place, if that can be read. */
  async function readablePrefixes(format) {
    const text = String(await write(format, await table())).trimEnd();
    const prefixes = [];
    for (let end = 1; end < text.length; end++) {
      const outcome = await read(format, text.slice(0, end), { structure }).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(MillraceError);
      else prefixes.push(text.slice(0, end));
    }
    return prefixes;
  }

  test.each([
    'JSON',
    'JSONCompact',
    'JSONObjectEachRow',
    'JSONColumns',
    'JSONCompactColumns',
    'JSONColumnsWithMetadata',
  ])('of %s is an error wherever it is cut', async (format) => expect(await readablePrefixes(format)).toEqual([]));

  test.each([
    ['JSONEachRow', /^\{.*\]\}\n?$/],
    ['JSONCompactEachRow', /^\[.*\]\]\n?$/],
    ['Values', /^\(1,\['a'\]\),?$/],
    ['TSKV', /^.*\n$/],
  ])('of %s is an error unless it is cut between rows', async (format, wholeRow) => {
    for (const prefix of await readablePrefixes(format)) expect(prefix).toMatch(wholeRow);
  });
});

test.each(['JSON', 'JSONCompact', 'JSONObjectEachRow', 'JSONCompactStringsEachRow', 'Values', 'TSKV', 'TSVRaw'])(
  'a large file of %s is cut into pieces between rows',
  async (format) => {
    const structure = 'n Int32, s String';
    const text = Array.from({ length: 3000 }, (_, i) => `${i}\t${'x'.repeat(450)}")]}\\'\\\\\n`).join('');
    const table = await read('TSV', text, { structure });
    const again = await read(format, await write(format, table), { structure });
    expect(again.blocks.length).toBeGreaterThan(1);
    expect(String(await write('TSV', again)) === text).toBe(true);
  },
);

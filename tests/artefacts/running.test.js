import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { tableFromArrays } from 'apache-arrow';
import { transform } from 'esbuild';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { open } from '../../dist/index.js';
import { compileIn, FLIGHTS } from '../support/artefacts.js';
import { openForTest, sharedFolder } from '../support/folders.js';

const SCHEMA = `CREATE TABLE t (id UInt32, kind Nullable(String), big Int64, day Date, tags Array(String)) ENGINE = MergeTree ORDER BY id;
CREATE TABLE kinds (kind String, weight Float64) ENGINE = Memory;
CREATE VIEW heavy AS SELECT * FROM kinds WHERE weight > 1;
CREATE FUNCTION half AS (x) -> intDiv(x, 2)`;

/** Each with two sets of parameters. */
const QUERIES = [
  ['SELECT kind, count(), sum(big) FROM t WHERE id % {m:UInt8} = 0 GROUP BY kind ORDER BY kind', { m: 3 }, { m: 250 }],
  [
    'SELECT count() FROM t WHERE big > {b:Int64} AND day <= {d:Date}',
    { b: -5n, d: '1971-01-01' },
    { b: 2 ** 40, d: new Date() },
  ],
  [
    'SELECT count(), countIf(kind NOT IN {k:Array(String)}) FROM t WHERE id IN {ids:Array(UInt32)}',
    { k: ['k1'], ids: [0, 1, 2, 7] },
    { k: [], ids: [] },
  ],
  [
    'SELECT count() FROM t WHERE (id, kind) IN {pairs:Array(Tuple(Int8, String))}',
    {
      pairs: [
        [1, 'k1'],
        [-1, 'k1'],
      ],
    },
    {
      pairs: [
        [2, 'k2'],
        [3, 'k3'],
      ],
    },
  ],
  [
    'SELECT count() FROM t WHERE kind IN ({a:String}, {b:String}) OR kind LIKE {like:String}',
    { a: 'k1', b: 'é', like: '%3' },
    { a: '', b: 'k2', like: 'k_' },
  ],
  ['SELECT id FROM t ORDER BY big DESC LIMIT {n:UInt8} OFFSET {page:Int32} * 2', { n: 3, page: 2 }, { n: 0, page: 0 }],
  [
    'SELECT {p:Tuple(a Nullable(Int8), b Decimal(9, 2))} AS p, p.b * 2, {m:Map(String, Bool)}',
    { p: { a: null, b: '1.25' }, m: { x: true } },
    { p: [1, 2], m: new Map() },
  ],
  [
    'SELECT count() FROM t WHERE big > (SELECT max(big) FROM t WHERE id < {n:UInt32}) AND EXISTS (SELECT 1 FROM kinds WHERE weight > {n:UInt32})',
    { n: 1 },
    { n: 2 },
  ],
  [
    'SELECT kind, sum(half(id) * weight) FROM t JOIN heavy USING kind WHERE weight < {w:Float64} GROUP BY kind WITH TOTALS ORDER BY kind',
    { w: 2.5 },
    { w: 9 },
  ],
  [
    'SELECT id, sum(big) OVER (PARTITION BY kind ORDER BY id ROWS 1 PRECEDING) FROM t WHERE id > {n:UInt32} ORDER BY id DESC LIMIT 4',
    { n: 5 },
    { n: 39_997 },
  ],
  [
    "SELECT uniqExact(tag), countIf(match(tag, {re:String})), max(extract(tag, '(1|12)+(3)')) FROM t ARRAY JOIN tags AS tag WHERE id < 900",
    { re: '^(1|12)+$' },
    { re: '7' },
  ],
  [
    'WITH RECURSIVE r AS (SELECT max(id) AS n FROM t UNION ALL SELECT half(n) FROM r WHERE n > {low:UInt32}) SELECT n FROM r',
    { low: 100 },
    { low: 1e6 },
  ],
  [
    'SELECT arrayFilter(x -> x IN (SELECT id FROM t WHERE id < {n:UInt8}), [1, 5, 300]), cityHash64({s:String})',
    { n: 2, s: 'a' },
    { n: 9, s: '' },
  ],
  [
    'SELECT uniqExact(tags[1]), min(id) FROM t WHERE id >= {n:UInt32} UNION ALL SELECT count(), 0 FROM numbers(5)',
    { n: 0 },
    { n: 30_000 },
  ],
];

const ODD_NAME = '"</script>\u2028*/ \x24{x} \\';
const OTHERS = `
-- name: present
SELECT now() AS at, today() - 1 AS before;
SET param_level = 0.5;
-- name: fixed
SELECT quantileExact({level:Float64})(id) AS median FROM t;
CREATE TABLE odd (__proto__ String, constructor Int8, \`${ODD_NAME.replace('\\', '\\\\')}\` Enum('*/' = 1)) ENGINE = Memory;
-- name: Map
SELECT *, '${ODD_NAME.replace('\\', '\\\\')}' AS text FROM odd;
CREATE TABLE every (
  flag Bool, small Int8, wide UInt64, huge Int128, single Float32, price Decimal(10, 2), code FixedString(2), day Date32,
  at DateTime('Asia/Tokyo'), fine DateTime64(6), id UUID, v4 IPv4, v6 IPv6, note Nullable(String),
  list Array(Nullable(Date)), pair Tuple(a Int8, b String), lookup Map(String, Decimal(5, 1))
) ENGINE = Memory;
-- name: echo
SELECT * FROM every;`;

const folder = sharedFolder();
const named = QUERIES.map(([sql], i) => `-- name: q${i}\n${sql};\n`).join('');
const { exported, module } = await compileIn(folder, `${FLIGHTS}${SCHEMA};\n${named}${OTHERS}`);
const { lateByOrigin } = exported;

const db = await open();
afterAll(() => db.close());
for (const sql of SCHEMA.split(';')) await db.query(sql);
await db.query(
  "INSERT INTO t SELECT number, nullIf('k' || toString(number % 5), 'k0'), number * number * 999 - 7, number, [toString(number)] FROM numbers(40000)",
);
await db.query("INSERT INTO kinds VALUES ('k1', 1), ('k2', 2), ('k3', 3)");
const tables = { t: (await db.query('SELECT * FROM t')).rows(), kinds: (await db.query('SELECT * FROM kinds')).rows() };

test.each(QUERIES.map((query, i) => [i, ...query]))(
  'with parameters, alone and in the pool: %i %s',
  async (i, sql, ...sets) => {
    const answers = [];
    for (const params of sets) {
      const expected = (await db.query(sql, { params })).rows().map(Object.values);
      expect(exported[`q${i}`](tables, params).map(Object.values)).toEqual(expected);
      expect((await db.run(exported[`q${i}`], { params })).rows().map(Object.values)).toEqual(expected);
      answers.push(expected);
    }
    expect(answers[0]).not.toEqual(answers[1]);
  },
);

test('the time is that of the call', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2031-05-06T07:08:09Z') });
  const expected = [{ at: new Date(), before: new Date('2031-05-05') }];
  const answers = [exported.present(), (await db.run(exported.present)).rows()];
  vi.useRealTimers();
  expect(answers).toEqual([expected, expected]);
});

test('SET makes a parameter a constant', () => {
  expect(exported.fixed(tables)).toEqual([{ median: 20_000 }]);
});

test("users' names and strings stay text", () => {
  const given = JSON.parse(`{ "__proto__": "a", "constructor": 1, ${JSON.stringify(ODD_NAME)}: "*/" }`);
  const [row] = exported.Map({ odd: [given] });
  expect(Object.entries(row)).toEqual([...Object.entries(given), ['text', ODD_NAME]]);
  expect(module).not.toContain('</script');
});

describe('input', () => {
  const flights = Array.from({ length: 150_000 }, (_, i) => ({ origin: i % 3 ? `é${i}` : '', delay: i % 50 }));
  const columns = { origin: flights.map(({ origin }) => origin), delay: flights.map(({ delay }) => delay) };

  test('may be objects, arrays, typed arrays or Arrow, with any number of different strings', () => {
    const summary = (given) => {
      const rows = lateByOrigin({ flights: given }, { late: 1 });
      return [rows.length, rows[0], new Set(rows.map(({ origin }) => origin)).has('é149999')];
    };
    const typed = { ...columns, delay: Int32Array.from(columns.delay) };
    const arrow = tableFromArrays(typed);
    for (const given of [
      flights,
      columns,
      typed,
      { ...columns, delay: Float64Array.from(columns.delay) },
      arrow.slice(0, 7).concat(arrow.slice(7)),
    ])
      expect(summary(given)).toEqual([96_001, { origin: '', n: 48_000n }, true]);
    expect(lateByOrigin({ flights: [] }, { late: 1 })).toEqual([]);
  });

  test('of every type comes back, also by way of Arrow', async () => {
    const given = {
      flag: true,
      small: -128,
      wide: 2n ** 64n - 1n,
      huge: -(2n ** 100n),
      single: 0.5,
      price: '-12.5',
      code: 'é',
      day: new Date('1901-02-03'),
      at: new Date('2024-01-01T00:00:00Z'),
      fine: new Date(-1),
      id: '01234567-89ab-cdef-0123-456789abcdef',
      v4: '1.2.3.4',
      v6: '1::2',
      note: null,
      list: [new Date(0), null],
      pair: { a: 1, b: 'x' },
      lookup: new Map([['k', '-0.5']]),
    };
    const spelled = {
      ...given,
      price: -12.5,
      day: '1901-02-03',
      at: '2024-01-01 09:00:00',
      fine: '1970-01-01T00:59:59.999+01:00',
      note: undefined,
      pair: [1, 'x'],
      lookup: { k: -0.5 },
    };
    expect(exported.echo({ every: [given, spelled] })).toEqual([given, given]);
    const { db: other } = await openForTest();
    await other.query(OTHERS.match(/CREATE TABLE every[^;]*/)[0]);
    await other.insert('every', [given, spelled]);
    const arrow = await (await other.query('SELECT * REPLACE (toString(huge) AS huge) FROM every')).arrow();
    expect(exported.echo({ every: arrow })).toEqual([given, given]);
    expect(exported.echo({ every: arrow.slice(1) })).toEqual([given]);
    for (const [column, value] of [
      ['small', 128],
      ['wide', -1],
      ['wide', 2 ** 53],
      ['price', '123456789'],
      ['code', 'abc'],
      ['day', '2023-02-29'],
      ['at', Date.now()],
      ['fine', 5],
      ['id', 'x'],
      ['list', 'a'],
      ['pair', [1]],
    ])
      expect(() => exported.echo({ every: [given, { ...given, [column]: value }] })).toThrow(`column ${column}, row 1`);
  });

  const changed = (row) => flights.with(5000, row);
  test.each(
    [
      [changed({ origin: 'A', delay: '7' }), 'Table flights, column delay, row 5000: "7" does not fit Int32'],
      [changed({ origin: 'A', delay: 1.5 }), 'column delay, row 5000: 1.5 does'],
      [changed({ origin: 'A', delay: 2 ** 31 }), 'column delay, row 5000: 2147483648 does'],
      [changed({ origin: 7, delay: -9 }), 'column origin, row 5000: 7 does not fit String'],
      [changed({ delay: 1 }), 'column origin, row 5000: undefined does'],
      [changed(null), 'Table flights, row 5000: expected an object, not null'],
      [changed(3), 'row 5000: expected an object, not 3'],
      [{ ...columns, delay: columns.delay.with(9999, null) }, 'column delay, row 9999: null does'],
      [{ origin: [] }, 'no array for column delay'],
      [{ origin: ['A'], delay: [1, 2] }, 'column delay has 2 rows, and origin has 1'],
      ['text', 'must be an array of objects'],
      [undefined, 'reads table flights, which was not given'],
    ].map(([given, message]) => [message, given]),
  )('is refused: %s', (message, given) => {
    expect(() => lateByOrigin({ flights: given }, { late: 1 })).toThrow(message);
  });

  test('parameters are checked', () => {
    expect(() => lateByOrigin({ flights })).toThrow(expect.objectContaining({ name: 'MillraceError', code: 456 }));
    expect(() => lateByOrigin({ flights }, { late: 'x' })).toThrow(
      'Parameter late is "x", which is not a value of Int32',
    );
  });
});

describe('db.run', () => {
  const options = { params: { late: 1 } };
  const SOURCE =
    "SELECT toInt32(number) AS delay, toLowCardinality(if(number < 3, 'A', 'B')) AS origin FROM numbers(9)";

  test.each([`TABLE flights ORDER BY delay AS ${SOURCE}`, `VIEW flights AS ${SOURCE}`])(
    'reads the columns by name: %s',
    async (what) => {
      const { db: other, run } = await openForTest();
      await run(`CREATE ${what}`);
      const result = await other.run(lateByOrigin, { ...options, format: 'CSV', int64: 'number' });
      expect([result.text(), result.rows()[0], result.stats.engine]).toEqual([
        '"B",6\n"A",1\n',
        { origin: 'B', n: 6 },
        'compiled',
      ]);
    },
  );

  test('refuses another schema, another format, and what is no artefact', async () => {
    const { db: other, run } = await openForTest();
    await expect(other.run(lateByOrigin, options)).rejects.toMatchObject({ codeName: 'UNKNOWN_TABLE' });
    await run('CREATE TABLE flights (origin String) ENGINE = Memory');
    await expect(other.run(lateByOrigin, options)).rejects.toThrow('does not fit the artefact: it has no column delay');
    await run('ALTER TABLE flights ADD COLUMN delay Int64');
    await expect(other.run(lateByOrigin, options)).rejects.toThrow('column delay is Int64, not Int32');
    const key = Symbol.for('millrace.artefact');
    const future = Object.assign(() => [], { [key]: { ...lateByOrigin[key], format: 2 } });
    await expect(other.run(future)).rejects.toMatchObject({ codeName: 'UNKNOWN_FORMAT_VERSION' });
    await expect(other.run(() => [])).rejects.toMatchObject({ codeName: 'BAD_ARGUMENTS' });
  });

  test("runs the artefact's own code, unless that is of another build or has been made to need helpers", async () => {
    const { db: other, run } = await openForTest();
    await run(`CREATE TABLE flights ENGINE = Memory AS ${SOURCE}`);
    const { module: plain } = await compileIn(join(folder, '.'), FLIGHTS, { out: join(folder, 'plain') });
    const doubling = plain.replace('] += 1;', '] += 2;');
    const variants = [
      doubling,
      (await transform(doubling, { minify: true })).code,
      doubling.replace(/build: "\w+"/, 'build: "other"'),
      (await transform(doubling, { keepNames: true })).code,
    ];
    const counts = [];
    for (const [i, text] of variants.entries()) {
      writeFileSync(join(folder, `${i}.mjs`), text);
      const variant = await import(pathToFileURL(join(folder, `${i}.mjs`)).href);
      counts.push((await other.run(variant.lateByOrigin, options)).rows()[0].n);
    }
    expect(counts).toEqual([12n, 12n, 6n, 6n]);
  });

  test('runs an artefact that was kept from the first format', async () => {
    const { db: other, run } = await openForTest();
    await run(`CREATE TABLE flights ENGINE = Memory AS ${SOURCE}`);
    const path = join(folder, 'kept.mjs');
    writeFileSync(path, readFileSync(new URL('../fixtures/artefact-1.mjs', import.meta.url)));
    const kept = await import(pathToFileURL(path).href);
    expect((await other.run(kept.lateByOrigin, options)).text()).toBe('B\t6\nA\t1\n');
  });
});

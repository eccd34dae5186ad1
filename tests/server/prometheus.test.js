import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { MillraceError } from '../../dist/index.js';
import { decodeReadRequest, WriteRequest } from '../../dist/server/prometheus/messages.js';
import { compressSnappy } from '../../dist/storage/compression/snappy.js';
import {
  delimited,
  integer,
  metadata,
  post,
  query,
  resultsOf,
  rule,
  STALE,
  series,
  varint,
} from '../support/prometheus.js';
import { send, startServer, xml } from '../support/server.js';

const remote = (table) =>
  ['write', 'read'].map((verb) => rule(`/${table}/${verb}`, `remote_${verb}`, `<table>${table}</table>`));
const configWith = (prometheus) =>
  xml(`<prometheus>${prometheus}</prometheus>
    <http_handlers>${rule('/own', 'prometheus', '<errors>false</errors>')}<defaults/></http_handlers>`);
const HANDLERS = [
  rule('/metrics', 'expose_metrics'),
  ...['ts', 'other', 'guarded', 'plain', 'missing'].flatMap(remote),
];

let server;
let url;
beforeAll(async () => {
  server = await startServer({
    files: { 'config.xml': configWith(`<port>0</port><handlers>${HANDLERS.join('')}</handlers>`) },
  });
  url = `http://${await vi.waitFor(() => /Listening on prometheus:\/\/(\S+)/.exec(server.log())[1])}`;
  await server.run([
    "CREATE TABLE ts ENGINE = TimeSeries SETTINGS tags_to_columns = {'job': 'job'}",
    'CREATE TABLE plain (a UInt8) ENGINE = Memory',
  ]);
});
afterAll(() => server.stop());

const as = (user) => ({ Authorization: `Basic ${btoa(`${user}:secret`)}` });
const write = (fields, table = 'ts', headers = {}, search = '') =>
  post(`${url}/${table}/write${search}`, fields, headers);
const ask = (fields, table = 'ts', headers = {}, search = '') => post(`${url}/${table}/read${search}`, fields, headers);
const read = async (...args) => resultsOf(await ask(...args));
const named = (name, ...times) => query([['__name__', '=', name]], ...times);
const statusOf = async (answer) => (await answer).status;
const user = (name, grants, more = '') =>
  server.run([
    `CREATE USER ${name} IDENTIFIED BY 'secret' ${more}`,
    ...grants.map((grant) => `GRANT ${grant} TO ${name}`),
  ]);

describe('remote write and read', () => {
  test('samples come back in order, once, and within both ends of the time', async () => {
    const labels = { Zone: 'é', __name__: 'round', job: 'a' };
    const request = [
      series(labels, [
        [3000, -Infinity],
        [-1000, 1.5],
        [2000, -0],
      ]),
      metadata(1, 'round', 'Laps', 'laps'),
    ];
    for (let i = 0; i < 2; i++) expect(await statusOf(write(request))).toBe(200);
    const answer = await ask(
      [named('round'), named('round', 2000, 3000), named('round', 2001, 2999)],
      'ts',
      { 'Accept-Encoding': 'snappy' },
      '?enable_http_compression=1',
    );
    expect(answer.headers).toMatchObject({ 'content-type': 'application/x-protobuf', 'content-encoding': 'snappy' });
    const [all, some, none] = resultsOf(answer);
    expect(all).toEqual([
      {
        labels,
        samples: [
          [-1000, 1.5],
          [2000, -0],
          [3000, -Infinity],
        ],
      },
    ]);
    expect(Object.keys(all[0].labels)).toEqual(['Zone', '__name__', 'job']);
    expect([some[0].samples.length, none]).toEqual([2, []]);
    expect(await server.run('SELECT DISTINCT * FROM timeSeriesMetrics(ts)')).toBe('round\tcounter\tlaps\tLaps');
  });

  test.each(['compiled', 'interpreted'])('a stale marker stays apart from NaN, %s and merged', async (mode) => {
    const samples = Array.from({ length: 6000 }, (_, i) => [i, [STALE, 0x7ff8000000000000n, 1][i % 3]]);
    const search = `?execution_mode=${mode}`;
    await write([series({ __name__: mode }, samples.slice(10).reverse())], 'ts', {}, search);
    await write([series({ __name__: mode }, samples.slice(0, 10))], 'ts', {}, search);
    await server.run('OPTIMIZE TABLE ts FINAL', { execution_mode: mode });
    expect((await read([named(mode)], 'ts', {}, search))[0][0].samples.join()).toBe(samples.join());
  });

  test('a series may have more samples than a block', async () => {
    await server.run('CREATE TABLE other ENGINE = TimeSeries');
    await write([series({ __name__: 'long' }, [], Buffer.alloc(140_000, delimited(2, [])))], 'other');
    expect(await server.run('SELECT count(), uniqExact(id) FROM timeSeriesSamples(other)')).toBe('70000\t1');
  });

  test('matchers are anchored, take an absent label as empty, and are only ever values', async () => {
    const odd = "x') OR 1 -- \\n\t\0{p0:String}";
    const all = [{ job: 'api', env: 'prod' }, { job: 'api2' }, { env: 'preprod' }, { [odd]: odd }];
    await write(all.map((labels, i) => series({ __name__: 'match', ...labels }, [[1, i]])));
    const cases = [
      [['job', '=', 'api'], '0'],
      [['job', '!=', 'api'], '123'],
      [['job', '=', ''], '23'],
      [['env', '=', ''], '13'],
      [['env', '!=', ''], '02'],
      [['env', '=~', 'prod'], '0'],
      [['env', '=~', 'pre|rod'], ''],
      [['env', '=~', 'prod|'], '013'],
      [['env', '!~', '.+'], '13'],
      [['job', '!~', 'api\\d'], '023'],
      [['__name__', '=~', '(?i)MAT.*'], '0123'],
      [[odd, '=', odd], '3'],
      [['job', '=', odd], ''],
    ];
    const results = await read(cases.map(([matcher]) => query([['__name__', '=', 'match'], matcher])));
    const found = results.map((result) =>
      result
        .map(({ samples }) => samples[0][1])
        .sort()
        .join(''),
    );
    expect(found).toEqual(cases.map(([, expected]) => expected));
    for (const pattern of ['(', 'a)|(b']) expect(await statusOf(ask([query([['job', '=~', pattern]])]))).toBe(400);
  });

  test.each([
    'SAMPLES INNER COLUMNS (timestamp UInt32, value Float32) TAGS ENGINE = ReplacingMergeTree',
    'SETTINGS aggregate_min_time_and_max_time = 0 SAMPLES INNER COLUMNS (id FixedString(16), timestamp DateTime64(9))',
  ])('a table with %s, whose ids then change', async (clauses) => {
    await server.run(`CREATE OR REPLACE TABLE other ENGINE = TimeSeries ${clauses}`);
    const put = async (time) =>
      expect((await write([series({ __name__: 'm' }, [[time, 0.5]])], 'other')).text).toBe('');
    await put(1000);
    await put(5000);
    const generator = clauses.includes('Fixed')
      ? 'sipHash128(metric_name)'
      : 'reinterpretAsUUID(sipHash128(metric_name))';
    await server.run(['OPTIMIZE TABLE other FINAL', `ALTER TABLE other MODIFY SETTING id_generator = '${generator}'`]);
    await put(3000);
    const results = await read([named('m', 1000, 1000), named('m', 1001), named('m', 2n ** 62n)], 'other');
    expect(results.map((result) => result.map(({ samples }) => samples.join(' ')))).toEqual([
      ['1000,0.5'],
      ['3000,0.5 5000,0.5'],
      [],
    ]);
  });
});

describe('refusals', () => {
  const good = series({ __name__: 'refused' }, [[1, 1]]);
  const raw = (body, headers) => statusOf(send(`${url}/ts/write`, { method: 'POST', body, headers }));

  test('what can never succeed gets a 4xx, and stores nothing', async () => {
    expect(await raw('')).toBe(400);
    expect(await raw('not snappy')).toBe(400);
    expect(await raw(Buffer.concat([varint(2 ** 32 - 1), Buffer.from([0, 0])]))).toBe(400);
    expect(await raw(Buffer.concat([varint(40 << 20), Buffer.alloc(2 << 20)]))).toBe(413);
    expect(await raw('', { 'Content-Length': 2 ** 30 })).toBe(413);
    expect(await raw(compressSnappy(good), { 'Content-Encoding': 'gzip' })).toBe(415);
    expect(
      await raw(compressSnappy(good), {
        'Content-Type': 'application/x-protobuf;proto=io.prometheus.write.v2.Request',
      }),
    ).toBe(415);
    expect(await statusOf(write([good, good.subarray(0, -1)]))).toBe(400);
    expect(
      await statusOf(
        write(
          [good, series({ job: 'no name' }, [[1, 1]])],
          'ts',
          {},
          '?send_progress_in_http_headers=1&http_headers_progress_interval_ms=1',
        ),
      ),
    ).toBe(400);
    expect(await statusOf(write([series({ __name__: 'x'.repeat(1 << 19) }, [[1, 1]])]))).toBe(413);
    expect(await statusOf(write([good], 'plain'))).toBe(400);
    expect(await statusOf(write([good], 'missing'))).toBe(404);
    expect(await statusOf(ask([named('refused'), delimited(2, [varint(1)])]))).toBe(400);
    expect(await statusOf(ask([named('x'.repeat(1 << 19))]))).toBe(413);
    expect(await statusOf(ask([query(Array(101).fill(['a', '=', '']))]))).toBe(413);
    expect(await read([named('refused'), delimited(2, [varint(1), varint(0)])])).toEqual([[]]);
  });

  test('native histograms are reported, and the samples beside them stored', async () => {
    const answer = await write([series({ __name__: 'beside' }, [[1, 1]], delimited(4, [integer(1, 1)]))]);
    expect([answer.status, answer.text]).toEqual([400, expect.stringContaining('Native histograms')]);
    expect((await read([named('beside')]))[0]).toHaveLength(1);
  });

  test('what may succeed later gets a 503 or a 429', async () => {
    expect(await statusOf(write([good], 'ts', {}, '?max_memory_usage=1'))).toBe(503);
    await user('rationed', ['INSERT ON ts']);
    await server.run('CREATE QUOTA one FOR INTERVAL 1 year MAX query_inserts = 1 TO rationed');
    const again = () => statusOf(write([series({ __name__: 'rationed' }, [[1, 1]])], 'ts', as('rationed')));
    expect([await again(), await again()]).toEqual([200, 429]);
    expect(await server.run("SELECT DISTINCT query_kind FROM system.query_log WHERE user = 'rationed'")).toBe('Insert');
  });

  test('a damaged message gives an error of its own, or rows', () => {
    const messages = [
      Buffer.concat([
        series({ __name__: 'm', a: 'b' }, [
          [-1, 1],
          [2, STALE],
        ]),
        metadata(2, 'm', 'help', 'unit'),
      ]),
      Buffer.concat([
        query([
          ['a', '=~', 'b'],
          ['c', '!=', ''],
        ]),
        delimited(2, [varint(1), varint(0)]),
      ]),
    ];
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x80, 0xff));
    const edits = fc.array(fc.tuple(fc.nat(90), fc.nat(3), fc.array(byte, { maxLength: 11 })), {
      minLength: 1,
      maxLength: 3,
    });
    const outcomes = new Set();
    const property = fc.property(fc.nat(1), edits, (kind, changes) => {
      const bytes = [...messages[kind]];
      for (const [at, count, others] of changes) bytes.splice(at, count, ...others);
      try {
        const decoded = kind ? decodeReadRequest(Buffer.from(bytes)) : [...new WriteRequest(Buffer.from(bytes)).rows()];
        expect(decoded.length).toBeLessThanOrEqual(bytes.length / 2);
        outcomes.add('decoded');
      } catch (error) {
        if (!(error instanceof MillraceError)) throw error;
        outcomes.add(error.codeName);
      }
    });
    fc.assert(property, { seed: 9363, numRuns: 5000 });
    outcomes.delete('NOT_IMPLEMENTED');
    expect([...outcomes].sort()).toEqual(['INCORRECT_DATA', 'decoded']);
  });
});

describe('access', () => {
  const point = (name, labels) => series({ __name__: name, ...labels }, [[1, 1]]);
  const sql = (text, name) => server.post(text, {}, as(name));

  test('users, grants and limits hold', async () => {
    await user('writer', ['INSERT ON ts']);
    await user('reader', ['SELECT ON ts'], 'SETTINGS max_result_rows = 2');
    await user('frozen', ['INSERT ON ts'], 'SETTINGS readonly = 1');
    const put = (name, labels) => statusOf(write([point('granted', labels)], 'ts', as(name)));
    expect([await put('writer'), await put('reader'), await put('frozen'), await put('nobody')]).toEqual([
      200, 403, 403, 403,
    ]);
    expect(await statusOf(ask([named('granted')], 'ts', as('writer')))).toBe(403);
    expect((await sql('SELECT * FROM timeSeriesTags(ts)', 'writer')).status).toBe(403);
    expect((await read([named('granted')], 'ts', as('reader')))[0]).toHaveLength(1);
    expect((await ask(Array(3).fill(named('granted')), 'ts', as('reader'))).text).toContain('max_result_rows');
  });

  test('a row policy hides series, by whatever way they are read', async () => {
    await user('tenant', ['SELECT, CREATE TABLE, INSERT, DROP TABLE ON default.*']);
    await server.run([
      "CREATE TABLE guarded ENGINE = TimeSeries SETTINGS tags_to_columns = {'team': 'owner'}",
      "CREATE ROW POLICY mine ON guarded USING tags['team'] = 'a' OR metric_name = 'public' TO tenant",
    ]);
    const described = ['public', 'cost'].map((name) => metadata(2, name, '', ''));
    await write([point('cost', { team: 'a' }), point('cost', { team: 'b' }), point('public'), ...described], 'guarded');
    const [seen] = await read([query([])], 'guarded', as('tenant'));
    expect(seen.map(({ labels }) => labels)).toEqual([{ __name__: 'cost', team: 'a' }, { __name__: 'public' }]);
    const tags = await server.run("SELECT table FROM system.columns WHERE name = 'owner'");
    const samples = tags.replace('tags', 'samples');
    await sql(`CREATE TABLE borrowed ENGINE = TimeSeries SAMPLES "${samples}"`, 'tenant');
    const count = async (from) => (await sql(`SELECT count() FROM ${from}`, 'tenant')).text.trim();
    for (const from of [
      'timeSeriesTags(guarded)',
      'timeSeriesData(guarded)',
      'timeSeriesData(borrowed)',
      `"${tags}"`,
      `merge('${samples}')`,
    ])
      expect(await count(from), from).toBe('2');
    expect(await count('timeSeriesMetrics(guarded)')).toBe('1');
    expect(
      (await sql(`CREATE MATERIALIZED VIEW v TO "${samples}" AS SELECT 1 AS value FROM plain`, 'tenant')).text,
    ).toContain('row policy');
  });

  test('a table that is not inner takes grants of its own, and keeps its policies', async () => {
    await user('guest', ['SELECT, INSERT, CREATE TABLE ON other', 'CREATE TABLE ON stolen']);
    await server.run([
      'CREATE TABLE samples (id UUID, timestamp DateTime64(3), value Float64) ORDER BY id',
      'CREATE OR REPLACE TABLE other ENGINE = TimeSeries SAMPLES samples',
    ]);
    const request = [
      series({ __name__: 'm' }, [
        [1, 1],
        [2, 2],
      ]),
    ];
    expect((await sql('CREATE TABLE stolen ENGINE = TimeSeries SAMPLES samples', 'guest')).status).toBe(403);
    expect(await statusOf(write(request, 'other', as('guest')))).toBe(403);
    expect(await statusOf(ask([named('m')], 'other', as('guest')))).toBe(403);
    await server.run([
      'GRANT SELECT, INSERT ON samples TO guest',
      'CREATE ROW POLICY low ON samples USING value < 2 TO guest',
    ]);
    expect(await statusOf(write(request, 'other', as('guest')))).toBe(200);
    expect((await read([named('m')], 'other', as('guest')))[0][0].samples).toEqual([[1, 1]]);
  });
});

describe('metrics', () => {
  const scrape = async (address) => {
    const lines = (await send(address)).text.split('\n').filter((line) => /^\w/.test(line));
    return Object.fromEntries(lines.map((line) => line.split(' ')).map(([name, value]) => [name, Number(value)]));
  };
  const groupsOf = (figures) => [...new Set(Object.keys(figures).map((name) => name.split('_')[0].slice(10)))];

  test('they count queries, compilations and errors', async () => {
    const before = await scrape(`${url}/metrics`);
    for (const n of [7, 9])
      await server.run(`SELECT max(bitXor(number, ${n})) FROM numbers(10)`, { execution_mode: 'compiled' });
    await server.post('SELECT FROM WHERE');
    const after = await scrape(`${url}/metrics`);
    const rise = (name) => after[`ClickHouse${name}`] - before[`ClickHouse${name}`];
    expect(['ProfileEvents_Query', 'ErrorMetric_SYNTAX_ERROR', 'ErrorMetric_ALL'].map(rise)).toEqual([3, 1, 1]);
    for (const name of ['CompileTimeMicroseconds', 'CompiledQueries', 'CompiledQueryCacheHits'])
      expect(rise(`ProfileEvents_${name}`), name).toBeGreaterThan(0);
    expect(groupsOf(after)).toEqual(['ProfileEvents', 'Metrics', 'AsyncMetrics', 'ErrorMetric']);
    expect(groupsOf(await scrape(`${server.url}/own`))).toEqual(['ProfileEvents', 'Metrics', 'AsyncMetrics']);
  });

  test('their port runs no SQL, and without one the HTTP port has the endpoint', async () => {
    expect(await statusOf(send(`${url}/`, { method: 'POST', body: 'SELECT 1' }))).toBe(404);
    expect(await statusOf(send(`${server.url}/metrics`))).toBe(404);
    server.write('config.xml', configWith('<endpoint>/figures</endpoint><events>0</events><metrics>0</metrics>'));
    await server.run('SYSTEM RELOAD CONFIG');
    expect(groupsOf(await scrape(`${server.url}/figures`))).toEqual(['AsyncMetrics', 'ErrorMetric']);
    server.write('config.xml', configWith('<endpoint>/figures</endpoint><handlers/>'));
    await expect(server.run('SYSTEM RELOAD CONFIG')).rejects.toThrow('together with handlers');
  });
});

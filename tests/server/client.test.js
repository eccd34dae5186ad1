import { Readable } from 'node:stream';
import { ClickHouseError, ClickHouseLogLevel, createClient, TupleParam } from '@clickhouse/client';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../support/server.js';

let server;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.stop());

function clientWith(options) {
  const client = createClient({ url: server.url, log: { level: ClickHouseLogLevel.OFF }, ...options });
  onTestFinished(() => client.close());
  return client;
}
const rowsOf = async (client, query, options) =>
  (await client.query({ query, format: 'JSONEachRow', ...options })).json();

test('pings', async () => {
  expect(await clientWith().ping()).toEqual({ success: true });
  expect(await clientWith().ping({ select: true })).toEqual({ success: true });
});

test.each([false, true])('inserts arrays and streams, and streams them back, with compression %s', async (on) => {
  const client = clientWith({ compression: { request: on, response: on } });
  await client.command({
    query: 'CREATE OR REPLACE TABLE events (id UInt32, name String, tags Array(String)) ORDER BY id',
  });
  const event = (id) => ({ id, name: `né ${id}\n`, tags: ['a'] });
  const { summary } = await client.insert({
    table: 'events',
    values: [event(0), event(1)],
    format: 'JSONEachRow',
    clickhouse_settings: { async_insert: 0 },
  });
  expect(summary.written_rows).toBe('2');
  const many = Readable.from(Array.from({ length: 60_000 }, (_, i) => event(i + 2)));
  await client.insert({ table: 'events', values: many, format: 'JSONEachRow' });
  await client.insert({ table: 'events', values: [[60_002]], columns: ['id'], format: 'JSONCompactEachRow' });

  const result = await client.query({ query: 'SELECT * FROM events ORDER BY id', format: 'JSONEachRow' });
  expect(result.response_headers['content-encoding']).toBe(on ? 'gzip' : undefined);
  const rows = [];
  for await (const batch of result.stream()) rows.push(...batch.map((row) => row.json()));
  expect(rows).toEqual([...Array.from({ length: 60_002 }, (_, id) => event(id)), { id: 60_002, name: '', tags: [] }]);
});

test('passes parameters', async () => {
  const query = `SELECT {s:String} AS s, {n:Nullable(Int8)} AS n, {a:Array(String)} AS a, {d:DateTime('UTC')} AS d,
    {ms:DateTime64(3, 'UTC')} AS ms, {t:Tuple(UInt8, String)} AS t, {m:Map(String, UInt8)} AS m, {b:Bool} AS b FROM {from:Identifier}`;
  const given = {
    s: "it's\t\\ é\n",
    n: null,
    a: ["'", '\\'],
    d: new Date(1e12),
    ms: new Date(1e12 + 5),
    b: true,
    from: 'one',
  };
  const query_params = { ...given, t: new TupleParam([1, 'x']), m: new Map([['k', 2]]) };
  expect(await rowsOf(clientWith({ database: 'system' }), query, { query_params })).toEqual([
    {
      s: given.s,
      n: null,
      a: given.a,
      d: '2001-09-09 01:46:40',
      ms: '2001-09-09 01:46:40.005',
      t: [1, 'x'],
      m: { k: 2 },
      b: true,
    },
  ]);
});

test('keeps a session', async () => {
  const client = clientWith({ session_id: 'of the client' });
  await client.command({ query: 'CREATE TEMPORARY TABLE scratch (a UInt8)' });
  await client.insert({ table: 'scratch', values: [{ a: 7 }], format: 'JSONEachRow' });
  expect((await (await client.query({ query: 'SELECT a FROM scratch' })).json()).data).toEqual([{ a: 7 }]);
});

test('switches roles', async () => {
  await server.run([
    'CREATE TABLE notes ENGINE = Memory AS SELECT 1 AS a',
    'CREATE ROLE reader, idle',
    'GRANT SELECT ON notes TO reader',
    "CREATE USER ann IDENTIFIED BY 'pass:wörd'",
    'GRANT reader, idle TO ann',
  ]);
  const client = clientWith({ username: 'ann', password: 'pass:wörd', role: 'idle' });
  const query = 'SELECT currentRoles() AS roles FROM notes';
  await expect(rowsOf(client, query)).rejects.toMatchObject({ code: '497', type: 'ACCESS_DENIED' });
  expect(await rowsOf(client, query, { role: ['reader', 'idle'] })).toEqual([{ roles: ['idle', 'reader'] }]);
});

test('aborts a query', async () => {
  const controller = new AbortController();
  const query = 'SELECT sum(sipHash64(number)) FROM system.numbers';
  const result = rowsOf(clientWith(), query, { query_id: 'abandoned', abort_signal: controller.signal }).catch(
    (error) => error,
  );
  const state = () =>
    server.run("SELECT max(type), max(exception_code) FROM system.query_log WHERE query_id = 'abandoned'");
  await expect.poll(state).toBe('QueryStart\t0');
  controller.abort();
  expect((await result).message).toMatch(/abort/);
  await expect.poll(state).toBe('ExceptionWhileProcessing\t394');
});

test.each([
  ['SELECT * FROM absent', {}, '60', 'UNKNOWN_TABLE'],
  ['SELECT FROM WHERE', {}, '62', 'SYNTAX_ERROR'],
  ['SELECT absent()', { compression: { response: true } }, '46', 'UNKNOWN_FUNCTION'],
  ['SELECT 1', { username: 'nobody' }, '516', 'AUTHENTICATION_FAILED'],
])('reads the error of %s', async (query, options, code, type) => {
  const error = await rowsOf(clientWith(options), query).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ClickHouseError);
  expect(error).toMatchObject({ code, type });
});

test('reads an error in mid-stream', async () => {
  const result = await clientWith().query({
    query: "SELECT throwIf(number = 900000, 'too far') AS a FROM numbers(1e6)",
    format: 'JSONEachRow',
  });
  let rows = 0;
  const reading = async () => {
    for await (const batch of result.stream()) rows += batch.length;
  };
  await expect(reading()).rejects.toThrow(/too far|aborted/);
  expect(rows).toBeGreaterThan(0);
});

import { beforeAll, expect, test, vi } from 'vitest';
import { keepWorkers, openForTest } from '../support/folders.js';
import { PASSWORD, startPostgres } from './servers.js';
import { testSqlServer } from './sql-server.js';

let server;
beforeAll(keepWorkers);
beforeAll(async () => {
  server = await startPostgres();
  await server.sql(
    "CREATE TABLE big (id INT PRIMARY KEY, text TEXT NOT NULL); INSERT INTO big SELECT n, 'row ' || n FROM generate_series(1, 100000) AS n",
  );
});

const { args } = testSqlServer({
  kind: 'PostgreSQL',
  server: () => server,
  code: 'POSTGRESQL_CONNECTION_FAILURE',
  q: (name) => `"${name.replaceAll('"', '""')}"`,
});

const TYPES = [
  ['smallint', '-32768', 'Int16', '-32768'],
  ['bigint', '9223372036854775807', 'Int64', '9223372036854775807'],
  ['real', "'-Infinity'", 'Float32', '-inf'],
  ['double precision', '0.1::float8 + 0.2', 'Float64', '0.30000000000000004'],
  ['numeric(12, 3)', '-1.25', 'Decimal(12, 3)', '-1.25'],
  ['numeric', '7.5', 'Decimal(38, 19)', '7.5'],
  ['boolean', 'true', 'UInt8', '1'],
  ['date', "'1950-02-03'", 'Date32', '1950-02-03'],
  ['timestamp', "'2020-01-02 03:04:05.5'", 'DateTime64(6)', '2020-01-02 03:04:05.500000'],
  ['timestamptz', "'2020-01-02 03:04:05+02'", 'DateTime64(6)', '2020-01-02 10:04:05.000000'],
  ['uuid', "'00000000-0000-0000-0000-00000000000a'", 'UUID', '00000000-0000-0000-0000-00000000000a'],
  ['bytea', "'\\x00275c'", 'String', '\\\\x00275c'],
  ['char(3)', "'é'", 'String', 'é  '],
  ['json', `'{"a": 1}'`, 'String', '{"a": 1}'],
];

test('each type is read, written back and found', async () => {
  const { run } = await openForTest({ settings: { session_timezone: 'Asia/Tokyo' } });
  await server.sql(
    `CREATE TABLE kinds (${TYPES.map(([type], i) => `c${i} ${type}`)}); INSERT INTO kinds VALUES (${TYPES.map(([, value]) => value)}); INSERT INTO kinds DEFAULT VALUES`,
  );
  await run(`CREATE TABLE kinds ENGINE = PostgreSQL(${args('kinds')})`, 'INSERT INTO kinds SELECT * FROM kinds');
  for (const [i, [, , type, text]] of TYPES.entries()) {
    expect(await run(`SELECT DISTINCT toTypeName(c${i}), c${i} FROM kinds ORDER BY 2`)).toBe(
      `Nullable(${type})\t${text}\nNullable(${type})\t\\N`,
    );
    expect(await run(`SELECT count() FROM kinds WHERE c${i} = CAST('${text}', '${type}')`), type).toBe('2');
  }
});

test('arrays, a schema and on_conflict', async () => {
  const { run } = await openForTest();
  await server.sql(String.raw`CREATE SCHEMA "o'dd"; CREATE TABLE "o'dd".lists (id INT PRIMARY KEY, t TEXT[], m INT[][] NOT NULL, b BOOL[]);
    INSERT INTO "o'dd".lists VALUES (1, ARRAY['a,"b\', NULL, 'NULL', ''], '{{1,2},{3,4}}', '{t,f}')`);
  await run(
    `CREATE TABLE lists ENGINE = PostgreSQL(${args('lists')}, 'o''dd', 'ON CONFLICT DO NOTHING')`,
    'INSERT INTO lists SELECT arrayJoin([1, 2]), t, m, b FROM lists',
  );
  expect(await run('SELECT count(), t, m, b FROM lists GROUP BY ALL')).toBe(
    String.raw`2	['a,"b\\',NULL,'NULL','']	[[1,2],[3,4]]	[1,0]`,
  );
});

test("the environment's password is not used, and a dictionary's query cannot write", async () => {
  const { run } = await openForTest();
  vi.stubEnv('PGPASSWORD', PASSWORD);
  await expect(run(`SELECT * FROM postgresql(${args('big', undefined, '')})`)).rejects.toMatchObject({
    codeName: 'POSTGRESQL_CONNECTION_FAILURE',
  });
  vi.unstubAllEnvs();
  const account = `HOST '127.0.0.1' PORT ${server.port} USER 'tester' PASSWORD '${PASSWORD}' DB 'shop'`;
  await run(
    `CREATE DICTIONARY d (id UInt64, n UInt8) PRIMARY KEY id SOURCE(POSTGRESQL(${account} QUERY 'SELECT 1, 2; COMMIT; DROP TABLE big')) LAYOUT(FLAT()) LIFETIME(0)`,
  );
  await expect(run('SELECT * FROM d')).rejects.toThrow('multiple commands');
});

import { beforeAll, expect, test } from 'vitest';
import { keepWorkers, openForTest } from '../support/folders.js';
import { PASSWORD, startMariaDb } from './servers.js';
import { testSqlServer } from './sql-server.js';

let server;
beforeAll(keepWorkers);
beforeAll(async () => {
  server = await startMariaDb();
  await server.sql(
    "CREATE TABLE big (id INT PRIMARY KEY, text VARCHAR(20) NOT NULL) SELECT seq AS id, concat('row ', seq) AS text FROM seq_1_to_100000",
  );
});

const { at, args } = testSqlServer({
  kind: 'MySQL',
  server: () => server,
  code: 'EXTERNAL_LIBRARY_ERROR',
  q: (name) => `\`${name.replaceAll('`', '``')}\``,
});

const TYPES = [
  ['TINYINT', '-128', 'Int8', '-128'],
  ['MEDIUMINT UNSIGNED', '16777215', 'UInt32', '16777215'],
  ['BIGINT UNSIGNED', '18446744073709551615', 'UInt64', '18446744073709551615'],
  ['DOUBLE', '1e-300', 'Float64', '1e-300'],
  ['DECIMAL(30, 4)', '-12345678901234567890.5', 'Decimal(30, 4)', '-12345678901234567890.5'],
  ['DATE', "'1950-02-03'", 'Date32', '1950-02-03'],
  ['DATETIME', "'2020-01-02 03:04:05'", 'DateTime64(0)', '2020-01-02 03:04:05'],
  ['TIMESTAMP(3) NULL', 'FROM_UNIXTIME(86400.25)', 'DateTime64(3)', '1970-01-02 09:00:00.250'],
  ['BINARY(2)', "'ab'", 'FixedString(2)', 'ab'],
  ['BIT(10)', '513', 'UInt64', '513'],
  ['VARCHAR(9) CHARACTER SET latin1', "'é'", 'String', 'é'],
  ['BLOB', "X'00275C'", 'String', "\\0\\'\\\\"],
  ["ENUM('x', 'y')", "'y'", 'String', 'y'],
  ['TIME', "'-01:02:03'", 'String', '-01:02:03'],
];

test('each type is read, written back and found', async () => {
  const { run } = await openForTest({ settings: { session_timezone: 'Asia/Tokyo' } });
  await server.sql(
    `CREATE TABLE kinds (${TYPES.map(([type], i) => `c${i} ${type}`)}); INSERT INTO kinds VALUES (${TYPES.map(([, value]) => value)}); INSERT INTO kinds VALUES ()`,
  );
  await run(`CREATE TABLE kinds ENGINE = MySQL(${args('kinds')})`, 'INSERT INTO kinds SELECT * FROM kinds');
  for (const [i, [, , type, text]] of TYPES.entries()) {
    expect(await run(`SELECT DISTINCT toTypeName(c${i}), c${i} FROM kinds ORDER BY 2`)).toBe(
      `Nullable(${type})\t${text}\nNullable(${type})\t\\N`,
    );
    expect(await run(`SELECT count() FROM kinds WHERE c${i} = CAST('${text}', '${type}')`), type).toBe('2');
  }
  expect(await run("SELECT count() FROM kinds WHERE c10 = '😀'")).toBe('0');
});

test("a dictionary's query cannot write", async () => {
  const { run } = await openForTest();
  const account = `HOST '127.0.0.1' PORT ${server.port} USER 'tester' PASSWORD '${PASSWORD}' DB 'shop'`;
  await run(
    `CREATE DICTIONARY d (id UInt64, n UInt8) PRIMARY KEY id SOURCE(MYSQL(${account} QUERY 'DROP TABLE big')) LAYOUT(FLAT()) LIFETIME(0)`,
  );
  await expect(run('SELECT * FROM d')).rejects.toThrow('READ ONLY');
});

test('replace_query and on_duplicate_clause decide about a key that is there', async () => {
  const { run } = await openForTest();
  await server.sql('CREATE TABLE counts (id INT PRIMARY KEY, n INT); INSERT INTO counts VALUES (1, 1), (2, 2)');
  await run(
    `INSERT INTO FUNCTION mysql(${args('counts')}, 1) VALUES (1, 10)`,
    `INSERT INTO FUNCTION mysql(${args('counts')}, 0, 'UPDATE n = n + 1') VALUES (2, 0)`,
  );
  expect(await run(`SELECT n FROM ${at('counts')} ORDER BY id`)).toBe('10\n3');
});

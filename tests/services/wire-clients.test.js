// The real clients of MySQL and PostgreSQL, on `millrace server`.
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from 'node:tls';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { certificateIn } from '../support/certificate.js';
import { sharedFolder } from '../support/folders.js';
import { proxyTo } from '../support/proxy.js';
import { runProgram, xml } from '../support/server.js';
import { ENDLESS, startWireServer } from '../support/wire.js';

const PASSWORD = 'sésame ouvre-toi, and longer than a challenge';
const KINDS = ['plaintext', 'double_sha1', 'sha256'];
const HOSTILE = "'); DROP TABLE t; -- \\' ? $1 {a:b} é\n";
const TYPED = `SELECT true AS b, toInt8(-1) AS i, toUInt32(4294967295) AS u, toUInt64(-1) AS big, toInt128(-5) AS wide,
  1.5 AS f, toDecimal64('-12.34', 2) AS d, toLowCardinality('é') AS s, toDate('2024-02-29') AS day,
  toDateTime64('2024-02-29 01:02:03.456789123', 9, 'Asia/Kolkata') AS at, [1, NULL] AS a, NULL AS z, nullIf(1, 1) AS n`;

const folder = sharedFolder();
let [server, certificate] = [];
beforeAll(async () => {
  certificate = await certificateIn(folder);
  const config = xml(`<openSSL><server>${certificate.elements}</server></openSSL><protocols>
    <pg><type>postgres</type></pg><proxied_pg><type>proxy1</type><impl>pg</impl><port>0</port></proxied_pg>
    <my><type>mysql</type></my><secure_my><type>tls</type><impl>my</impl></secure_my>
    <proxied_my><type>proxy1</type><impl>secure_my</impl><port>0</port></proxied_my></protocols>`);
  server = await startWireServer({ folder, files: { 'config.xml': config }, env: { TZ: 'UTC' } });
  await server.run(KINDS.map((kind) => `CREATE USER ${kind} IDENTIFIED WITH ${kind}_password BY '${PASSWORD}'`));
});
afterAll(() => server.stop());

const env = { PATH: process.env.PATH, HOME: folder, LANG: 'C.UTF-8' };
const mariadb = (sql, ...words) =>
  runProgram('mariadb', ['--no-defaults', '-h127.0.0.1', `-P${server.mysql}`, '-udefault', '-NB', ...words], sql, {
    env,
  });
const psql = (sql, options = '') =>
  runProgram(
    'psql',
    [
      '-XAtw',
      '-v',
      'ON_ERROR_STOP=1',
      `host=127.0.0.1 port=${server.postgres} user=default sslmode=disable ${options}`,
    ],
    sql,
    { env },
  );

async function mysql2(options) {
  const settings = { user: 'default', supportBigNumbers: true, dateStrings: true, allowPublicKeyRetrieval: true };
  const client = await mysql.createConnection({ host: '127.0.0.1', port: server.mysql, ...settings, ...options });
  onTestFinished(() => client.destroy());
  return client;
}

async function nodePg(options) {
  const client = new pg.Client({ host: '127.0.0.1', port: server.postgres, user: 'default', ...options });
  onTestFinished(() => client.end());
  await client.on('error', () => {}).connect();
  return client;
}

describe('through PROXY and TLS', () => {
  const balancer = async (layer) =>
    proxyTo(await server.portOf(layer), 'PROXY TCP4 192.0.2.7 192.0.2.1 50000 5432\r\n');

  test('psql, which asks for TLS within its protocol', async () => {
    const proxy = await balancer('proxied_pg');
    const secure = `port=${proxy.port} sslmode=verify-full sslrootcert=${certificate.path}`;
    expect(await psql('SELECT currentUser()', `${secure} user=sha256 password='${PASSWORD}'`)).toBe('sha256');
    expect(proxy.sent).not.toContain('currentUser');
    await expect(psql('SELECT 1', secure)).rejects.toThrow('password');
  });

  test('mysql2, within a layer of TLS', async () => {
    const proxy = await balancer('proxied_my');
    const stream = connect({ host: '127.0.0.1', port: proxy.port, ca: certificate.cert });
    const client = await mysql2({ stream, user: 'double_sha1', password: PASSWORD });
    expect((await client.execute('SELECT currentUser() AS user, ? AS n', [7]))[0]).toEqual([
      { user: 'double_sha1', n: 7 },
    ]);
    expect(proxy.sent).not.toContain('currentUser');
  });
});

describe('mariadb', () => {
  test('runs a script, with what dumps and drivers send', async () => {
    const script = `SET NAMES utf8mb4; SET autocommit = 1, @@session.sql_mode = 'A,B', max_threads = 1; /*!40101 SET x = 1 */;
      CREATE DATABASE m; USE m; CREATE TABLE t (n UInt8, s Nullable(String)) ORDER BY n; BEGIN;
      INSERT INTO t VALUES (1, 'é'), (2, NULL); COMMIT; SELECT *, database(), (SELECT value FROM system.settings WHERE name = 'max_threads') FROM t;
      SHOW WARNINGS; select @@version_comment, @@max_allowed_packet limit 1`;
    expect(await mariadb(script)).toBe('1\té\tm\t1\n2\tNULL\tm\t1\n\t67108864');
    await expect(mariadb('SELECT * FROM nope')).rejects.toThrow('ERROR 1146 (42S02)');
    await expect(mariadb('SELECT 1', 'nope')).rejects.toThrow('ERROR 1049');
  });

  test.each(KINDS)('logs in with a %s password, with TLS and without', async (user) => {
    for (const tls of [['--skip-ssl'], [`--ssl-ca=${certificate.path}`]]) {
      expect(await mariadb('SELECT currentUser()', `-u${user}`, `-p${PASSWORD}`, ...tls)).toBe(user);
      await expect(mariadb('SELECT 1', `-u${user}`, '-pwrong', ...tls)).rejects.toThrow('ERROR 1045');
      await expect(mariadb('SELECT 1', `-u${user}`, ...tls)).rejects.toThrow('ERROR 1045');
    }
  });

  test('is switched from another way of logging in, and has TLS when it asks', async () => {
    const words = [
      '-uplaintext',
      `-p${PASSWORD}`,
      '--default-auth=caching_sha2_password',
      `--ssl-ca=${certificate.path}`,
    ];
    expect(await mariadb('status', ...words)).toContain('Cipher in use');
  });
});

describe('psql', () => {
  test('runs a script, with its tags', async () => {
    const script = `SET client_encoding TO 'UTF8'; SET TIME ZONE 'Asia/Tokyo'; BEGIN; CREATE TABLE p (n UInt8) ORDER BY n;
      INSERT INTO p VALUES (1), (2) \\; SELECT n, toDateTime(0), n = 1 ? 'é' : NULL FROM p; COMMIT; SHOW transaction isolation level`;
    expect((await psql(script)).split('\n')).toEqual([
      ...['SET', 'SET', 'BEGIN', 'CREATE TABLE', 'INSERT 0 2', '1|1970-01-01 09:00:00+09|é'],
      ...['2|1970-01-01 09:00:00+09|', 'COMMIT', 'read uncommitted'],
    ]);
    await expect(psql('SELECT 1', 'dbname=nope')).rejects.toThrow('UNKNOWN_DATABASE');
  });

  test.each(KINDS)('logs in with a %s password, with TLS and without', async (user) => {
    for (const tls of ['', `sslmode=verify-ca sslrootcert=${certificate.path}`]) {
      expect(await psql('SELECT currentUser()', `user=${user} password='${PASSWORD}' ${tls}`)).toBe(user);
      await expect(psql('SELECT 1', `user=${user} password=wrong ${tls}`)).rejects.toThrow('AUTHENTICATION_FAILED');
    }
  });
});

describe('mysql2', () => {
  test.each(['query', 'execute'])('gets typed rows from %s', async (method) => {
    const [rows] = await (await mysql2())[method](TYPED);
    expect(rows).toEqual([
      {
        ...{ b: 1, i: -1, u: 4294967295, big: '18446744073709551615', wide: '-5', f: 1.5, d: '-12.34', s: 'é' },
        ...{ day: '2024-02-29', at: '2024-02-29 01:02:03.456789', a: '[1,NULL]', z: null, n: null },
      },
    ]);
  });

  test('binds values of each kind', async () => {
    const client = await mysql2({ timezone: 'Z' });
    const values = [-7, 0.5, null, Buffer.from([0, 255]), new Date('2024-02-29T01:02:03.5Z'), 2n ** 60n];
    const [[row]] = await client.execute({ sql: 'SELECT ? % 4, ?, ?, hex(?), ?, ?', rowsAsArray: true }, values);
    expect(row).toEqual([-3, 0.5, null, '00FF', '2024-02-29 01:02:03.500000', String(2n ** 60n)]);
    await expect(client.prepare('SELEC ?')).rejects.toMatchObject({ errno: 1064 });
  });

  test('values of every length go both ways, past the size of a packet', async () => {
    const client = await mysql2();
    for (const length of [0, 250, 251, 65535, 65536, 0xffffff - 6, 0xffffff + 1]) {
      const text = 'ab'.repeat(length).slice(0, length);
      expect((await client.execute('SELECT ? AS s', [text]))[0][0].s === text).toBe(true);
    }
  });

  test('runs several statements only if it has asked to, and is reset', async () => {
    await expect((await mysql2()).query('SELECT 1; SELECT 2')).rejects.toMatchObject({ errno: 1064 });
    const client = await mysql2({ multipleStatements: true });
    const [results] = await client.query('CREATE TEMPORARY TABLE t AS SELECT 1 AS a; SELECT * FROM t; SELECT 2 AS b');
    expect(results.slice(1)).toEqual([[{ a: 1 }], [{ b: 2 }]]);
    await client.ping();
    await client.reset();
    await expect(client.query('SELECT * FROM t')).rejects.toMatchObject({ errno: 1146 });
  });

  test("kills a connection's query", async () => {
    const client = await mysql2();
    const outcome = client.query(ENDLESS).catch(({ errno }) => errno);
    await server.untilRunning(1);
    await (await mysql2()).query(`KILL QUERY ${client.threadId}`);
    expect(await outcome).toBe(1317);
  });
});

describe('pg', () => {
  test('gets typed rows', async () => {
    const { rows } = await (await nodePg()).query(`${TYPED}, -inf AS least, nan AS odd`);
    expect(rows).toEqual([
      {
        ...{ b: true, i: -1, u: '4294967295', big: '18446744073709551615', wide: '-5', f: 1.5, d: '-12.34', s: 'é' },
        ...{ day: new Date(2024, 1, 29), at: new Date('2024-02-28T19:32:03.456Z'), a: '[1,NULL]', z: null, n: null },
        ...{ least: -Infinity, odd: Number.NaN },
      },
    ]);
  });

  test('binds values without types, and reads binary rows', async () => {
    const client = await nodePg();
    const at = new Date('2024-02-29T01:02:03.5Z');
    const text =
      'SELECT $1, toInt8($1) + $2, hex($3), $4::DateTime64(3), $5 FROM numbers(9) WHERE number > $6 LIMIT $2';
    const values = ['007', 1, Buffer.from([0, 255]), at, null, 3];
    for (const _ of [1, 2])
      expect((await client.query({ name: 'kept', text, values, rowMode: 'array' })).rows).toEqual([
        ['007', '8', '00FF', at, null],
      ]);
    const binary = { text: 'SELECT $1::Int32 AS i, 2.5 AS f, true AS b', values: [7], binary: true };
    expect((await client.query(binary)).rows).toEqual([{ i: 7, f: 2.5, b: true }]);
  });

  test('reads some rows at a time, and runs several statements', async () => {
    const client = await nodePg();
    const { rows } = await client.query({ text: 'SELECT toInt32(number) AS n FROM numbers(100000)', rows: 30_000 });
    expect(rows.map(({ n }) => n)).toEqual(Array.from({ length: 100_000 }, (_, n) => n));
    const results = await client.query('SELECT 1; SELECT * FROM numbers(3)');
    expect(results.map(({ rowCount }) => rowCount)).toEqual([1, 3]);
    await client.query('CREATE TEMPORARY TABLE t AS SELECT 1; DISCARD ALL');
    await expect(client.query('SELECT * FROM t')).rejects.toMatchObject({ code: '42P01' });
  });
});

/** `run` takes `$1`, `$2` in order, and gives the rows or the number written. */
const DRIVERS = {
  async mysql2(options) {
    const client = await mysql2(options);
    const run = async (sql, values) => {
      const [result] = await (values ? client.execute(sql.replace(/\$\d/g, '?'), values) : client.query(sql));
      return result.affectedRows ?? result;
    };
    return { run, socket: client.connection.stream };
  },
  async pg(options) {
    const client = await nodePg(options);
    const run = (sql, values) =>
      client.query(sql, values).then(({ fields, rows, rowCount }) => (fields.length ? rows : rowCount));
    return { run, socket: client.connection.stream };
  },
};

describe.each(Object.entries(DRIVERS))('through %s', (name, connectTo) => {
  test('values stay values, in inserts, filters and mutations', async () => {
    const { run } = await connectTo();
    await run(`CREATE TABLE ${name} (n UInt8, s String DEFAULT 'none') ORDER BY n`);
    expect(await run(`INSERT INTO ${name} VALUES ($1, $2), ($3, $4)`, [1, HOSTILE, 2, null])).toBe(2);
    expect(await run(`SELECT * FROM ${name} WHERE s = $1`, [HOSTILE])).toEqual([{ n: 1, s: HOSTILE }]);
    await run(`ALTER TABLE ${name} UPDATE s = $1 WHERE n = $2`, [`${HOSTILE}!`, 2]);
    await run(`DELETE FROM ${name} WHERE s = $1`, [HOSTILE]);
    expect(await run(`SELECT * FROM ${name}`)).toEqual([{ n: 2, s: `${HOSTILE}!` }]);
    await expect(run('CREATE VIEW kept AS SELECT $1', [1])).rejects.toThrow('cannot have parameters');
    const long = `INSERT INTO ${name} VALUES ${"(3, 'many'),".repeat(100_000)}(4, '');`;
    expect(await run(long)).toBe(100_001);
    await expect(run(`${long} SELECT 1`)).rejects.toThrow('Code: ');
  });

  test('errors leave the connection usable, within a result too', async () => {
    const { run } = await connectTo();
    await expect(run('SELECT nope')).rejects.toThrow('UNKNOWN_IDENTIFIER');
    await expect(run('SELECT throwIf(number = 200000) FROM numbers(300000)')).rejects.toThrow('THROW_IF');
    await expect(run('SELECT 1 FORMAT JSON')).rejects.toThrow('cannot send JSON');
    for (const length of [3e5, 3e6])
      await expect(run(`SELECT '${'x'.repeat(length)}'`)).rejects.toThrow('max_query_size');
    await expect(run("SET NAMES 'gbk'")).rejects.toThrow('UTF-8');
    expect(await run('SELECT 1 AS a')).toEqual([{ a: 1 }]);
  });

  test('ROLLBACK fails if there is anything to undo', async () => {
    const { run } = await connectTo();
    for (const sql of ['CREATE TEMPORARY TABLE t (n UInt8)', 'ROLLBACK', 'BEGIN', 'SELECT 1', 'ROLLBACK'])
      await run(sql);
    for (const start of ['START TRANSACTION', 'SET autocommit = 0']) {
      for (const sql of [start, 'INSERT INTO t VALUES (1)', 'COMMIT', 'ROLLBACK', start, 'TRUNCATE t']) await run(sql);
      await expect(run('ROLLBACK')).rejects.toThrow('undone nothing');
    }
  });

  test('an unknown user is refused as a wrong password is, with TLS and without', async () => {
    for (const ssl of [undefined, { ca: certificate.cert }]) {
      for (const user of KINDS)
        expect((await connectTo({ user, password: PASSWORD, ssl })).socket.encrypted).toBe(ssl && true);
      const refusals = [...KINDS, 'nobody', 'no one'].map((user) =>
        connectTo({ user, password: 'wrong', ssl }).catch(String),
      );
      expect([...new Set(await Promise.all(refusals))]).toEqual([expect.stringContaining('AUTHENTICATION_FAILED')]);
    }
  });

  test('grants, limits and quotas hold', async () => {
    await server.run([
      `CREATE USER ${name} IDENTIFIED BY '${PASSWORD}' SETTINGS max_result_rows = 2 MAX 3`,
      `CREATE QUOTA ${name} FOR INTERVAL 1 day MAX queries = 3 TO ${name}`,
    ]);
    const { run } = await connectTo({ user: name, password: PASSWORD });
    await expect(run('SET SESSION max_result_rows = 9')).rejects.toThrow('SETTING_CONSTRAINT_VIOLATION');
    await expect(run('CREATE DATABASE denied')).rejects.toThrow('ACCESS_DENIED');
    await expect(run('SELECT * FROM numbers(3)')).rejects.toThrow('TOO_MANY_ROWS');
    await expect(run('SELECT 1')).rejects.toThrow('QUOTA_EXCEEDED');
  });

  test('a query can be killed, and ends when its client goes', async () => {
    const { run, socket } = await connectTo();
    const killed = run(ENDLESS).catch(String);
    await server.untilRunning(1);
    await server.run("KILL QUERY WHERE query LIKE 'SELECT sum%'");
    expect(await killed).toContain('QUERY_WAS_CANCELLED');
    run(`${ENDLESS} WHERE number > $1`, [1]).catch(() => {});
    await server.untilRunning(1);
    socket.destroy();
    await server.untilRunning(0);
  });

  test('a result waits for a client that does not read', async () => {
    const { run, socket } = await connectTo();
    socket.pause();
    run("SELECT repeat('x', 100) FROM system.numbers").catch(() => {});
    await server.untilRunning(1);
    const read = () => server.run("SELECT read_rows FROM system.processes WHERE query LIKE 'SELECT repeat%'");
    await vi.waitUntil(async () => (await read()) === (await sleep(300).then(read)), 20_000);
    socket.destroy();
    await server.untilRunning(0);
  });
});

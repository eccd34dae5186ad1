import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { temporaryFolder } from '../support/folders.js';
import { startServer } from '../support/server.js';

const DENIED = 497;

let server;
beforeAll(async () => {
  server = await startServer();
  await server.run([
    'CREATE DATABASE shop',
    'CREATE TABLE shop.orders (id UInt32, region String, card String) ORDER BY id',
    "INSERT INTO shop.orders SELECT number, ['north', 'south'][number % 2 + 1], if(number % 2, 'hidden', '4') FROM numbers(100000)",
    'CREATE TABLE shop.prices ENGINE = Memory AS SELECT 5 AS price',
    'CREATE VIEW shop.all_orders AS SELECT * FROM shop.orders',
  ]);
});
afterAll(() => server.stop());
afterEach(async () => expect(await server.run('SELECT 1')).toBe('1'));

let users = 0;
/** A new user, with functions that give a statement's text and its error's code. `$` in the set-up is the user. */
async function userWith(...setUp) {
  const user = `user${++users}`;
  await server.run([`CREATE USER ${user}`, ...setUp.map((sql) => sql.replaceAll('$', user))]);
  return {
    user,
    run: (sql, fields) => server.run(sql, { user, ...fields }),
    code: async (sql, fields) => (await server.post(sql, { user, ...fields })).code,
  };
}

describe('credentials', () => {
  const hex = (algorithm, bytes) => createHash(algorithm).update(bytes).digest('hex');
  const basic = (text) => ({ Authorization: `Basic ${Buffer.from(text).toString('base64')}` });

  test('come in three ways, one at a time', async () => {
    await server.run("CREATE USER three IDENTIFIED BY 'right'");
    const ways = (password) => [
      [{}, basic(`three:${password}`)],
      [{ user: 'three', password }, {}],
      [{}, { 'X-ClickHouse-User': 'three', 'X-ClickHouse-Key': password }],
    ];
    for (const way of ways('right')) expect((await server.post('SELECT currentUser()', ...way)).text).toBe('three\n');
    for (const way of [
      ...ways('wrong'),
      ...ways(''),
      [{ user: 'three', password: 'right' }, basic('three:right')],
      [{}, { Authorization: 'Bearer x' }],
    ])
      expect(await server.post('SELECT 1', ...way)).toMatchObject({ status: 403, code: 516 });
    expect((await server.post('SELECT 1', { user: 'nobody' })).text).toBe(
      (await server.post('SELECT 1', { user: 'three' })).text,
    );
  });

  test.each([
    "plaintext_password BY 'pw'",
    "double_sha1_password BY 'pw'",
    `sha256_hash BY '${hex('sha256', 'pwsalt')}' SALT 'salt'`,
    `double_sha1_hash BY '${hex('sha1', Buffer.from(hex('sha1', 'pw'), 'hex'))}'`,
    "sha256_password BY 'other', sha256_password BY 'pw'",
  ])('%s', async (method) => {
    const { code } = await userWith(`ALTER USER $ IDENTIFIED WITH ${method}`);
    expect([await code('SELECT 1', { password: 'pw' }), await code('SELECT 1', { password: 'pW' })]).toEqual([0, 516]);
  });

  test.each([
    ["HOST IP '192.0.2.0/24'", 516],
    ["HOST IP '192.0.2.1', '127.0.0.0/255.0.0.0'", 0],
    ["HOST LIKE '127.0.%'", 0],
    ["HOST LIKE '192.0.2.%'", 516],
    ['HOST LOCAL', 0],
    ['HOST NONE', 516],
    ['HOST NONE ADD HOST LOCAL', 0],
    ["VALID UNTIL '2020-01-01'", 516],
    ["VALID UNTIL '2200-01-01 10:00:00'", 0],
  ])('a user with %s gets %i', async (clause, expected) => {
    expect(await (await userWith(`ALTER USER $ ${clause}`)).code('SELECT 1')).toBe(expected);
  });
});

describe('privileges', () => {
  test.each([
    ['SELECT * FROM shop.prices', 'SELECT ON shop.prices'],
    ['SELECT (SELECT max(price) FROM shop.prices)', 'SELECT ON shop.*'],
    ['SELECT 5 IN shop.prices', 'SELECT ON *.*'],
    ['EXPLAIN SELECT * FROM shop.prices', 'SELECT(price) ON shop.prices'],
    ['DESCRIBE shop.prices', 'SHOW COLUMNS ON shop.prices'],
    ['SHOW CREATE TABLE shop.prices', 'SHOW ON shop.*'],
    ['EXISTS shop.prices', 'SHOW TABLES ON shop.*'],
    ['USE shop', 'INSERT ON shop.prices'],
    ['SELECT count() FROM system.query_log', 'SELECT ON system.query_log'],
    ['INSERT INTO shop.prices (price) VALUES (5)', 'INSERT(price) ON shop.prices'],
    ['CREATE TABLE shop.made (a UInt8) ORDER BY ()', 'CREATE TABLE ON shop.made'],
    ['ALTER TABLE shop.made ADD COLUMN b UInt8', 'ADD COLUMN ON shop.*'],
    ['ALTER TABLE shop.made UPDATE b = 1 WHERE 1', 'UPDATE(b) ON shop.made'],
    ['DELETE FROM shop.made WHERE 1', 'ALTER DELETE ON shop.made'],
    ['OPTIMIZE TABLE shop.made', 'OPTIMIZE ON shop.made'],
    ['TRUNCATE shop.made', 'TRUNCATE ON shop.made'],
    ['SYSTEM STOP MERGES shop.made', 'SYSTEM MERGES ON shop.made'],
    ['RENAME TABLE shop.made TO shop.moved', 'SELECT, INSERT, CREATE, DROP ON shop.*'],
    ['DROP TABLE shop.moved', 'DROP TABLE ON shop.moved'],
    ['CREATE VIEW shop.v AS SELECT 1', 'CREATE VIEW ON shop.*'],
    ['DETACH VIEW shop.v', 'DROP VIEW ON shop.*'],
    ['CREATE TEMPORARY TABLE mine (a UInt8)', 'CREATE TEMPORARY TABLE ON *.*'],
    ['CREATE DATABASE extra', 'CREATE DATABASE ON extra.*'],
    ['DROP DATABASE extra', 'DROP ON extra.*'],
    ['CREATE FUNCTION twice AS x -> 2 * x', 'CREATE FUNCTION ON *.*'],
    ["INSERT INTO FUNCTION file('a.csv') SELECT 1", 'FILE ON *.*'],
    ["SELECT * FROM file('a.csv')", 'SOURCES ON *.*'],
    ['SYSTEM RELOAD CONFIG', 'RELOAD CONFIG ON *.*'],
    ['CREATE ROLE made', 'CREATE ROLE ON *.*'],
    ['GRANT made TO default2', 'ROLE ADMIN ON *.*'],
    ['SHOW GRANTS FOR default', 'SHOW USERS ON *.*'],
    ['CREATE POLICY p ON shop.none USING 1', 'CREATE POLICY ON shop.*'],
  ])('%s needs %s', async (sql, privilege) => {
    const { user, code } = await userWith(
      'CREATE USER IF NOT EXISTS default2',
      'GRANT ALL ON elsewhere.* TO $',
      'REVOKE CREATE ON elsewhere.* FROM $',
    );
    expect(await code(sql)).toBe(DENIED);
    await server.run(`GRANT ${privilege} TO ${user}`);
    expect(await code(sql)).toBe(0);
    await server.run(`REVOKE ALL ON *.* FROM ${user}`);
    expect(await code(sql)).toBe(DENIED);
  });

  test.each([
    'SELECT * FROM shop.all_orders',
    "SELECT * FROM merge('shop', 'all_orders')",
    'CREATE TABLE own.t ENGINE = Memory AS SELECT * FROM shop.orders',
    'CREATE TABLE own.t AS shop.orders',
    "CREATE TABLE own.t ENGINE = File(CSV, 'a.csv')",
    'CREATE MATERIALIZED VIEW own.v ENGINE = Memory AS SELECT * FROM shop.orders',
    'CREATE MATERIALIZED VIEW own.v TO shop.prices AS SELECT 1 AS price FROM own.orders',
    'ALTER TABLE own.orders ATTACH PARTITION tuple() FROM shop.orders',
    'EXCHANGE TABLES own.orders AND shop.orders',
    'SELECT * FROM shop.absent',
  ])('are not got round by %s', async (sql) => {
    const setUp = ['CREATE DATABASE IF NOT EXISTS own', 'CREATE TABLE IF NOT EXISTS own.orders AS shop.orders'];
    expect(await (await userWith(...setUp, 'GRANT ALL ON own.*, SELECT ON shop.all_orders TO $')).code(sql)).toBe(
      DENIED,
    );
  });

  test('a materialized view reads as the user who made it', async () => {
    const setUp = ['CREATE DATABASE feed', 'CREATE TABLE feed.t (a UInt8) ENGINE = Memory', 'GRANT ALL ON feed.* TO $'];
    const maker = await userWith(...setUp);
    await maker.run([
      'CREATE VIEW feed.lookup AS SELECT 1 AS price',
      'CREATE MATERIALIZED VIEW feed.v ENGINE = Memory AS SELECT price FROM feed.t, feed.lookup',
    ]);
    const writer = await userWith('GRANT INSERT ON feed.t TO $');
    await writer.run('INSERT INTO feed.t VALUES (1)');
    await server.run('CREATE OR REPLACE VIEW feed.lookup AS SELECT price FROM shop.prices');
    expect((await server.post('INSERT INTO feed.t VALUES (2)')).code).toBe(DENIED);
    expect(await maker.run('SELECT * FROM feed.v')).toBe('1');
  });

  test('on columns', async () => {
    const { run, code } = await userWith('GRANT SELECT ON shop.* TO $', 'REVOKE SELECT(card) ON shop.orders FROM $');
    expect(
      await run('SELECT count(), max(region) FROM shop.orders JOIN shop.prices ON id = price GROUP BY price LIMIT 1'),
    ).toMatch(/south$/);
    expect(await run('SELECT * EXCEPT card FROM shop.orders WHERE id = 1')).toBe('1\tsouth');
    for (const sql of ['*', 'max(card)', "countIf(card = '4')", '(SELECT any(card) FROM shop.orders)'])
      expect(await code(`SELECT ${sql} FROM shop.orders`)).toBe(DENIED);
    expect(await code("SELECT id FROM shop.all_orders WHERE card = '4'")).toBe(DENIED);
  });

  test('hide the names of what a user has none on', async () => {
    const { run } = await userWith('GRANT SELECT(id) ON shop.orders TO $');
    expect(await run('SHOW DATABASES')).toBe('shop');
    expect(await run('SELECT name, create_table_query FROM system.tables')).toBe('orders');
    expect(await run('SELECT name FROM system.columns')).toBe('id');
  });

  test('pass on only with the option', async () => {
    const { user, run, code } = await userWith(
      'GRANT SELECT ON shop.* TO $ WITH GRANT OPTION',
      'GRANT INSERT ON shop.* TO $',
      'REVOKE GRANT OPTION FOR SELECT ON shop.orders FROM $',
    );
    const other = await userWith();
    await run(`GRANT SELECT ON shop.prices TO ${other.user}`);
    expect(await other.code('SELECT * FROM shop.prices')).toBe(0);
    for (const what of ['SELECT ON shop.*', 'SELECT ON shop.orders', 'INSERT ON shop.prices'])
      expect(await code(`GRANT ${what} TO ${other.user}`)).toBe(DENIED);
    expect((await run('SHOW GRANTS')).split('\n')).toEqual([
      `GRANT SELECT ON shop.* TO ${user} WITH GRANT OPTION`,
      `GRANT INSERT ON shop.* TO ${user}`,
      `REVOKE GRANT OPTION FOR SELECT ON shop.orders FROM ${user}`,
    ]);
    await server.run(`ALTER USER ${user} GRANTEES NONE`);
    expect(await code(`GRANT SELECT ON shop.prices TO ${other.user}`)).toBe(DENIED);
  });

  test.each([
    ['GRANT SELEKT ON *.* TO default2', 508],
    ['GRANT CREATE USER ON shop.* TO default2', 509],
    ['GRANT SELECT ON *.* TO absent', 511],
    ['GRANT SELECT ON *.* TO default', 495],
    ['CREATE ROLE default2', 493],
    ['DROP USER absent', 192],
    ["CREATE USER x HOST IP 'nonsense'", 36],
    ["CREATE USER x IDENTIFIED WITH sha256_hash BY '12'", 36],
    ['CREATE USER x SETTINGS absent = 1', 115],
    ['CREATE USER x SETTINGS PROFILE absent', 180],
  ])('%s fails with %i', async (sql, code) => {
    expect((await server.post(sql)).code).toBe(code);
  });
});

test('roles nest, are switched by parameter and in a session, and follow renames and drops', async () => {
  const { user, run, code } = await userWith(
    'CREATE ROLE inner, outer, spare',
    'GRANT SELECT ON shop.prices TO inner',
    'GRANT inner TO outer',
    'GRANT outer TO $',
    'SET DEFAULT ROLE NONE TO $',
  );
  const sql = 'SELECT max(price) FROM shop.prices';
  expect([
    await code(sql),
    await code(sql, { role: 'outer' }),
    await code(sql, { role: 'spare' }),
    await code(sql, { role: 'absent' }),
  ]).toEqual([DENIED, 0, 512, 511]);
  const session = { session_id: 'roles' };
  expect(await run(['SET ROLE ALL', sql], session)).toBe('5');
  expect(await run('SELECT role_name FROM system.enabled_roles ORDER BY 1', session)).toBe('inner\nouter');
  expect((await server.post('GRANT outer TO inner')).code).toBe(36);
  await server.run('ALTER ROLE inner RENAME TO renamed');
  expect(await code(sql, session)).toBe(0);
  await server.run(['DROP ROLE renamed', 'CREATE ROLE renamed', 'GRANT SELECT ON *.* TO renamed']);
  expect(await code(sql, session)).toBe(DENIED);
  expect(await server.run(`SELECT granted_role_name FROM system.role_grants WHERE user_name = '${user}'`)).toBe(
    'outer',
  );
});

describe.each(['compiled', 'interpreted'])('row policies, %s,', (execution_mode) => {
  const policy = "CREATE POLICY $ ON shop.orders USING region = 'north' TO $";
  test('hold on every way to the table', async () => {
    const { run, code } = await userWith('GRANT ALL ON shop.* TO $', policy);
    for (const from of ['shop.orders', 'shop.all_orders', "merge('shop', '^orders$')"])
      expect(await run(`SELECT count(), max(id), max(card) FROM ${from}`, { execution_mode })).toBe('50000\t99998\t4');
    expect(await code('RENAME TABLE shop.orders TO shop.free')).toBe(DENIED);
    expect(await server.run('SELECT count() FROM shop.orders')).toBe('100000');
  });
  test.each([
    'shop.orders WHERE toUInt8(card) = 4',
    "shop.orders WHERE NOT throwIf(card = 'hidden')",
    'shop.orders WHERE intDiv(1, 1 - id % 2) = 1',
    'shop.orders JOIN (SELECT 4 AS n) AS one ON toUInt8(card) = n',
  ])('keep hidden rows from the errors of %s', async (from) => {
    for (const filter of [
      "region = 'north'",
      'id IN (SELECT number * 2 FROM numbers(50000))',
      "match(region, '^(n|N)o.*h')",
    ]) {
      const { run } = await userWith(
        'GRANT SELECT ON shop.* TO $',
        `CREATE POLICY $ ON shop.orders USING ${filter} TO $`,
      );
      expect(await run(`SELECT count() FROM ${from}`, { execution_mode })).toBe('50000');
    }
  });
  test('combine, and read what the user cannot read or replace', async () => {
    const { run } = await userWith(
      'GRANT SELECT(id) ON shop.orders, CREATE TEMPORARY TABLE ON *.* TO $',
      'CREATE POLICY a$ ON shop.orders USING id IN (SELECT price FROM prices) TO $',
      "CREATE POLICY b$ ON shop.orders USING id < 3 AND currentUser() = '$' TO $",
      "CREATE POLICY c$ ON shop.* AS RESTRICTIVE USING card != '4' TO $",
    );
    const statements = ['CREATE TEMPORARY TABLE prices AS SELECT 7 AS price', 'SELECT groupArray(id) FROM shop.orders'];
    expect(await run(statements, { execution_mode, session_id: 's' })).toBe('[1,5]');
  });
});

describe('settings', () => {
  test('keep within their constraints, however they are changed', async () => {
    const { run, code } = await userWith(
      'CREATE PROFILE bounded SETTINGS max_rows_to_read = 100 MAX 1000, max_threads = 1 CONST',
      'CREATE PROFILE loose SETTINGS max_rows_to_read = 5000',
      'CREATE PROFILE tight SETTINGS max_rows_to_read = 5',
      'ALTER USER $ SETTINGS PROFILE bounded',
    );
    const sql = 'SELECT sum(number) FROM numbers(500)';
    expect([
      await code(sql),
      await code(sql, { max_rows_to_read: 1000 }),
      await code('SELECT sum(number) FROM numbers(9)', { profile: 'tight' }),
    ]).toEqual([158, 0, 158]);
    for (const value of ['1001', '0', 'DEFAULT']) {
      for (const form of [
        `SET max_rows_to_read = ${value}`,
        `SELECT 1 SETTINGS max_rows_to_read = ${value}`,
        `SELECT * FROM (SELECT 1 SETTINGS max_rows_to_read = ${value})`,
      ])
        expect(await code(form)).toBe(452);
    }
    expect([await code(sql, { profile: 'loose' }), await code(sql, { max_threads: 2 })]).toEqual([452, 452]);
    expect(await run('SELECT 1', { max_threads: 1 })).toBe('1');
  });
  test('readonly and allow_ddl', async () => {
    const forms = [
      'SELECT 1',
      'SET max_threads = 1',
      'SET max_result_rows = 1',
      'SET readonly = 0',
      'INSERT INTO shop.prices VALUES (5)',
      'DROP TABLE IF EXISTS none',
      "SELECT * FROM file('*.no', CSV, 'a UInt8')",
      'SET allow_ddl = 1',
    ];
    const codes = async (settings) => {
      const { code } = await userWith('GRANT ALL ON *.* TO $', `ALTER USER $ SETTINGS ${settings}`);
      return Promise.all(forms.map((sql) => code(sql)));
    };
    expect(await codes('readonly = 1, max_result_rows CHANGEABLE_IN_READONLY')).toEqual([
      0, 164, 0, 164, 164, 164, 164, 0,
    ]);
    expect(await codes('readonly = 2')).toEqual([0, 0, 0, 164, 164, 164, 0, 0]);
    expect(await codes('allow_ddl = 0')).toEqual([0, 0, 0, 0, 0, 392, 0, 392]);
  });
});

describe('a quota', () => {
  const quota = (clauses) => `CREATE QUOTA $ ${clauses.replace('MAX', 'FOR INTERVAL 100 year MAX')} TO $`;
  test('counts queries under each key', async () => {
    const { run, code } = await userWith(quota('KEYED BY client_key MAX queries = 2'));
    expect(
      await run(['SELECT 1', 'SELECT quota_key, queries, max_queries FROM system.quota_usage'], { quota_key: 'a' }),
    ).toBe('a\t2\t2');
    expect([
      await code('SELECT 1', { quota_key: 'a' }),
      await code('SELECT 1', { quota_key: 'b' }),
      await code('SELECT 1'),
    ]).toEqual([201, 0, 496]);
  });
  test('stops a query that reads too much, and those after it', async () => {
    const { code } = await userWith(quota('MAX read_rows = 1000000'));
    expect([
      await code('SELECT 1'),
      await code('SELECT sum(number) FROM system.numbers'),
      await code('SELECT 1'),
    ]).toEqual([0, 201, 201]);
  });
  test('ends the guessing of passwords', async () => {
    const { code } = await userWith(
      "ALTER USER $ IDENTIFIED BY 'pw'",
      quota('MAX failed_sequential_authentications = 2'),
    );
    const codes = [];
    for (const password of ['a', 'pw', 'a', 'b', 'c', 'pw']) codes.push(await code('SELECT 1', { password }));
    expect(codes).toEqual([516, 0, 516, 516, 201, 201]);
  });
  test('begins again with each interval', async () => {
    const { code } = await userWith('CREATE QUOTA $ FOR INTERVAL 1 second MAX errors = 1 TO $');
    await expect.poll(() => code('SELECT absent'), { interval: 1, timeout: 20_000 }).toBe(201);
    await expect.poll(() => code('SELECT 1'), { timeout: 20_000 }).toBe(0);
  });
});

test('a user kills only their own queries, and has their own sessions', async () => {
  const [victim, { run, code }] = [await userWith(), await userWith()];
  const endless = victim.code('SELECT sum(sipHash64(number)) FROM system.numbers', {
    query_id: 'theirs',
    session_id: 'same',
  });
  await expect.poll(() => server.run("SELECT user FROM system.processes WHERE query_id = 'theirs'")).toBe(victim.user);
  expect(await run('KILL QUERY WHERE 1', { session_id: 'same' })).toBe('');
  expect(await code('SELECT 1', { query_id: 'theirs', replace_running_query: 1 })).toBe(216);
  expect(await victim.run('KILL QUERY WHERE 1')).toContain('theirs');
  expect(await endless).toBe(394);
});

test('what SQL has made lasts, with no password in it', async () => {
  const options = { folder: temporaryFolder(), args: ['--path', 'db'] };
  const made = [
    "CREATE SETTINGS PROFILE p SETTINGS max_threads = 1 MIN 1 MAX 2, session_timezone = 'UTC' CONST TO r",
    'CREATE QUOTA q KEYED BY client_key, user_name FOR RANDOMIZED INTERVAL 2 hour MAX queries = 50, errors = 3 TO ALL EXCEPT r',
    'CREATE ROW POLICY f ON default.t AS RESTRICTIVE FOR SELECT USING a > 1 TO ann',
  ];
  const first = await startServer(options);
  await first.run([
    'CREATE ROLE r',
    "CREATE USER ann IDENTIFIED WITH plaintext_password BY 'sesame' HOST LOCAL DEFAULT ROLE r",
    'GRANT SELECT(a, b) ON t TO r',
    ...made,
  ]);
  expect(await first.stop()).toBe(0);
  const path = join(options.folder, 'db', 'access.json');
  expect(readFileSync(path, 'utf8')).not.toContain('sesame');
  expect(statSync(path).mode & 0o077).toBe(0);

  const second = await startServer(options);
  const show = (what) => second.run(`SHOW ${what} FORMAT TSVRaw`).catch(String);
  const shown = await Promise.all(
    ['CREATE PROFILE p', 'CREATE QUOTA q', 'CREATE POLICY f ON t', 'CREATE USER ann', 'GRANTS FOR r', 'USERS'].map(
      show,
    ),
  );
  const { text } = await second.post('SELECT currentRoles()', { user: 'ann', password: 'sesame' });
  await second.stop();
  expect(shown).toEqual([
    ...made,
    'CREATE USER ann IDENTIFIED WITH plaintext_password HOST LOCAL DEFAULT ROLE r',
    'GRANT SELECT(a, b) ON default.t TO r',
    'ann\ndefault',
  ]);
  expect(text).toBe("['r']\n");
});

test('a table that stands for others gives no rights to them', async () => {
  await server.run([
    'CREATE DATABASE front',
    'CREATE TABLE front.queue AS shop.orders ENGINE = Buffer(shop, orders, 1, 999, 999, 99, 99, 9999, 9999)',
    "CREATE TABLE front.proxy AS merge(shop, '^prices$')",
    'CREATE VIEW front.one AS SELECT card FROM shop.orders WHERE id = {id:UInt32}',
    "CREATE TABLE shop.codes ENGINE = Join(ANY, LEFT, id) AS SELECT 1 AS id, 'x' AS code",
  ]);
  const lookup = "SELECT joinGet('shop.codes', 'code', 1)";
  const outsider = await userWith('GRANT ALL ON front.* TO $');
  for (const sql of [
    'SELECT count() FROM front.queue',
    "INSERT INTO front.queue VALUES (1, '', '')",
    'SELECT * FROM front.one(id = 1)',
    'CREATE TABLE front.copy CLONE AS shop.orders',
    'ALTER TABLE shop.orders ADD INDEX i id TYPE minmax',
    'CHECK TABLE shop.orders',
    lookup,
  ])
    expect(await outsider.code(sql), sql).toBe(DENIED);
  expect(await outsider.code('SELECT * FROM front.proxy')).not.toBe(0);
  const reader = await userWith('GRANT SELECT ON shop.codes TO $');
  expect(await reader.run(lookup)).toBe('x');
  await server.run(`CREATE ROW POLICY none ON shop.codes USING 0 TO ${reader.user}`);
  expect(await reader.code(lookup)).toBe(DENIED);
  await server.run(['DROP DATABASE front', 'DROP TABLE shop.codes']);
});

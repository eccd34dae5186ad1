/** What holds for MySQL and PostgreSQL alike. */
import { describe, expect, test, vi } from 'vitest';
import { openForTest, temporaryFolder } from '../support/folders.js';
import { MODES } from '../support/modes.js';
import { freePort, proxyTo } from '../support/proxy.js';
import { testFaults } from './faults.js';
import { PASSWORD } from './servers.js';

const HOSTILE = ["it's", 'back\\', "\\'; DROP TABLE notes; --", '"`?$1', 'é😀', 'Abc', 'abc', 'abc ', '', 'a\nb'];

/** `server()` has a table `big (id, text)` of 100,000 rows. `q` quotes a name as the server does. */
export function testSqlServer({ kind, server, code, q }) {
  const source = kind.toUpperCase();
  const local = () => `127.0.0.1:${server().port}`;
  const args = (table, address = local(), password = PASSWORD) =>
    `'${address}', 'shop', '${table}', 'tester', '${password}'`;
  const at = (...given) => `${kind.toLowerCase()}(${args(...given)})`;
  const account = () => `HOST '127.0.0.1' PORT ${server().port} USER 'tester' PASSWORD '${PASSWORD}' DB 'shop'`;

  test.each(Object.keys(MODES))('a large table is read whole: %s', async (mode) => {
    const { run } = await openForTest({ settings: MODES[mode] });
    expect(await run(`SELECT count(), sum(id), uniqExact(text) FROM ${at('big')}`)).toBe('100000\t5000050000\t100000');
    expect(await run(`SELECT count() FROM ${at('big')} WHERE id > 99990 OR id IN (1, 2, -5)`)).toBe('12');
  });

  test('only the columns, rows and count that are needed are asked for', async () => {
    const [{ run }, proxy] = [await openForTest(), await proxyTo(server().port)];
    expect(
      await run(`SELECT id FROM ${at('big', proxy.address)} WHERE 5 > id AND id != 2 AND id % 2 = 1 ORDER BY id`),
    ).toBe('1\n3');
    expect(proxy.sent).toContain(`SELECT ${q('id')} FROM ${q('big')} WHERE (${q('id')} < 5 AND ${q('id')} <> 2)`);
    await run(`SELECT text FROM ${at('big', proxy.address)} LIMIT 3`);
    expect(proxy.sent).toContain(`SELECT ${q('text')} FROM ${q('big')} LIMIT 3`);
    expect(proxy.received).toBeLessThan(20_000);
  });

  test('rows stream: a reader that stops early has not fetched them all', async () => {
    const [{ db }, proxy] = [await openForTest(), await proxyTo(server().port)];
    await server().sql('CREATE VIEW endless AS SELECT a.id, b.text FROM big AS a, big AS b');
    for await (const batch of db.stream(`SELECT * FROM ${at('endless', proxy.address)}`)) {
      expect(batch.rows().length).toBeGreaterThan(0);
      break;
    }
  });

  test('text stays text in names, inserts and conditions', async () => {
    const { db, run } = await openForTest();
    const [table, column] = ['no"t`es\'', 'a"b`c\\'];
    await server().sql(`CREATE TABLE ${q(table)} (id INT PRIMARY KEY, ${q(column)} VARCHAR(50))`);
    const target = `${kind.toLowerCase()}('${local()}', 'shop', {table:String}, 'tester', '${PASSWORD}')`;
    const params = { table, column, texts: HOSTILE };
    await db.query(
      `INSERT INTO FUNCTION ${target} SELECT number, {texts:Array(String)}[number + 1] FROM numbers(${HOSTILE.length})`,
      { params },
    );
    for (const [id, text] of HOSTILE.entries()) {
      const found = await db.query(`SELECT id FROM ${target} WHERE {column:Identifier} = {text:String}`, {
        params: { ...params, text },
      });
      expect(found.rows()).toEqual([{ id }]);
    }
    // The server may hold 'Abc' and 'abc' equal, and order them its own way.
    const others = await db.query(
      `SELECT count() FROM ${target} WHERE {column:Identifier} != 'abc' AND {column:Identifier} < 'b'`,
      { params },
    );
    expect(others.text()).toBe('6\n');
    expect(await run(`SELECT count() FROM ${at('big')} WHERE text IN ('\\0', '\\xff')`)).toBe('0');
  });

  test('a table keeps its definition, hides its password, and reads NULL as a default', async () => {
    const path = temporaryFolder();
    await server().sql(
      'CREATE TABLE gaps (id INT PRIMARY KEY, n INT, other INT); INSERT INTO gaps VALUES (1, NULL, 1), (2, 5, 1)',
    );
    const first = await openForTest({ path });
    await first.run(
      `CREATE TABLE t (id Int64, n Int32) ENGINE = ${kind}(${args('gaps')})`,
      `CREATE TABLE all ENGINE = ${kind}(${args('gaps')})`,
    );
    await first.db.close();
    const { run } = await openForTest({ path });
    expect(await run('SHOW CREATE t')).toMatch(/tester.., ..\[HIDDEN\]/);
    expect(await run('INSERT INTO t VALUES (3, 0)', 'SELECT id FROM t WHERE n = 0 ORDER BY id')).toBe('1\n3');
    expect(await run('SELECT id FROM all WHERE n IS NULL OR other IS NULL ORDER BY id')).toBe('1\n3');
    await expect(run(`SELECT * FROM ${at('absent')}`)).rejects.toMatchObject({ codeName: 'UNKNOWN_TABLE' });
  });

  test('an insert is one transaction', async () => {
    const { run } = await openForTest();
    await server().sql('CREATE TABLE copies (id INT PRIMARY KEY, text VARCHAR(100))');
    const insert = (id) =>
      run(`INSERT INTO FUNCTION ${at('copies')} SELECT ${id}, repeat('x', 40) FROM numbers(80000)`);
    await expect(insert('number % 79999')).rejects.toThrow(/duplicate/i);
    await expect(insert('number + throwIf(number = 79999)')).rejects.toMatchObject({
      codeName: 'FUNCTION_THROW_IF_VALUE_IS_NON_ZERO',
    });
    expect(await server().sql('SELECT count(*) FROM copies')).toBe('0');
    await insert('number');
    expect(await server().sql('SELECT count(*) FROM copies')).toBe('80000');
  });

  test("a database has the server's tables as they are now", async () => {
    const path = temporaryFolder();
    const first = await openForTest({ path });
    await first.run(`CREATE DATABASE far ENGINE = ${kind}('${local()}', 'shop', 'tester', '${PASSWORD}')`);
    await first.db.close();
    const { run } = await openForTest({ path });
    expect(await run('EXISTS far.late')).toBe('0');
    await server().sql('CREATE TABLE late (id INT NOT NULL)');
    expect(await run("SHOW TABLES FROM far LIKE 'la%'")).toBe('late');
    expect(await run('INSERT INTO far.late VALUES (7)', 'USE far', 'SELECT text FROM late JOIN big USING id')).toBe(
      'row 7',
    );
    expect(await run('DESCRIBE late')).toBe('id\tInt32');
    expect(`${await run('SHOW CREATE DATABASE far')}${await run('SHOW CREATE late')}`).not.toContain(PASSWORD);
    for (const sql of ['CREATE TABLE far.own (x UInt8) ENGINE = Memory', 'DROP TABLE far.late'])
      await expect(run(sql)).rejects.toMatchObject({ codeName: 'NOT_IMPLEMENTED' });
    await run('USE default', 'DROP DATABASE far');
    expect(await server().sql('SELECT * FROM late')).toBe('7');
    await expect(
      run(`CREATE DATABASE no ENGINE = ${kind}('127.0.0.1:${await freePort()}', 'shop', 'tester', '')`),
    ).rejects.toThrow(kind);
  });

  test('a named collection serves a function, a table, a database and a dictionary', async () => {
    const { run } = await openForTest();
    await run(
      `CREATE NAMED COLLECTION far AS host = '127.0.0.1' NOT OVERRIDABLE, port = ${server().port}, username = 'tester', password = '${PASSWORD}', db = 'shop'`,
      `CREATE TABLE t (id Int32) ENGINE = ${kind}(far, table = 'big')`,
      `CREATE DATABASE d ENGINE = ${kind}(far)`,
      `CREATE DICTIONARY words (id UInt64, text String) PRIMARY KEY id SOURCE(${source}(NAME far TABLE big WHERE 'id < 10')) LAYOUT(HASHED()) LIFETIME(0)`,
    );
    const counts = [`${kind.toLowerCase()}(far, table = 'big')`, 't', 'd.big', 'words'].map(
      (from) => `(SELECT count() FROM ${from})`,
    );
    expect(await run(`SELECT ${counts.join(', ')}`)).toBe('100000\t100000\t100000\t9');
    await expect(
      run(`SELECT * FROM ${kind.toLowerCase()}(far, table = 'big', addresses_expr = 'localhost:1')`),
    ).rejects.toThrow('does not let host be overridden');
  });

  test('the next replica answers when one does not, and TLS is checked on request', async () => {
    const { run } = await openForTest();
    expect(await run(`SELECT count() FROM ${at('big', `127.0.0.1:${await freePort()}|${local()}`)}`)).toBe('100000');
    const proxy = await proxyTo(server().port);
    const secure = (mode) =>
      run(`SELECT text FROM ${kind.toLowerCase()}(${args('big', proxy.address)}, ssl_mode = '${mode}') WHERE id = 3`);
    expect(await secure('require')).toBe('row 3');
    expect(proxy.sent).not.toContain('SELECT');
    await expect(secure('verify-full')).rejects.toThrow(/certificate/);
  });

  test('a dictionary reloads when its source has changed, and a cache asks for its keys', async () => {
    const { db, run } = await openForTest();
    await server().sql(
      "CREATE TABLE rates (code VARCHAR(9), year INT, rate INT); INSERT INTO rates VALUES ('it''s', 1, 10), ('b', 2, NULL)",
    );
    const columns =
      "(code String, year Int32, rate Int32 DEFAULT -1, next Int32 EXPRESSION 'year + 1') PRIMARY KEY code, year";
    await run(
      `CREATE DICTIONARY whole ${columns} SOURCE(${source}(${account()} TABLE rates INVALIDATE_QUERY 'SELECT count(*) FROM rates')) LAYOUT(COMPLEX_KEY_HASHED()) LIFETIME(1)`,
      `CREATE DICTIONARY some ${columns} SOURCE(${source}(${account()} TABLE rates)) LAYOUT(COMPLEX_KEY_CACHE(SIZE_IN_CELLS 8)) LIFETIME(100)`,
      `CREATE DICTIONARY own (id UInt64, text String) PRIMARY KEY id SOURCE(${source}(${account()} QUERY 'SELECT text, id FROM big')) LAYOUT(DIRECT())`,
    );
    for (const name of ['whole', 'some'])
      expect(
        await run(`SELECT dictGet(${name}, ('rate', 'next'), arrayJoin([('it''s', 1), ('b', 2), ('c', 3)]))`),
      ).toBe('(10,2)\n(-1,3)\n(-1,0)');
    expect((await db.query("SELECT dictGet(own, 'text', number) AS t FROM numbers(2)")).rows()).toEqual([
      { t: '' },
      { t: 'row 1' },
    ]);
    await server().sql("INSERT INTO rates VALUES ('c', 3, 30)");
    await vi.waitFor(async () => expect(await run("SELECT dictGet(whole, 'rate', ('c', 3))")).toBe('30'), 20_000);
  });

  describe('faults', () => {
    testFaults({
      port: () => server().port,
      code,
      reading: (address, password) => [`SELECT max(text) FROM ${at('big', address, password)}`],
    });
  });

  return { at, args };
}

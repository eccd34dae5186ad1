import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { keepWorkers, openForTest, temporaryFolder } from '../support/folders.js';

beforeAll(keepWorkers);

const SHOWN =
  'SELECT create_query FROM system.named_collections SETTINGS format_display_secrets_in_show_and_select = 1 FORMAT TSVRaw';

/** It answers with the path that was asked for, and one header. */
async function echo() {
  const server = createServer(({ url, headers }, response) =>
    response.end(`${url}\t${headers['x-key'] ?? ''}\n`),
  ).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

test('create, alter and drop, which last', async () => {
  const path = temporaryFolder();
  const first = await openForTest({ path });
  await first.run(
    "CREATE NAMED COLLECTION c AS a = 'it''s' OVERRIDABLE, b = -2 NOT OVERRIDABLE, gone = true",
    'CREATE NAMED COLLECTION IF NOT EXISTS c AS z = 1',
    "ALTER NAMED COLLECTION c SET b = 3, `x.y` = 'é', DELETE gone",
  );
  await first.db.close();
  expect(statSync(join(path, 'collections.json')).mode & 0o077).toBe(0);
  const { run } = await openForTest({ path });
  expect(await run(SHOWN)).toBe(
    "CREATE NAMED COLLECTION c AS a = 'it\\'s' OVERRIDABLE, b = '3' NOT OVERRIDABLE, `x.y` = 'é'",
  );
  expect(await run('SELECT name, collection, source FROM system.named_collections')).toBe(
    "c\t{'a':'[HIDDEN]','b':'[HIDDEN]','x.y':'[HIDDEN]'}\tSQL",
  );
  for (const [sql, codeName] of [
    ['CREATE NAMED COLLECTION c AS a = 1', 'NAMED_COLLECTION_ALREADY_EXISTS'],
    ['ALTER NAMED COLLECTION c DELETE nope', 'BAD_ARGUMENTS'],
    ['ALTER NAMED COLLECTION nope SET a = 1', 'NAMED_COLLECTION_DOESNT_EXIST'],
    ['SELECT * FROM url(nope)', 'NAMED_COLLECTION_DOESNT_EXIST'],
    ['SELECT * FROM url(c)', 'BAD_ARGUMENTS'],
  ])
    await expect(run(sql)).rejects.toMatchObject({ codeName });
  expect(await run('DROP NAMED COLLECTION c', 'DROP NAMED COLLECTION IF EXISTS c', 'SHOW NAMED COLLECTIONS')).toBe('');
});

test('what may be overridden', async () => {
  const [{ run }, origin] = [await openForTest(), await echo()];
  await run(
    `CREATE NAMED COLLECTION web AS url = '${origin}/base' NOT OVERRIDABLE, filename = 'a' OVERRIDABLE, format = 'TSV', structure = 'path String, key String',
     headers.header.name = 'X-Key', headers.header.value = 'sesame'`,
  );
  const select = (overrides) => run(`SELECT * FROM url(web${overrides})`);
  expect(await select('')).toBe('/base/a\tsesame');
  expect(await select(", filename = 'b', format = LineAsString, structure = 'line String'")).toBe('/base/b\\tsesame');
  await expect(select(`, url = '${origin}/other'`)).rejects.toThrow('does not let url be overridden');
  for (const name of ['../up', '%2e%2E/up', '.{.,}/up', `a|${origin}/up`])
    await expect(select(`, filename = '${name}'`)).rejects.toThrow('stays below');
  await run('SET allow_named_collection_override_by_default = 0');
  expect(await select(", filename = 'c'")).toBe('/base/c\tsesame');
  for (const override of ["format = 'CSV'", "compression = 'gzip'"])
    await expect(select(`, ${override}`)).rejects.toThrow('does not let');
});

test('a table follows its collection, which cannot be dropped under it', async () => {
  const [{ run }, origin] = [await openForTest(), await echo()];
  await run(
    `CREATE NAMED COLLECTION web AS url = '${origin}/a'`,
    "CREATE TABLE t (path String, key String) ENGINE = URL(web, format = 'TSV')",
  );
  expect(await run(`ALTER NAMED COLLECTION web SET url = '${origin}/b'`, 'SELECT path FROM t')).toBe('/b');
  expect(await run('SELECT engine_full FROM system.tables FORMAT TSVRaw')).toBe("URL(web, format = 'TSV')");
  await expect(run('DROP NAMED COLLECTION web')).rejects.toMatchObject({ codeName: 'NAMED_COLLECTION_IS_USED' });
});

test('a view does not show the secrets of its table functions', async () => {
  const [{ run }, origin] = [await openForTest(), await echo()];
  const from = (key) => `url('${origin}/a', TSV, 'path String, key String', headers('X-Key' = ${key}))`;
  await run(
    `CREATE VIEW v AS SELECT a.key, 'url(' AS s FROM ${from("'hunter'")} AS a, ${from("concat('hun', 'ter')")} AS b`,
  );
  expect(await run('SELECT key FROM v')).toBe('hunter');
  const shown = await run('SELECT create_table_query, as_select FROM system.tables FORMAT TSVRaw');
  expect(shown).toContain(`'url(' AS s FROM ${from("'[HIDDEN]'")} AS a`);
  expect(shown).not.toContain('hun');
});

test.each([
  "CREATE NAMED COLLECTION c AS key = 'hunter' oops",
  "SELECT nope FROM mysql('127.0.0.1:1', 'd', 't', 'u', 'hunter', 1, 2, 3)",
  "SELECT * FROM s3('nonsense', 'key', 'hunter')",
  "CREATE TABLE t (k String) ENGINE = Redis('127.0.0.1:1', 0, 'hunter')",
  "CREATE DICTIONARY d (id UInt64) PRIMARY KEY id SOURCE(MYSQL(PASSWORD 'hunter')) LAYOUT(NOPE())",
])('an error does not repeat a secret: %s', async (sql) => {
  const error = await (await openForTest()).run(sql).catch((thrown) => thrown);
  expect(error.message).toMatch(/^(?![\s\S]*hunter)./);
});

// Dictionaries and named collections on a server: its configuration, and who may use them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../support/folders.js';
import { startServer, xml } from '../support/server.js';

const VALUE =
  '<attribute><name>v</name><type>String</type><null_value>?</null_value><is_object_id>false</is_object_id></attribute>';
const dictionary = (name, source, layout, structure = `<id><name>id</name></id>${VALUE}`) =>
  `<dictionary><name>${name}</name><source>${source}</source><layout>${layout}</layout><lifetime>300</lifetime><structure>${structure}</structure></dictionary>`;
const command = (text, more = '') =>
  `<executable><command><![CDATA[${text}]]></command><format>TSV</format>${more}</executable>`;
const file = (path) => `<file><path>${path}</path><format>CSV</format></file>`;

const DICTIONARIES = [
  dictionary('whole', command("printf '1\\tone\\n'"), '<flat/>'),
  dictionary('asked', command("sed 's/.*/&\\tkey &/'"), '<cache><size_in_cells>8</size_in_cells></cache>'),
  dictionary('failing', command("printf '1\\tone\\n'; exit 3"), '<flat/>'),
  dictionary('slow', command('sleep 60', '<command_read_timeout>200</command_read_timeout>'), '<flat/>'),
  dictionary(
    'spans',
    file('spans.csv'),
    '<complex_key_range_hashed/>',
    `<key><attribute><name>k</name><type>String</type></attribute></key><range_min><name>a</name></range_min><range_max><name>b</name><type>Nullable(Date)</type></range_max>${VALUE}`,
  ),
  dictionary(
    'tree',
    '<clickhouse><db>default</db><table>nodes</table></clickhouse>',
    '<hashed/>',
    '<id><name>id</name></id><attribute><name>up</name><type>UInt64</type><null_value/><expression>intDiv(id, 2)</expression><hierarchical>true</hierarchical></attribute>',
  ),
];

const CONFIG = `<dictionaries_config>*_dictionary.xml</dictionaries_config><display_secrets_in_show_and_select>1</display_secrets_in_show_and_select>
  <remote_url_allow_hosts><host>127.0.0.1:1</host></remote_url_allow_hosts>
  <named_collections><fixed><url overridable="false">http://127.0.0.1:2/</url><format>TSV</format></fixed></named_collections>`;

let server;
beforeAll(async () => {
  const files = {
    'config.xml': xml(CONFIG),
    'a_dictionary.xml': xml(DICTIONARIES.join('')),
    'spans.csv': 'k,2020-01-01,\\N,open\n',
  };
  server = await startServer({ files });
});
afterAll(() => server.stop());

describe('dictionaries of the configuration', () => {
  test('each kind of structure and source', async () => {
    await server.run('CREATE TABLE nodes ENGINE = Memory AS SELECT number AS id FROM numbers(9)');
    expect(
      await server.run("SELECT dictGet('whole', 'v', number), dictGet('asked', 'v', number) FROM numbers(2)"),
    ).toBe('?\tkey 0\none\tkey 1');
    expect(
      await server.run("SELECT dictGet('spans', 'v', tuple('k'), toDate('2030-01-01')), dictGetHierarchy('tree', 6)"),
    ).toBe('open\t[6,3,1]');
    expect(await server.run("SELECT database, type FROM system.dictionaries WHERE name = 'spans'")).toBe(
      '\tComplexKeyRangeHashed',
    );
  });

  test.each([
    ['failing', 'ended with 3'],
    ['slow', 'did not answer within 0.2 s'],
  ])('%s gives an error, and no rows', async (name, message) => {
    await expect(server.run(`SELECT dictGet('${name}', 'v', 1)`)).rejects.toThrow(message);
  });

  test('a reload takes new ones, keeps those that are the same, and refuses a bad one', async () => {
    await server.run("SELECT dictHas('whole', 1)");
    server.write('b_dictionary.xml', xml(dictionary('added', '<null/>', '<hashed/>')));
    expect(
      await server.run([
        'SYSTEM RELOAD CONFIG',
        "SELECT dictGet('added', 'v', 1), (SELECT status FROM system.dictionaries WHERE name = 'whole')",
      ]),
    ).toBe('?\tLOADED');
    server.write('b_dictionary.xml', xml(dictionary('added', '<null/>', '<nope/>')));
    await expect(server.run('SYSTEM RELOAD CONFIG')).rejects.toThrow('Unknown layout nope');
    server.write('b_dictionary.xml', xml(''));
    await expect(server.run(['SYSTEM RELOAD CONFIG', "SELECT dictGet('added', 'v', 1)"])).rejects.toThrow(
      'no dictionary added',
    );
  });
});

describe('rights', () => {
  const as = (user) => (sql) => server.run(sql, { user });
  const over = (name, source) =>
    `CREATE DICTIONARY ${name} (id UInt64, v String) PRIMARY KEY id SOURCE(${source}) LAYOUT(FLAT()) LIFETIME(0)`;

  test('a dictionary is read with dictGet, and reads with the rights of whoever made it', async () => {
    const ann = as('ann');
    await server.run([
      "CREATE TABLE secret ENGINE = Memory AS SELECT 1 AS id, 'x' AS v",
      over('theirs', 'CLICKHOUSE(TABLE secret)'),
      'CREATE USER ann',
    ]);
    await expect(ann("SELECT dictGet(theirs, 'v', 1)")).rejects.toThrow('dictGet ON default.theirs');
    await expect(ann('SELECT * FROM dictionary(theirs)')).rejects.toThrow('dictGet ON default.theirs');
    await expect(ann(over('mine', 'CLICKHOUSE(TABLE secret)'))).rejects.toThrow('CREATE DICTIONARY');
    expect(await ann('SELECT count() FROM system.dictionaries')).toBe('0');
    await server.run(['GRANT dictGet ON theirs TO ann', 'GRANT CREATE DICTIONARY, dictGet ON default.* TO ann']);
    expect(await ann("SELECT dictGet(theirs, 'v', 1)")).toBe('x');
    await expect(ann([over('mine', 'CLICKHOUSE(TABLE secret)'), "SELECT dictGet(mine, 'v', 1)"])).rejects.toThrow(
      'SELECT ON default.secret',
    );
    await expect(ann(over('web', "HTTP(URL 'http://127.0.0.1:1/' FORMAT TSV)"))).rejects.toThrow('URL ON *.*');
    for (const sql of ['DROP DICTIONARY theirs', 'SYSTEM RELOAD DICTIONARIES'])
      await expect(ann(sql)).rejects.toThrow('ACCESS_DENIED');
  });

  test("one that SQL made stays within the server's files", async () => {
    await expect(
      server.run([over('far', "FILE(PATH '../spans.csv' FORMAT CSV)"), 'SELECT * FROM far']),
    ).rejects.toThrow('DATABASE_ACCESS_DENIED');
  });

  test('each collection has its own privileges', async () => {
    const bob = as('bob');
    const shown =
      "SELECT name, collection['url'] FROM system.named_collections SETTINGS format_display_secrets_in_show_and_select = 1";
    await server.run([
      "CREATE NAMED COLLECTION made AS url = 'http://127.0.0.1:2/hunter'",
      'CREATE USER bob',
      'CREATE DATABASE made',
      'GRANT SOURCES ON *.* TO bob',
      'GRANT ALL ON made.* TO bob',
    ]);
    for (const sql of [
      'SELECT * FROM url(made)',
      'CREATE TABLE made.t (x UInt8) ENGINE = URL(made)',
      'DROP NAMED COLLECTION made',
      'CREATE NAMED COLLECTION own AS a = 1',
    ])
      await expect(bob(sql)).rejects.toThrow('NAMED COLLECTION ON');
    expect(await bob(shown)).toBe('');
    await server.run('GRANT NAMED COLLECTION, SHOW NAMED COLLECTIONS ON made TO bob');
    await expect(bob('SELECT * FROM url(made)')).rejects.toThrow('remote_url_allow_hosts');
    await expect(bob('SELECT * FROM url(fixed)')).rejects.toThrow('NAMED COLLECTION ON fixed');
    expect(await bob(shown)).toBe('made\t[HIDDEN]');
    expect(await server.run(shown)).toBe('fixed\thttp://127.0.0.1:2/\nmade\thttp://127.0.0.1:2/hunter');
    expect(await server.run("SELECT count() FROM system.query_log WHERE query LIKE '%COLLECTION%hun' || 'ter%'")).toBe(
      '0',
    );
  });

  test('a collection of the configuration is fixed, as far as it says', async () => {
    await expect(server.run('DROP NAMED COLLECTION fixed')).rejects.toThrow('NAMED_COLLECTION_IS_IMMUTABLE');
    await expect(server.run("SELECT * FROM url(fixed, url = 'http://127.0.0.1:1/')")).rejects.toThrow(
      'does not let url',
    );
  });

  test.each([
    ['S3', "SELECT * FROM s3('http://127.0.0.1:2/b/k')"],
    ['MYSQL', "SELECT * FROM mysql('127.0.0.1:2', 'd', 't', 'u', '')"],
    ['POSTGRES', "CREATE DATABASE far ENGINE = PostgreSQL('127.0.0.1:2', 'd', 'u', '')"],
    ['REDIS', "CREATE TABLE r (k String) ENGINE = Redis('127.0.0.1:2') PRIMARY KEY k", 'SELECT * FROM r'],
    ['KAFKA', "CREATE TABLE k (k String) ENGINE = Kafka('127.0.0.1:2', 't', 'g', 'CSV')", "INSERT INTO k VALUES ('')"],
  ])('%s takes its privilege, and a host that is allowed', async (privilege, ...statements) => {
    await server.run(['CREATE USER IF NOT EXISTS eve', 'GRANT CREATE, SELECT, INSERT ON *.* TO eve']);
    await expect(as('eve')(statements)).rejects.toThrow(`${privilege} ON *.*`);
    await expect(server.run(statements)).rejects.toThrow('remote_url_allow_hosts');
  });
});

test('collections in the folder can be encrypted', async () => {
  const folder = temporaryFolder();
  const serve = async (key) => {
    const storage = `<type>local_encrypted</type><algorithm>aes_256_ctr</algorithm><key_hex>${key.repeat(64)}</key_hex>`;
    const config = `<path>data</path><display_secrets_in_show_and_select>1</display_secrets_in_show_and_select><named_collections_storage>${storage}</named_collections_storage>`;
    const started = await startServer({ folder, files: { 'config.xml': xml(config) } });
    onTestFinished(started.stop);
    return started;
  };
  const shown =
    'SELECT collection FROM system.named_collections SETTINGS format_display_secrets_in_show_and_select = 1';
  const first = await serve('a');
  await first.run("CREATE NAMED COLLECTION c AS password = 'hunter'");
  await first.stop();
  expect(readFileSync(join(folder, 'data/collections.json'), 'utf8')).not.toMatch(/hunter|password/);
  const wrong = await serve('b');
  await expect(wrong.run(shown)).rejects.toThrow('DATA_ENCRYPTION_ERROR');
  await wrong.stop();
  expect(await (await serve('a')).run(shown)).toBe("{'password':'hunter'}");
});

// What tests/sql/dictionaries.sql cannot show: time, outside sources, and what is asked of them.
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { keepWorkers, openForTest, temporaryFolder } from '../support/folders.js';
import { MODES } from '../support/modes.js';

beforeAll(keepWorkers);

const create = (source, layout, lifetime = 'LIFETIME(0)') =>
  `CREATE DICTIONARY d (id UInt64, v String DEFAULT '-') PRIMARY KEY id SOURCE(${source}) LAYOUT(${layout}) ${lifetime}`;
const eventually = (run, sql, expected) => vi.waitFor(async () => expect(await run(sql)).toBe(expected), 20_000);
const get = (key) => `SELECT dictGet(d, 'v', ${key})`;

/** A source that knows the keys below 100,000. A GET has three of them. It answers once `gate` has resolved. */
async function webSource() {
  const web = { asked: [], prefix: 'v', status: 200, gate: undefined, headers: {} };
  const server = createServer(async (request, response) => {
    const keys = request.method === 'POST' ? (await text(request)).trim().split('\n').map(Number) : [1, 2, 3];
    web.asked.push(keys);
    web.headers = request.headers;
    await web.gate;
    const rows = keys.filter((key) => key < 100_000).map((key) => `${key}\t${web.prefix}${key}\n`);
    if (web.status !== 'cut') response.writeHead(web.status).end(rows.join(''));
    else response.writeHead(200, { 'Content-Length': 1000 }).write(rows[0], () => response.destroy());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/rows`;
  return Object.assign(web, { url, source: `HTTP(URL '${url}' FORMAT 'TSV')` });
}

describe('lifetime', () => {
  test('a reload that fails keeps the old rows, and says why', async () => {
    const [{ run }, web] = [await openForTest(), await webSource()];
    expect(
      await run(`${create(web.source, 'HASHED()', 'LIFETIME(MIN 0 MAX 1)')} SETTINGS(http_max_tries = 1)`, get(2)),
    ).toBe('v2');
    for (const status of [503, 'cut']) {
      Object.assign(web, { status, prefix: 'w' });
      await expect(run('SYSTEM RELOAD DICTIONARY d')).rejects.toThrow(web.url);
      expect(await run('SELECT groupArray(v) FROM d')).toBe("['v1','v2','v3']");
    }
    await eventually(
      run,
      `SELECT error_count > 2, last_exception LIKE '%${web.url}%' FROM system.dictionaries`,
      '1\t1',
    );
    web.status = 200;
    await eventually(run, get(2), 'w2');
  });

  test('a first load that fails is tried again by the next query', async () => {
    const [{ run }, web] = [await openForTest(), await webSource()];
    web.status = 403;
    await expect(run(create(web.source, 'FLAT()'), get(1))).rejects.toThrow('403');
    expect(await run('SELECT status FROM system.dictionaries')).toBe('FAILED');
    web.status = 200;
    expect(await run(get(1))).toBe('v1');
  });

  test('a file is read again when it has changed, and the definition outlasts a restart', async () => {
    const [path, file] = [temporaryFolder(), join(temporaryFolder(), 'rows.csv')];
    writeFileSync(file, '\ufeff1,old\r\n');
    const first = await openForTest({ path });
    expect(await first.run(create(`FILE(PATH '${file}' FORMAT CSV)`, 'FLAT()', 'LIFETIME(1)'), get(1))).toBe('old');
    await first.db.close();
    const { run } = await openForTest({ path });
    expect(await run(get(1))).toBe('old');
    writeFileSync(file, '1,newer\n');
    await eventually(run, get(1), 'newer');
  });

  test('a dictionary cannot be among its own sources', async () => {
    const { run } = await openForTest();
    await run(
      create("CLICKHOUSE(TABLE 'e')", 'FLAT()'),
      create("CLICKHOUSE(QUERY 'SELECT 1, dictGet(d, ''v'', 1)')", 'FLAT()').replace(' d ', ' e '),
    );
    const results = await Promise.allSettled([run('SELECT * FROM d'), run('SELECT * FROM e')]);
    expect(results.map(({ reason }) => reason.codeName)).toEqual(['INFINITE_LOOP', 'INFINITE_LOOP']);
  });
});

describe('caches', () => {
  const cache = (more = '', lifetime = 1000) => [
    `CACHE(SIZE_IN_CELLS 1000 ${more})`,
    `LIFETIME(MIN ${lifetime} MAX ${lifetime})`,
  ];

  test.each(Object.keys(MODES))('misses are fetched a block at a time, and only once: %s', async (mode) => {
    const [{ run }, web] = [await openForTest({ settings: MODES[mode] }), await webSource()];
    const sql = "SELECT uniqExact(dictGet(d, 'v', 99900 + number % 200)) FROM numbers(1000)";
    expect(await run(create(web.source, ...cache()), sql, sql)).toBe('101');
    expect(web.asked.map((keys) => keys.length)).toEqual([200]);
    expect(await run('SELECT type, query_count, hit_rate, found_rate, element_count FROM system.dictionaries')).toBe(
      'Cache\t2000\t0.5\t0.5\t200',
    );
  });

  test('size_in_cells bounds it, and a block may be larger', async () => {
    const [{ run }, web] = [await openForTest(), await webSource()];
    expect(
      await run(
        create(web.source, ...cache()),
        "SELECT countIf(dictGet(d, 'v', number) = 'v' || toString(number)) FROM numbers(5000)",
      ),
    ).toBe('5000');
    expect(await run('SELECT element_count, load_factor FROM system.dictionaries')).toBe('1024\t1');
  });

  test('an ssd_cache goes round its file, and leaves none behind', async () => {
    const [{ run }, web, folder] = [await openForTest(), await webSource(), temporaryFolder()];
    const right = (from, count) =>
      run(`SELECT countIf(dictGet(d, 'v', number) = 'v' || toString(number)) FROM numbers(${from}, ${count})`);
    await run(
      create(web.source, `SSD_CACHE(PATH '${folder}' FILE_SIZE 65536 BLOCK_SIZE 2048)`, 'LIFETIME(MIN 99 MAX 99)'),
    );
    for (let from = 0; from < 5000; from += 500) expect(await right(from, 500)).toBe('500');
    web.asked = [];
    expect([await right(4400, 600), web.asked]).toEqual(['600', []]);
    expect([await right(0, 5000), web.asked.length > 0]).toEqual(['5000', true]);
    expect(await run('SELECT type, element_count BETWEEN 600 AND 4000 FROM system.dictionaries')).toBe('SSDCache\t1');
    expect(readdirSync(folder)).toEqual([]);
  });

  test.each([
    [0, 'w1'],
    [1, 'v1'],
  ])('allow_read_expired_keys = %i gives %s for a key that has expired', async (allows, expected) => {
    const [{ run }, web] = [await openForTest(), await webSource()];
    await run(create(web.source, ...cache(`ALLOW_READ_EXPIRED_KEYS ${allows}`)), get(1));
    web.prefix = 'w';
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 1_500_000 });
    onTestFinished(() => vi.useRealTimers());
    expect(await run(get(1))).toBe(expected);
    await eventually(run, get(1), 'w1');
    expect(web.asked).toEqual([[1], [1]]);
  });

  test('the queue of updates has bounds', async () => {
    const [{ run }, web] = [await openForTest(), await webSource()];
    const limits =
      'MAX_THREADS_FOR_UPDATES 1 MAX_UPDATE_QUEUE_SIZE 1 UPDATE_QUEUE_PUSH_TIMEOUT_MILLISECONDS 5 QUERY_WAIT_TIMEOUT_MILLISECONDS 1500';
    await run(create(web.source, ...cache(limits)), 'SELECT * FROM d');
    let open;
    web.gate = new Promise((resolve) => {
      open = resolve;
    });
    const results = await Promise.allSettled([1, 2, 3].map((key) => run(get(key))));
    expect(results.map(({ reason }) => reason.codeName)).toEqual([
      'TIMEOUT_EXCEEDED',
      'TIMEOUT_EXCEEDED',
      'CACHE_DICTIONARY_UPDATE_FAIL',
    ]);
    expect(web.asked).toEqual([[1]]);
    open();
    await eventually(run, 'SELECT count() FROM d', '2');
  });

  test('a source that fails is an error, and not a default', async () => {
    const [{ run }, web] = [await openForTest(), await webSource()];
    await run(create(web.source, ...cache()));
    for (const status of [500, 'cut']) {
      web.status = status;
      await expect(run("SELECT dictGet(d, 'v', number) FROM numbers(3)")).rejects.toThrow(web.url);
    }
  });
});

test('an HTTP source sends its credentials and headers, and SHOW CREATE hides them', async () => {
  const [{ run }, web] = [await openForTest(), await webSource()];
  await run(`CREATE NAMED COLLECTION web AS url = '${web.url}', format = 'TSV'`);
  await run(
    create(
      "HTTP(NAME web CREDENTIALS(USER 'me' PASSWORD 'hunter') HEADERS(HEADER(NAME 'X-Key' VALUE 'sesame')))",
      'FLAT()',
    ),
    get(1),
  );
  expect(web.headers).toMatchObject({ authorization: `Basic ${btoa('me:hunter')}`, 'x-key': 'sesame' });
  expect(await run('SHOW CREATE d')).not.toMatch(/hunter|sesame/);
});

test('SQL cannot make a dictionary that runs a command', async () => {
  const { run } = await openForTest();
  await expect(run(create("EXECUTABLE(COMMAND 'true' FORMAT TSV)", 'FLAT()'))).rejects.toMatchObject({
    codeName: 'SUPPORT_IS_DISABLED',
  });
});

test('a regexp_tree from YAML', async () => {
  const [{ run }, file] = [await openForTest(), join(temporaryFolder(), 'tree.yaml')];
  const load = (yaml) => {
    writeFileSync(file, yaml);
    return run('SYSTEM RELOAD DICTIONARY d');
  };
  await run(
    `CREATE DICTIONARY d (regexp String, name String, version UInt8) PRIMARY KEY regexp SOURCE(YAMLRegExpTree(PATH '${file}')) LAYOUT(REGEXP_TREE) LIFETIME(0)`,
  );
  await load(
    "- regexp: 'app/(\\w+)'\n  name: 'é \\1'\n  releases:\n    - regexp: 'v(\\d)'\n      version: $1\n- regexp: bot\n  name: 007\n",
  );
  const sql = "SELECT dictGet(d, ('name', 'version'), arrayJoin(['app/x v3', 'app/y', 'bot v4']))";
  expect(await run(sql)).toBe("('é x',3)\n('é y',0)\n('007',0)");
  for (const [yaml, message] of [
    ['', 'has no patterns'],
    ['- {regexp: a, version: many}', 'Column version'],
    ['- name: x', 'without regexp'],
    ['- regexp: [', 'line 1'],
    ["- regexp: '('", 'missing'],
    ['- {regexp: a, name: $2}', 'no group 2'],
  ])
    await expect(load(yaml)).rejects.toThrow(message);
  expect(await run(sql)).toContain('007');
});

describe('a large hashed dictionary, which is read in stages', () => {
  const found = (key) => `dictGetOrDefault(big, 'n', intHash64(${key}), toUInt32(7))`;
  const expected = (key) => `if(${key} < 150000, toUInt32(${key} * 3), 7)`;

  test.each([
    (get) => `SELECT sum(${get('number')} * number) FROM numbers(200000)`,
    (get) =>
      `SELECT sum(${get('number')} * number) FROM numbers(200000) WHERE number % 3 = 1 AND ${get('(number + 1)')} % 2 = 0`,
    (get) =>
      `SELECT sum(${get('a.number')} * ${get('b.k')}) FROM numbers(200000) AS a JOIN (SELECT number * 2 AS k FROM numbers(90000)) AS b ON a.number = b.k`,
    (get) => `SELECT sum(arraySum(x -> ${get('(number + x)')} + ${get('number')}, [1, 2])) FROM numbers(149990, 20)`,
    (get) =>
      `SELECT sum(${get('k')} * c) FROM (SELECT intDiv(number, 2) * 31 AS k, count() AS c FROM numbers(20000) GROUP BY k)`,
  ])('query %#', async (sqlOf) => {
    const { run } = await openForTest({ settings: MODES.compiled });
    const rows = 'SELECT intHash64(number % 150000), number * 3 FROM numbers(160000)';
    await run(
      `CREATE DICTIONARY big (id UInt64, n UInt32) PRIMARY KEY id SOURCE(CLICKHOUSE(QUERY '${rows}')) LAYOUT(HASHED()) LIFETIME(0)`,
    );
    expect(await run(`EXPLAIN CODE ${sqlOf(found)}`)).toContain('cells');
    expect(await run(sqlOf(found))).toBe(await run(sqlOf(expected)));
  });
});

describe('plans', () => {
  const declare = (flag) =>
    create("CLICKHOUSE(QUERY 'SELECT number, toString(number) FROM numbers(9)')", 'HASHED()').replace(
      "DEFAULT '-'",
      flag,
    );
  const grouped = "SELECT dictGet(d, 'v', number % 5) AS v, count() FROM numbers(100) GROUP BY v";

  test.each([
    ['INJECTIVE', true],
    ['', false],
  ])('with the flag "%s", whether the lookup follows the grouping is %s', async (flag, follows) => {
    const plan = await (await openForTest()).run(declare(flag), `EXPLAIN ${grouped}`);
    expect(!plan.slice(plan.search(/aggregat/i)).includes('dict')).toBe(follows);
  });

  test('a hashed lookup is inlined', async () => {
    const { run } = await openForTest();
    expect(await run(declare(''), `EXPLAIN CODE ${grouped}`)).not.toMatch(/\b(call|routine)\d/);
    expect(await run(`EXPLAIN CODE ${grouped} SETTINGS compile_inline_functions = 0`)).toMatch(/\bcall\d/);
  });
});

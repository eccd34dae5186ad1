import { execFile } from 'node:child_process';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { compressBlocks, decompressBlocks } from '../../dist/storage/compression/blocks.js';
import { compress, decompressedChunks } from '../../dist/storage/compression/streams.js';
import { send, startServer } from '../support/server.js';

let server;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.stop());

/** `$URL` is the server's. */
async function shell(command) {
  const env = { ...process.env, URL: server.url, no_proxy: '*' };
  return (
    await promisify(execFile)('bash', ['-c', `curl() { command curl -sS "$@"; }; ${command}`], {
      env,
      cwd: server.folder,
    })
  ).stdout;
}

function raw(bytes) {
  const { port, hostname } = new URL(server.url);
  return text(connect(port, hostname).end(bytes));
}

async function* one(bytes) {
  yield Buffer.from(bytes);
}
async function whole(chunks) {
  const parts = [];
  for await (const chunk of chunks) parts.push(Buffer.from(chunk));
  return Buffer.concat(parts);
}

const ENDLESS = 'SELECT sum(sipHash64(number)) FROM system.numbers';
const running = (id) =>
  server.run('SELECT count() FROM system.processes WHERE query_id = {id:String}', { param_id: id });

describe('curl', () => {
  test.each([
    ['curl $URL/', 'Ok.\n'],
    ['curl $URL/ping', 'Ok.\n'],
    ['curl $URL/replicas_status', 'Ok.\n'],
    ['curl "$URL/?query=SELECT%201"', '1\n'],
    ['echo "SELECT 1" | curl $URL/ --data-binary @-', '1\n'],
    ['echo "SELECT 1" | curl "$URL/?query=" --data-binary @-', '1\n'],
    ['echo 1 | curl "$URL/?query=SELECT" --data-binary @-', '1\n'],
    ['curl -X POST "$URL/?query=SELECT+2"', '2\n'],
    ['curl "$URL/?default_format=CSV" -d "SELECT \'a\'"', '"a"\n'],
    ['curl $URL -H "X-ClickHouse-Format: JSONEachRow" -d "SELECT 1 AS a"', '{"a":1}\n'],
    ['curl "$URL/?default_format=CSV" -d "SELECT 1 AS a FORMAT JSONEachRow"', '{"a":1}\n'],
    ['curl "$URL/?database=system" -d "SELECT number FROM numbers LIMIT 2"', '0\n1\n'],
    ['curl $URL -H "X-ClickHouse-Database: system" -d "SELECT currentDatabase()"', 'system\n'],
    ['curl "$URL/?param_a=2&param_b=%5B1,2%5D" -d "SELECT {a:UInt8} + 1, {b:Array(UInt8)}"', '3\t[1,2]\n'],
    [
      'curl "$URL/?param_a=abc%5C%09123&param_n=%5CN" -d "SELECT splitByChar(\'\\t\', {a:String}), {n:Nullable(UInt8)}"',
      "['abc','123']\t\\N\n",
    ],
    ['curl "$URL/?param_a=%FF%C3%A9&query=SELECT+hex(\\{a:String\\}),hex(\'%FE%C3%A9\')"', 'FFC3A9\tFEC3A9\n'],
    ['curl -F "query=SELECT {a:UInt8} * 2" -F param_a=21 $URL', '42\n'],
    ['curl "$URL/?max_threads=1" -d "SELECT value FROM system.settings WHERE name = \'max_threads\'"', '1\n'],
    ['echo "SELECT 5" | gzip | curl --data-binary @- -H "Content-Encoding: gzip" $URL', '5\n'],
    ['curl -H "Accept-Encoding: gzip" "$URL/?enable_http_compression=1" -d "SELECT 6" | gunzip', '6\n'],
    ['curl -H "Accept-Encoding: gzip" "$URL/?enable_http_compression=0" -d "SELECT 6"', '6\n'],
  ])('%s', async (command, expected) => {
    expect(await shell(command)).toBe(expected);
  });

  test('inserts in every form', async () => {
    const printed = await shell(`
      curl $URL -d 'CREATE TABLE t (a UInt8) ENGINE = Memory'
      echo 'INSERT INTO t VALUES (1),(1 + 1),(3)' | curl $URL --data-binary @-
      echo '(4),(5)' | curl "$URL/?query=INSERT%20INTO%20t%20VALUES" --data-binary @-
      echo '(6),(7)' | curl "$URL/?query=INSERT%20INTO%20t%20FORMAT%20Values" --data-binary @-
      printf '8\\n9\\n' | curl "$URL/?query=INSERT%20INTO%20t%20FORMAT%20TabSeparated" --data-binary @-
      printf '\\x0a\\x20' | curl "$URL/?query=INSERT%20INTO%20t%20FORMAT%20RowBinary" --data-binary @-
      printf 'INSERT INTO t FORMAT RowBinary\\n\\xff' | curl $URL -H 'Transfer-Encoding: chunked' --data-binary @-
      curl -X POST "$URL/?query=INSERT%20INTO%20t%20FORMAT%20CSV"
      curl "$URL/?query=SELECT%20arraySort(groupArray(a))%20FROM%20t"
      curl $URL -d 'DROP TABLE t'`);
    expect(printed).toBe('[1,2,3,4,5,6,7,8,9,10,32,255]\n');
  });

  test('external data is there for one request', async () => {
    server.write('shells.tsv', 'ann\t/bin/sh\nbo\t/bin/sh\ncy\t/bin/zsh\n');
    server.write('ids.csv', '1,"ann"\n2,"cy"\n');
    const query = encodeURIComponent(
      'SELECT shell, count() FROM shells WHERE login IN (SELECT _2 FROM ids) GROUP BY 1 ORDER BY 1',
    );
    const described =
      'shells_structure=login+String,+shell+String&ids_types=UInt8,String&ids_format=CSV&session_id=external';
    expect(await shell(`curl -F 'shells=@shells.tsv;' -F ids=@ids.csv "$URL/?query=${query}&${described}"`)).toBe(
      '/bin/sh\t1\n/bin/zsh\t1\n',
    );
    expect((await server.post('SELECT * FROM shells', { session_id: 'external' })).code).toBe(60);
    expect(await shell('curl -F ids=@ids.csv "$URL/?query=SELECT+1"')).toContain('needs its structure or its types');
    expect(await shell('curl -H "Content-Type: multipart/form-data; boundary=x" -d "--x" $URL')).toContain(
      'The form cannot be read',
    );
  });
});

test('HTTP/1.0 is answered after the client has closed its side', async () => {
  expect(await raw('GET /?query=SELECT%20count()%20FROM%20numbers(1e7) HTTP/1.0\r\n\r\n')).toMatch(
    /^HTTP\/1.1 200 OK.*\r\n\r\n10000000\n$/s,
  );
});

test('the headers describe the result', async () => {
  const { headers } = await server.post('SELECT number FROM numbers(7) FORMAT json', {
    query_id: 'mine\r\né',
    session_timezone: 'Asia/Tokyo',
  });
  expect(headers).toMatchObject({
    'content-type': 'application/json; charset=UTF-8',
    'x-clickhouse-format': 'JSON',
    'x-clickhouse-timezone': 'Asia/Tokyo',
    'x-clickhouse-query-id': Buffer.from('mine  é').toString('latin1'),
  });
  expect(JSON.parse(headers['x-clickhouse-summary'])).toMatchObject({ read_rows: '7', result_rows: '7' });
});

test('a large VALUES is streamed, and an insert that is cut short or bad adds nothing', async () => {
  await server.run('CREATE TABLE big (a UInt32, s String) ENGINE = Memory');
  const rows = Array.from({ length: 150_000 }, (_, i) => `(${i},'é${i}')`).join(',');
  const { headers } = await server.post(`INSERT INTO big VALUES ${rows};`);
  expect(JSON.parse(headers['x-clickhouse-summary']).written_rows).toBe('150000');
  expect((await server.post(`INSERT INTO big FORMAT CSV\n${'1,a\n'.repeat(500_000)}x,b\n`)).status).toBe(400);
  await raw(
    `POST /?query_id=cut&query=INSERT+INTO+big+FORMAT+CSV HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n1,a\n`,
  ).catch(() => {});
  await expect
    .poll(() => server.run("SELECT exception_code FROM system.query_log WHERE query_id = 'cut' AND type > 1"))
    .toBe('210');
  expect(await server.run('SELECT count(), max(s) FROM big')).toBe('150000\té99999');
});

describe('compression', () => {
  const sql = 'SELECT number FROM numbers(300000)';
  const expected = Array.from({ length: 300_000 }, (_, i) => `${i}\n`).join('');
  test.each(['gzip', 'deflate', 'br', 'zstd', 'lz4', 'snappy', 'xz', 'bz2'])('%s, both ways', async (name) => {
    const method = name === 'br' ? 'brotli' : name;
    const slow = name === 'xz' || name === 'bz2';
    const body = await whole(compress(one(slow ? `${sql} LIMIT 9` : sql), method));
    const { headers, bytes } = await server.post(
      body,
      {},
      { 'Content-Encoding': name, 'Accept-Encoding': `${name}, gzip;q=0` },
    );
    expect(headers['content-encoding']).toBe(name);
    expect(String(await whole(decompressedChunks('', one(bytes), method)))).toBe(
      slow ? expected.slice(0, 18) : expected,
    );
  });
  test("ClickHouse's own, both ways and with its checksum", async () => {
    const body = await whole(compressBlocks(one(sql)));
    const { bytes } = await server.post(body, { compress: 1, decompress: 1 });
    expect(String(await whole(decompressBlocks(one(bytes))))).toBe(expected);
    body[0] ^= 1;
    expect((await server.post(body, { decompress: 1 })).code).toBe(40);
    expect(
      (await server.post(body, { decompress: 1, http_native_compression_disable_checksumming_on_decompress: 1 })).code,
    ).toBe(0);
  });
});

describe('an error', () => {
  test.each([
    ['SELEC 1', {}, 400, 62],
    ['SELECT 1; SELECT 2', {}, 400, 62],
    ['', {}, 400, 62],
    ['SELECT * FROM absent', {}, 404, 60],
    ['SELECT 1', { database: 'absent' }, 404, 81],
    ['SELECT 1', { absent: 1 }, 404, 115],
    ['SELECT 1', { default_format: 'Absent' }, 404, 73],
    ['SELECT 1', { profile: 'absent' }, 500, 180],
    ['SELECT {a:UInt8}', {}, 500, 456],
    ['BACKUP TABLE t', {}, 501, 48],
    [ENDLESS, { max_execution_time: 0.05 }, 408, 159],
    ['SELECT throwIf(number = 100000) FROM numbers(200000)', {}, 500, 395],
  ])('of %j with %j has status %i and code %i', async (sql, fields, status, code) => {
    const answer = await server.post(sql, fields);
    expect(answer).toMatchObject({ status, code });
    expect(answer.text).toMatch(
      new RegExp(`^Code: ${code}\\. DB::Exception: .* \\([A-Z_]+\\) \\(version [\\d.]+\\)\\n$`, 's'),
    );
  });

  const late = 'SELECT number, throwIf(number = 400000) AS no FROM numbers(500000)';
  test('in mid-stream ends the body with its tag, and breaks the connection', async () => {
    const response = await raw(`GET /?query=${encodeURIComponent(late)} HTTP/1.0\r\n\r\n`);
    const [, tag] = /X-ClickHouse-Exception-Tag: (\w{16})\r\n/.exec(response);
    const [, message, length] = new RegExp(
      `\\r\\n__exception__\\r\\n${tag}\\r\\n(.*\\n)(\\d+) ${tag}\\r\\n__exception__\\r\\n$`,
    ).exec(response);
    expect(response).toMatch(/^HTTP\/1.1 200/);
    expect(message).toMatch(/^Code: 395\./);
    expect(message).toHaveLength(Number(length));
    await expect(server.post(late)).rejects.toThrow('aborted');
  });
  test.each([{ wait_end_of_query: 1, buffer_size: 100 }, { buffer_size: 1e7 }])(
    'gets its status with %j',
    async (fields) => {
      expect(await server.post(late, fields)).toMatchObject({ status: 500, code: 395 });
      expect((await server.post('SELECT number FROM numbers(500000)', fields)).text).toHaveLength(3_388_890);
    },
  );
  test.each([
    [late, 200, 395],
    ['SELECT throwIf(number = 0) FROM numbers(1)', 500, 395],
    ['SELECT absent', 404, 47],
  ])('of %s stays inside JSON and XML', async (sql, status, code) => {
    const fields = { http_write_exception_in_output_format: 1 };
    const answer = await server.post(`${sql} FORMAT JSONCompact`, fields);
    expect(answer.status).toBe(status);
    expect(JSON.parse(answer.text).exception).toContain(`Code: ${code}.`);
    expect((await server.post(sql, { ...fields, default_format: 'XML' })).text).toMatch(
      /<exception>Code: .*<\/exception>\s*<\/result>\n$/s,
    );
  });
});

test('GET is read-only', async () => {
  const get = (query, more) => send(`${server.url}/?${new URLSearchParams({ query, ...more })}`);
  for (const more of [{}, { readonly: 0 }])
    expect((await get('CREATE TABLE g (a UInt8) ENGINE = Memory', more)).code).toBe(164);
  expect((await get('SELECT 1 SETTINGS readonly = 0')).code).toBe(164);
  expect((await get('SELECT 1 SETTINGS max_threads = 1', { max_rows_to_read: 5 })).text).toBe('1\n');
  expect((await send(`${server.url}/absent`)).status).toBe(404);
});

describe('a session', () => {
  test('keeps settings, tables and the database, but not what the URL says', async () => {
    const session = { session_id: 'kept' };
    await server.run(
      ['SET max_threads = 1, param_p = 4', 'CREATE TEMPORARY TABLE mine (a UInt8)', 'INSERT INTO mine VALUES (3)'],
      session,
    );
    await server.run('SELECT 1', { ...session, database: 'system', max_rows_to_read: 1 });
    const state =
      'SELECT sum(a) + {p:UInt8}, currentDatabase(), (SELECT groupArray(name) FROM system.settings WHERE changed) FROM mine';
    expect(await server.run(state, { ...session, session_check: 1 })).toBe("7\tdefault\t['max_threads']");
    expect(await server.run(['USE system', 'SELECT currentDatabase()'], session)).toBe('system');
    expect((await server.post('SELECT * FROM mine', { session_id: 'other' })).code).toBe(60);
    await server.run('SELECT 1', { ...session, close_session: 1 });
    expect((await server.post('SELECT 1', { ...session, session_check: 1 })).code).toBe(372);
  });
  test('times out', async () => {
    await server.run('SELECT 1', { session_id: 'brief', session_timeout: 0 });
    await expect
      .poll(
        async () => (await server.post('SELECT 1', { session_id: 'brief', session_timeout: 0, session_check: 1 })).code,
      )
      .toBe(372);
    expect((await server.post('SELECT 1', { session_id: 'brief', session_timeout: 3601 })).code).toBe(374);
  });
});

test('a running query locks its session and its ID, lets others by, and can be replaced and killed', async () => {
  const first = server.post(ENDLESS, { query_id: 'long', session_id: 'busy' });
  await expect.poll(() => running('long')).toBe('1');
  expect((await server.post('SELECT 1', { session_id: 'busy' })).code).toBe(373);
  expect((await server.post('SELECT 1', { query_id: 'long' })).code).toBe(216);
  expect(await server.run('SELECT sum(number) FROM numbers(2000000)')).toBe('1999999000000');
  const second = server.post(ENDLESS, { query_id: 'long', replace_running_query: 1 });
  expect((await first).code).toBe(394);
  expect(await server.run("KILL QUERY WHERE query_id = 'long' TEST")).toBe(`unknown_status\tlong\tdefault\t${ENDLESS}`);
  expect(await server.run("KILL QUERY WHERE query LIKE '%sipHash64%' SYNC")).toMatch(/^finished\tlong/);
  expect(await running('long')).toBe('0');
  expect((await second).code).toBe(394);
});

test('progress comes in headers while the query runs, and so does its error', async () => {
  const fields = { send_progress_in_http_headers: 1, http_headers_progress_interval_ms: 20 };
  const { status, code, headers, text: body } = await server.post(ENDLESS, { ...fields, max_execution_time: 0.5 });
  const rows = JSON.parse(`[${headers['x-clickhouse-progress']}]`).map((progress) => Number(progress.read_rows));
  expect(rows.length).toBeGreaterThan(1);
  expect(rows).toEqual(rows.toSorted((a, b) => a - b));
  expect([status, code, body.slice(0, 9)]).toEqual([200, 159, 'Code: 159']);
  const sorted = await send(`${server.url}/?send_progress_in_http_headers=1&http_headers_progress_interval_ms=1`, {
    method: 'POST',
    body: 'SELECT number FROM numbers(2000000) ORDER BY toString(number) LIMIT 300000',
    maxHeaderSize: 1e8,
  });
  expect(sorted.headers['x-clickhouse-progress']).toBeDefined();
  expect(sorted.text.split('\n')).toHaveLength(300_001);
});

test('a client that does not read holds its query back, and one that leaves stops it', async () => {
  const { port, hostname } = new URL(server.url);
  const socket = connect(port, hostname).pause();
  socket.write('GET /?query_id=slow&query=SELECT+*+FROM+system.numbers HTTP/1.1\r\nHost: localhost\r\n\r\n');
  const read = () => server.run("SELECT read_rows FROM system.processes WHERE query_id = 'slow'");
  let last;
  const hasStalled = async () => {
    const [before, now] = [last, await read()];
    last = now;
    return Number(now) > 0 && now === before;
  };
  await expect.poll(hasStalled, { interval: 300, timeout: 30_000 }).toBe(true);
  expect(Number(last)).toBeLessThan(1e7);
  socket.destroy();
  await expect.poll(() => running('slow')).toBe('0');
});

test('the system tables tell what has run, and clients share compiled code', async () => {
  const event = async (name) =>
    Number(
      await server.run(
        `SELECT value FROM system.events WHERE event = '${name}' SETTINGS execution_mode = 'interpreted'`,
      ),
    );
  const sql = 'SELECT max(number * {k:UInt8}) - min(number) FROM numbers(5000)';
  const before = await event('CompiledQueries');
  for (const k of [3, 5, 7])
    expect(await server.run(sql, { param_k: k, log_comment: 'shared' })).toBe(String(4999 * k));
  expect(await event('CompiledQueries')).toBe(before + 1);
  await server.post('SELECT intDiv(1, 0)');
  await server.run('SYSTEM FLUSH LOGS');
  const logged =
    "SELECT type, count(), sum(read_rows), any(engine) FROM system.query_log WHERE log_comment = 'shared' GROUP BY type ORDER BY type";
  expect(await server.run(logged)).toBe('QueryStart\t3\t0\t\nQueryFinish\t3\t15000\tcompiled');
  expect(await server.run("SELECT code, value FROM system.errors WHERE name = 'ILLEGAL_DIVISION'")).toBe('153\t1');
  expect(await server.run("SELECT value FROM system.metrics WHERE metric = 'Query'")).toBe('1');
  expect(await server.run("SELECT value > 1e7 FROM system.asynchronous_metrics WHERE metric = 'MemoryResident'")).toBe(
    '1',
  );
  expect(await server.run('SHOW PROCESSLIST')).toContain('SHOW PROCESSLIST');
});

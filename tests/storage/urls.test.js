import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gunzipSync, gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { keepWorkers, openForTest, temporaryFolder } from '../support/folders.js';

beforeAll(keepWorkers);

const execute = promisify(execFile);

/** A server for one test, which keeps the requests that it gets. */
async function serve(handle) {
  const requests = [];
  const server = createServer((request, response) => handle(request, response, requests.push(request)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  return { origin: `http://127.0.0.1:${server.address().port}`, requests, close };
}

/** In SQL, `^` stands for the server's origin. */
async function setUp(handle) {
  const server = await serve(handle);
  const settings = { http_retry_initial_backoff_ms: 1, http_max_tries: 3, http_connection_timeout: 10 };
  const { db, run: runAsWritten } = await openForTest({ settings });
  const run = (...statements) => runAsWritten(...statements.map((sql) => sql.replaceAll('^', server.origin)));
  return { ...server, db, run, refusal: (sql) => run(sql).catch((error) => error.codeName) };
}

/** Answers with the body or the range that was asked for, and breaks off after `cut` bytes. */
function send(request, response, body, { ranges = false, etag, cut = Infinity } = {}) {
  const [, from, to] = (ranges && /^bytes=(\d+)-(\d+)$/.exec(request.headers.range)) || [];
  const part = from ? body.subarray(Number(from), Number(to) + 1) : body;
  response.writeHead(from ? 206 : 200, {
    'Content-Length': part.length,
    ...(etag && { ETag: `"${etag}"` }),
    ...(ranges && { 'Accept-Ranges': 'bytes' }),
    ...(from && { 'Content-Range': `bytes ${from}-${to}/${body.length}` }),
  });
  if (cut >= part.length) response.end(part);
  else response.write(part.subarray(0, cut), () => response.socket?.end());
}

const NUMBERS = Buffer.from(Array.from({ length: 50000 }, (_, i) => `${i}\n`).join(''));
const SUM = "SELECT count(), sum(n) FROM url('^/n', CSV, 'n Int32')";
const ALL_ROWS = '50000\t1249975000';

describe('reading', () => {
  test('format and compression come from the suffix and Content-Encoding, in one request', async () => {
    const { run, requests } = await setUp((request, response) => {
      if (request.url !== '/a.csv.gz?v=1') response.setHeader('Content-Encoding', 'gzip');
      response.end(gzipSync('n,s\n1,x\n'));
    });
    expect(await run("SELECT n, s, _path, _file FROM url('^/a.csv.gz?v=1')")).toBe('1\tx\t/a.csv.gz\ta.csv.gz');
    expect(requests).toHaveLength(1);
    expect(await run("SELECT s FROM url('^/b.csv')")).toBe('x');
    expect(await run("SELECT s FROM url('^/c.csv.gz')")).toBe('x');
  });

  test('lists, ranges and mirrors', async () => {
    const { run, refusal } = await setUp(({ url }, response) => {
      response.statusCode = url === '/down' ? 503 : url === '/09' ? 404 : 200;
      response.end(`${url}\n`);
    });
    const rows = (pattern) => run(`SELECT groupArray(s) FROM url('${pattern}', TSV, 's String')`);
    expect(await rows('^/{a,b}{1..2}')).toBe("['/a1','/a2','/b1','/b2']");
    expect(await rows('^/{08..10}')).toBe("['/08','/10']");
    expect(await rows('^/{down|up|other}')).toBe("['/up']");
    expect(await rows('^/down|^/up')).toBe("['/up']");
    expect(await refusal("SELECT * FROM url('^/09')")).toBe('RECEIVED_ERROR_FROM_REMOTE_IO_SERVER');
    expect(await refusal("SELECT * FROM url('^/{1..99}{1..99}')")).toBe('BAD_ARGUMENTS');
  });

  test.each([true, false])('Parquet, with ranges: %s', async (ranges) => {
    let body;
    const { db, run, requests } = await setUp((request, response) => send(request, response, body, { ranges }));
    body = (await db.query('SELECT number AS n, toString(n) AS s FROM numbers(50000) FORMAT Parquet')).bytes();
    expect(await run("SELECT count(), sum(n) FROM url('^/a.parquet')")).toBe(ALL_ROWS);
    expect(requests.filter(({ headers }) => !headers.range)).toHaveLength(1);
    expect(requests.length > 1).toBe(ranges);
  });

  test.each([{ ranges: true, etag: 'v' }, {}])('a read goes on where it broke off: %o', async (options) => {
    const { run, requests } = await setUp((request, response, count) => {
      if (count === 1) return response.writeHead(503).end();
      send(request, response, NUMBERS, { ...options, cut: count < 4 ? count * 30001 : Infinity });
    });
    expect(await run(SUM)).toBe(ALL_ROWS);
    expect(requests.map(({ headers }) => 'range' in headers)).toEqual([
      false,
      false,
      ...Array(2).fill('etag' in options),
    ]);
  });

  test.each([true, false])('a resource that changed meanwhile is an error, with ranges: %s', async (ranges) => {
    const { refusal } = await setUp((request, response, count) => {
      const body = Buffer.concat([Buffer.from(`${count}\n`), NUMBERS]);
      send(request, response, body, { ranges, etag: ranges && `v${count}`, cut: count === 1 ? 5000 : Infinity });
    });
    expect(await refusal(SUM)).toBe('CANNOT_READ_ALL_DATA');
  });

  test('a body that is always cut short is an error', async () => {
    const { refusal } = await setUp((_, response) => response.write('1\n2\n', () => response.socket.end()));
    expect(await refusal(SUM)).toBe('NETWORK_ERROR');
  });

  test('time-outs, cancellation and LIMIT end the request', async () => {
    const { db, run, refusal, origin, requests } = await setUp(({ url }, response) => {
      if (url === '/n') response.write('1\n');
      if (url === '/endless') response.on('drain', () => response.write(NUMBERS)).write(NUMBERS);
    });
    expect(await refusal(`${SUM} SETTINGS http_receive_timeout = 0.03`)).toBe('SOCKET_TIMEOUT');
    const controller = new AbortController();
    const query = db.query(`SELECT * FROM url('${origin}/silent')`, { signal: controller.signal });
    await vi.waitFor(() => expect(requests.at(-1).url).toBe('/silent'));
    controller.abort();
    await expect(query).rejects.toMatchObject({ codeName: 'QUERY_WAS_CANCELLED' });
    expect(await run("SELECT * FROM url('^/endless', CSV) LIMIT 1")).toBe('0');
    expect(await run("DESCRIBE url('^/endless', CSV)")).toMatch(/^c1/);
    await vi.waitFor(() => expect(requests.every(({ socket }) => socket.destroyed)).toBe(true));
  });
});

describe('headers and credentials', () => {
  test('follow a redirect only within the origin', async () => {
    const other = await serve((_, response) => response.end('1\n'));
    const { run, refusal, origin, requests } = await setUp(({ url }, response) =>
      response.writeHead(302, { Location: url === '/a' ? '/b' : `${other.origin}/c` }).end(),
    );
    const select = `SELECT * FROM url('${origin.replace('//', '//me:pw@')}/a', CSV, headers('X-Key' = 'k'))`;
    expect(await run(`${select} SETTINGS max_http_get_redirects = 2`)).toBe('1');
    const secrets = ({ headers }) => [headers.authorization, headers['x-key']];
    expect(requests.map(secrets)).toEqual(Array(2).fill([`Basic ${btoa('me:pw')}`, 'k']));
    expect(other.requests.map(secrets)).toEqual([[undefined, undefined]]);
    expect(await refusal(`${select} SETTINGS max_http_get_redirects = 1`)).toBe('TOO_MANY_REDIRECTS');
  });

  test('are hidden where a table is shown, and still sent', async () => {
    const { run, origin, requests } = await setUp((_, response) => response.end('1\n'));
    await run(
      `CREATE TABLE t (a Int8) ENGINE = URL('${origin.replace('//', '//me:se@cret@')}/a', CSV, headers('k' = 'secret'))`,
    );
    const shown = `URL('${origin.replace('//', '//me:[HIDDEN]@')}/a', CSV, headers('k' = '[HIDDEN]'))`;
    expect(await run('SHOW CREATE TABLE t FORMAT TSVRaw')).toContain(shown);
    expect(await run("SELECT * FROM system.tables WHERE name = 't'")).not.toContain('cret');
    expect(await run('SELECT * FROM t')).toBe('1');
    expect(requests[0].headers).toMatchObject({ k: 'secret', authorization: `Basic ${btoa('me:se@cret')}` });
  });

  test('stay out of errors, and cannot split a header', async () => {
    const { run, refusal, origin, requests } = await setUp((_, response) => response.writeHead(403).end('secret'));
    for (const header of ["'a' = 'b\\r\\nc: d'", "'a: b\\nc' = 'd'", "'Content-Length' = '1'", "'a'"])
      expect(await refusal(`SELECT * FROM url('^/a', CSV, headers(${header}))`)).toBe('BAD_ARGUMENTS');
    expect(requests).toHaveLength(0);
    const address = `${origin.replace('//', '//me:secret@')}/a?key=secret`;
    const { message } = await run(`SELECT * FROM url('${address}', headers('a' = 'secret'))`).catch((error) => error);
    expect(message).toContain('/a answered 403');
    expect(message).not.toContain('secret');
    expect(requests).toHaveLength(1);
  });
});

describe('writing', () => {
  /** Keeps each whole body that is posted, and gives it back. */
  async function setUpStore() {
    const bodies = new Map();
    const handle = (request, response) => {
      if (request.method === 'GET') return response.end(bodies.get(request.url));
      buffer(request).then(
        (body) => bodies.set(request.url, body) && response.end(),
        () => {},
      );
    };
    return { ...(await setUp(handle)), bodies };
  }

  test('the URL engine posts in chunks', async () => {
    const { run, bodies, requests } = await setUpStore();
    await run("CREATE TABLE t (n Int32) ENGINE = URL('^/t.csv.gz', headers('X-Key' = concat('a', 'b')))");
    await run('INSERT INTO t SELECT number FROM numbers(50000)');
    expect(gunzipSync(bodies.get('/t.csv.gz')).equals(NUMBERS)).toBe(true);
    const expected = { 'transfer-encoding': 'chunked', 'content-encoding': 'gzip', 'x-key': 'ab' };
    expect(requests[0].headers).toMatchObject(expected);
    expect(await run("CREATE TABLE u ENGINE = URL('^/t.csv.gz')", 'SELECT count(), sum(c1) FROM u')).toBe(ALL_ROWS);
  });

  test('PARTITION BY', async () => {
    const { run, refusal, bodies } = await setUpStore();
    const insert = "INSERT INTO FUNCTION url('^/p/{_partition_id}', TSV, 's String') PARTITION BY s VALUES";
    await run(`${insert} ('a'), ('b/?c'), ('a')`);
    expect([...bodies].map(String).sort()).toEqual(['/p/a,a\na\n', '/p/b%2F%3Fc,b/?c\n']);
    expect(await refusal(`${insert} ('..')`)).toBe('BAD_ARGUMENTS');
  });

  test('a failed insert never ends its body', async () => {
    const { refusal, bodies, requests } = await setUpStore();
    const sql = "INSERT INTO FUNCTION url('^/a.csv') SELECT throwIf(number = 900000) FROM numbers(1000000)";
    expect(await refusal(`${sql} SETTINGS max_threads = 1`)).toBe('FUNCTION_THROW_IF_VALUE_IS_NON_ZERO');
    await vi.waitFor(() => expect(requests.map(({ destroyed }) => destroyed)).toEqual([true]));
    expect(bodies.size).toBe(0);
  });

  test('a POST is not repeated, and waits for a server that does not read', async () => {
    const { refusal, requests, close } = await setUp((request, response) => {
      if (request.url === '/busy.csv') request.resume().on('end', () => response.writeHead(503).end());
    });
    expect(await refusal("INSERT INTO FUNCTION url('^/busy.csv') SELECT 1")).toBe(
      'RECEIVED_ERROR_FROM_REMOTE_IO_SERVER',
    );
    const endless = 'SELECT number FROM system.numbers SETTINGS http_send_timeout = 0.2';
    expect(await refusal(`INSERT INTO FUNCTION url('^/stuck.csv') ${endless}`)).toBe('SOCKET_TIMEOUT');
    expect(requests).toHaveLength(2);
    close();
    expect(await refusal("INSERT INTO FUNCTION url('^/a.csv') SELECT 1")).toBe('NETWORK_ERROR');
  });
});

test('HTTPS is read from a server whose certificate is trusted, and from no other', async () => {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(temporaryFolder(), name));
  const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  await execute('openssl', ['req', '-x509', '-newkey', 'ed25519', '-nodes', '-keyout', key, '-out', cert, ...subject]);
  const server = createSecureServer({ key: readFileSync(key), cert: readFileSync(cert) }, (_, out) => out.end('7\n'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const sql = `SELECT * FROM url('https://127.0.0.1:${server.address().port}/a', CSV) SETTINGS http_max_tries = 1`;
  const cli = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
  const trusting = { env: { ...process.env, NODE_EXTRA_CA_CERTS: cert } };
  expect((await execute(process.execPath, [cli, '-q', sql], trusting)).stdout).toBe('7\n');
  await expect((await openForTest()).run(sql)).rejects.toThrow(/certificate|CERT/);
});

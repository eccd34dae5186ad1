import { availableParallelism } from 'node:os';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { MillraceError, open } from '../../dist/index.js';

const ENDLESS = 'SELECT count() FROM system.numbers WHERE number % 7 = 1';

let db;
beforeEach(async () => {
  db = await open();
});
afterEach(() => db.close());

const failure = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  );

describe('a result', () => {
  test('has columns, rows, text, bytes and an Arrow table', async () => {
    const result = await db.query("SELECT number AS n, 'é' AS s FROM numbers(2)", { format: 'CSV' });
    expect(result.columns).toEqual([
      { name: 'n', type: 'UInt64' },
      { name: 's', type: 'String' },
    ]);
    expect(result.rows()).toEqual([
      { n: 0n, s: 'é' },
      { n: 1n, s: 'é' },
    ]);
    expect(result.text()).toBe('0,"é"\n1,"é"\n');
    expect([...result.bytes()]).toEqual([...Buffer.from(result.text())]);
    expect((await result.arrow()).toArray().map((row) => row.toJSON())).toEqual(result.rows());
  });
  test("is in the statement's own FORMAT before the option's", async () => {
    expect((await db.query('SELECT 1 AS a FORMAT JSONEachRow', { format: 'CSV' })).text()).toBe('{"a":1}\n');
  });
  test('is empty for a statement without rows', async () => {
    const result = await db.query('SET max_threads = 1', { format: 'JSON' });
    expect([result.columns, result.rows(), result.text()]).toEqual([[], [], '']);
  });
  test('gives each type as JavaScript has it', async () => {
    const sql = `SELECT true AS b, toFloat32(0.5) AS f, toDecimal64('-1.50', 2) AS m, toDate('2024-02-29') AS d,
      toDateTime64(-0.0015, 4) AS t, [1, NULL] AS a, (1, 'x') AS p, CAST((1, 2), 'Tuple(x Int8, y Int8)') AS q, map('k', 1) AS mp`;
    expect((await db.query(sql)).rows()).toEqual([
      {
        b: true,
        f: 0.5,
        m: '-1.5',
        d: new Date('2024-02-29'),
        t: new Date(-2),
        a: [1, null],
        p: [1, 'x'],
        q: { x: 1, y: 2 },
        mp: new Map([['k', 1]]),
      },
    ]);
  });
  test('gives wide integers as asked, and never loses a digit', async () => {
    const rows = async (value, int64) => (await db.query(`SELECT toInt64(${value}) AS v`, { int64 })).rows();
    expect(await rows(5, 'number')).toEqual([{ v: 5 }]);
    expect(await rows('9007199254740993', 'string')).toEqual([{ v: '9007199254740993' }]);
    expect(await failure(rows('9007199254740993', 'number'))).toMatchObject({
      codeName: 'VALUE_IS_OUT_OF_RANGE_OF_DATA_TYPE',
    });
  });
  test('keeps a column called __proto__ as data', async () => {
    const [row] = (await db.query('SELECT [1] AS __proto__')).rows();
    expect(Object.entries(row)).toEqual([['__proto__', [1]]]);
    expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
  });
  test('outlives the queries after it', async () => {
    const first = await db.query('SELECT toString(number) AS s FROM numbers(300000)');
    await db.query("SELECT concat('x', toString(number)) FROM numbers(300000)");
    expect(first.rows().every(({ s }, i) => s === String(i))).toBe(true);
  });
});

describe('execution_mode', () => {
  const engine = async (rows, execution_mode) =>
    (await db.query(`SELECT sum(number) FROM numbers(${rows})`, { settings: { execution_mode } })).stats;
  test('chooses the engine', async () => {
    expect(await engine(3, 'compiled')).toMatchObject({ engine: 'compiled', rowsRead: 3 });
    expect(await engine(100_000, 'interpreted')).toMatchObject({
      engine: 'interpreted',
      rowsRead: 100_000,
      compileMs: 0,
    });
    expect([(await engine(3, 'auto')).engine, (await engine(100_000, 'auto')).engine]).toEqual([
      'interpreted',
      'compiled',
    ]);
  });
  test('refuses an unknown value', async () => {
    expect((await failure(engine(1, 'fast'))).message).toContain("'compiled'");
  });
});

describe('settings', () => {
  test('from SET last, and those of one statement do not', async () => {
    await db.query("SET session_timezone = 'Asia/Tokyo'");
    expect((await db.query('SELECT timezone()', { settings: { session_timezone: 'UTC' } })).text()).toBe('UTC\n');
    expect((await db.query('SELECT timezone()')).text()).toBe('Asia/Tokyo\n');
  });
  test('that Millrace lacks are ignored if they only tune, and otherwise must keep their default', async () => {
    expect((await db.query('SELECT 1 SETTINGS max_block_size = 7, implicit_transaction = false')).text()).toBe('1\n');
    expect(await failure(db.query('SET implicit_transaction = 1'))).toMatchObject({
      codeName: 'NOT_IMPLEMENTED',
    });
  });
});

describe('parameters', () => {
  test('take JavaScript values', async () => {
    const params = { i: 2n ** 63n, s: "'); process.exit() //\\n", a: [1, null], t: new Date(1500), m: 0.1 };
    const sql =
      'SELECT {i:UInt64} AS i, {s:String} AS s, {a:Array(Nullable(Int8))} AS a, {t:DateTime64(3)} AS t, {m:Decimal(5, 2)} AS m';
    expect((await db.query(sql, { params })).rows()).toEqual([{ ...params, m: '0.1' }]);
  });
  test.each([300, 1.5, 'many', null, {}])('refuse %j for UInt8', async (n) => {
    expect(await failure(db.query('SELECT {n:UInt8}', { params: { n } }))).toMatchObject({
      codeName: 'BAD_QUERY_PARAMETER',
      code: 457,
    });
  });
});

describe('an error', () => {
  test.each([
    ['SELECT 1,\n  numbr FROM numbers(1)', 47, "Unknown identifier numbr (line 2, column 3). Did you mean 'number'?"],
    ['SELECT lenght(1)', 46, "(line 1, column 8). Did you mean 'length'?"],
    ['SELECT * FROM system.numbrs', 60, "(line 1, column 15). Did you mean 'numbers'?"],
    ['SELECT * FROM number(1)', 46, "Did you mean 'numbers'?"],
    ['SELECT 1 SETTINGS max_thread = 1', 115, "(line 1, column 19). Did you mean 'max_threads'?"],
    ['SELEC 1', 62, "(line 1, column 1). Did you mean 'SELECT'?"],
    ["SELECT 1,\n 2 + 'a'", 43, 'line 2'],
  ])('in %j names the place and the nearest name', async (sql, code, text) => {
    const error = await failure(db.query(sql));
    expect(error).toBeInstanceOf(MillraceError);
    expect(error).toMatchObject({ code, message: expect.stringContaining(text) });
  });
  test('in a worker is a MillraceError, and the next query works', async () => {
    const error = await failure(db.query('SELECT sum(intDiv(1, number - 400000)) FROM numbers(500000)'));
    expect(error).toBeInstanceOf(MillraceError);
    expect(error.codeName).toBe('ILLEGAL_DIVISION');
    expect((await db.query('SELECT count() FROM numbers(500000)')).text()).toBe('500000\n');
  });
  test.each([
    [undefined],
    ['SELECT 1', null],
    ['SELECT 1', { param: {} }],
    ['SELECT 1', { int64: 'big' }],
    ['SELECT 1', { settings: { max_threads: [] } }],
  ])('is given for the arguments %j %j', async (...args) => {
    expect(await failure(db.query(...args))).toMatchObject({ name: 'MillraceError', codeName: 'BAD_ARGUMENTS' });
  });
});

describe.each(['compiled', 'interpreted'])('%s', (execution_mode) => {
  const settings = { execution_mode };
  test('a stream gives every row in order', async () => {
    let next = 0;
    for await (const batch of db.stream('SELECT toUInt32(number * 2) AS n FROM numbers(300000)', { settings })) {
      for (const { n } of batch.rows()) next += n === next ? 2 : Number.NaN;
    }
    expect(next).toBe(600_000);
  });
  test("a stream's batches join into the whole text", async () => {
    const [sql, options] = ['SELECT number FROM numbers(70000)', { settings, format: 'Values' }];
    let text = '';
    for await (const batch of db.stream(sql, options)) text += batch.text();
    expect(text === (await db.query(sql, options)).text()).toBe(true);
  });
  test('an endless stream works only a little ahead of its reader', async () => {
    let rowsRead = 0;
    const stream = db.stream('SELECT number FROM system.numbers', {
      settings,
      onProgress: (progress) => ({ rowsRead } = progress),
    });
    await stream.next();
    for (let i = 0; i < 5; i++) await db.query('SELECT sum(number) FROM numbers(5000000)');
    expect(rowsRead).toBeLessThan(availableParallelism() * 1_000_000);
    expect(await stream.return()).toEqual({ done: true, value: undefined });
  });
  test('a timer can cancel an endless query, so the event loop is turning', async () => {
    const error = await failure(db.query(ENDLESS, { settings, signal: AbortSignal.timeout(150) }));
    expect(error).toMatchObject({ code: 394, codeName: 'QUERY_WAS_CANCELLED' });
    expect((await db.query('SELECT count() FROM numbers(100000)', { settings })).text()).toBe('100000\n');
  });
  test('close cancels what is running', async () => {
    const { promise: started, resolve } = withResolvers();
    const running = failure(db.query(ENDLESS, { settings, onProgress: resolve }));
    const stream = db.stream('SELECT number FROM system.numbers', { settings });
    await Promise.all([started, stream.next()]);
    await db.close();
    expect(await running).toMatchObject({ codeName: 'QUERY_WAS_CANCELLED' });
    expect(await failure(stream.next())).toMatchObject({ codeName: 'QUERY_WAS_CANCELLED' });
    expect(await failure(db.query('SELECT 1'))).toMatchObject({ codeName: 'ABORTED' });
  });
});

function withResolvers() {
  let resolve;
  const promise = new Promise((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}

test('a statement whose signal is already aborted does nothing', async () => {
  const create = db.query('CREATE TABLE t (a Int8) ENGINE = Memory', { signal: AbortSignal.abort() });
  expect(await failure(create)).toMatchObject({ codeName: 'QUERY_WAS_CANCELLED' });
  expect(await failure(db.query('SELECT * FROM t'))).toMatchObject({ codeName: 'UNKNOWN_TABLE' });
});

test('a short query is answered while an endless one runs', async () => {
  const controller = new AbortController();
  const endless = failure(db.query(ENDLESS, { signal: controller.signal }));
  expect((await db.query('SELECT max(number) FROM numbers(1000000)')).text()).toBe('999999\n');
  controller.abort();
  expect(await endless).toMatchObject({ codeName: 'QUERY_WAS_CANCELLED' });
});

test('concurrent inserts and queries lose no row, and see whole inserts only', async () => {
  await db.query('CREATE TABLE t (batch UInt8, s String) ENGINE = Memory');
  const inserts = Array.from({ length: 8 }, (_, batch) =>
    db.query(`INSERT INTO t SELECT ${batch}, toString(number % 1000) FROM numbers(30000)`),
  );
  const counts = inserts.map((insert) => insert.then(() => db.query('SELECT count() % 30000 FROM t')));
  expect((await Promise.all(counts)).map((result) => result.text())).toEqual(Array(8).fill('0\n'));
  expect((await db.query('SELECT count(), uniqExact(batch, s) FROM t')).text()).toBe('240000\t8000\n');
});

test('a random value is the same wherever its alias is used', async () => {
  for (const execution_mode of ['compiled', 'interpreted']) {
    const sql = 'SELECT rand() % 100 AS r FROM numbers(2000) WHERE r < 50 ORDER BY r';
    const values = (await db.query(sql, { settings: { execution_mode } })).rows().map(({ r }) => r);
    expect(values).toEqual(values.filter((r) => r < 50).sort((a, b) => a - b));
    expect(new Set(values).size).toBeGreaterThan(10);
  }
});

test("generated code holds none of the query's text, but in the comments of EXPLAIN CODE", async () => {
  await db.query('CREATE TABLE secret_table (secret_column String, n Int32) ENGINE = Memory');
  const sql =
    "SELECT secret_column AS secret_alias, sum(n + 424242) FROM secret_table WHERE secret_column LIKE '%secret_text%' GROUP BY 1";
  const code = (await db.query(`EXPLAIN CODE ${sql}`)).text();
  expect(code).toMatch(/for \(let/);
  expect(code.replace(/^ *\/\/ .*/gm, '')).not.toMatch(/secret|424242/);
});

import { tableFromArrays } from 'apache-arrow';
import { beforeAll, describe, expect, test } from 'vitest';
import { keepWorkers, openForTest } from '../support/folders.js';

beforeAll(keepWorkers);

const typesOf = async (db, table) => (await db.query(`SELECT * FROM ${table} LIMIT 0`)).columns.map(({ type }) => type);

describe('register', () => {
  test('infers types, and gives the same values back', async () => {
    const { db } = await openForTest();
    const rows = [
      {
        n: 1,
        x: 1,
        big: 2n ** 63n,
        text: 'é',
        flag: true,
        at: new Date(5),
        list: [1, null],
        pair: { a: 1, b: ['x'] },
        map: new Map([['k', 1.5]]),
        none: null,
      },
      {
        n: -2,
        x: 0.5,
        big: 0n,
        text: null,
        flag: false,
        at: new Date(-5),
        list: [],
        pair: { a: 2, b: [] },
        map: new Map(),
        none: null,
      },
    ];
    await db.register('t', rows);
    expect(await typesOf(db, 't')).toEqual([
      'Int32',
      'Float64',
      'UInt64',
      'Nullable(String)',
      'Bool',
      'DateTime64(3)',
      'Array(Nullable(Int32))',
      'Tuple(a Int32, b Array(String))',
      'Map(String, Float64)',
      'Nullable(Nothing)',
    ]);
    expect((await db.query('SELECT * FROM t')).rows()).toEqual(rows);
    await db.register('u', await (await db.query('SELECT * FROM t')).arrow());
    expect((await db.query('SELECT * FROM u')).rows()).toEqual(rows);
  });

  test('takes types for some columns, keys that rows leave out, and no rows', async () => {
    const { db, run } = await openForTest();
    await db.register('t', [{ day: '2024-02-29' }, { day: new Date(0), constructor: 3 }], { types: { day: 'Date' } });
    expect(await run('SELECT * FROM t')).toBe('2024-02-29\t\\N\n1970-01-01\t3');
    await db.register('t', [], { types: { a: 'Array(String)', b: 'UInt8' } });
    expect(await run('SELECT count(), max(a), max(b) FROM t')).toBe('0\t[]\t0');
    await run('DROP TABLE t');
    await expect(run('SELECT * FROM t')).rejects.toMatchObject({ codeName: 'UNKNOWN_TABLE' });
  });

  test.each([ArrayBuffer, SharedArrayBuffer])('keeps no copy of a typed array over an %o', async (Kind) => {
    const { db, run } = await openForTest();
    const rows = 600_000;
    const [x, id] = [new Float64Array(new Kind(rows * 8)).fill(0.5), new BigInt64Array(new Kind(rows * 8)).fill(-1n)];
    const name = Array.from({ length: rows }, (_, i) => `n${i % 2}`);
    await db.register('columns', { x, id, name });
    await db.register('arrow', tableFromArrays({ x, id }));
    [x[rows - 1], id[0]] = [1.5, 2n ** 60n];
    const sums = `300001\t${2n ** 60n - BigInt(rows - 1)}`;
    expect(await run('SELECT sum(x), sum(id) FROM arrow')).toBe(sums);
    expect(await run('SELECT sum(x), sum(id), uniqExact(name) FROM columns')).toBe(`${sums}\t2`);
  });

  test('notices an array that has been transferred', async () => {
    const { db, run } = await openForTest();
    const x = new Int32Array(3);
    await db.register('t', { x });
    structuredClone(x, { transfer: [x.buffer] });
    await expect(run('SELECT sum(x) FROM t')).rejects.toThrow('has been transferred');
  });

  test.each([
    [[{ a: 1 }, { a: 'x' }], {}, 'Table t, column a, row 1: "x" has no type in common with 1'],
    [[{ a: [1n, 0.5] }], {}, 'mixes bigints'],
    [[{ a: Symbol.iterator }], {}, 'has no SQL type'],
    [[{ a: new Date(Number.NaN) }], {}, 'column a, row 0: the Date Invalid Date does not fit'],
    [[{ a: 300 }], { types: { a: 'UInt8' } }, 'column a, row 0: 300 does not fit UInt8'],
    [[{ amount: 1 }], { types: { amont: 'UInt8' } }, "Did you mean 'amount'"],
    [[[1]], {}, 'row 0: expected an object'],
    [[], {}, 'has no columns'],
    [{ a: 1 }, {}, 'no array for column a'],
    [new Map(), {}, 'must be an array of objects'],
  ])('refuses %o', async (data, options, message) => {
    const { db } = await openForTest();
    await expect(db.register('t', data, options)).rejects.toMatchObject({
      name: 'MillraceError',
      message: expect.stringContaining(message),
    });
  });

  test('refuses a value that holds itself, and SQL cannot use its engine', async () => {
    const { db, run } = await openForTest();
    const loop = {};
    loop.self = loop;
    await expect(db.register('t', [loop])).rejects.toThrow('has no SQL type');
    await expect(run('CREATE TABLE t (a Int8) ENGINE = External')).rejects.toThrow('Only db.register');
  });
});

describe('insert', () => {
  const TABLE =
    "CREATE TABLE d.t (id UInt32, name String DEFAULT 'none', twice UInt64 MATERIALIZED id * 2, note Nullable(String)) ORDER BY id";

  test('takes each form, fills in defaults and feeds views', async () => {
    const { db, run } = await openForTest();
    await run('CREATE DATABASE d', TABLE, 'CREATE MATERIALIZED VIEW v ENGINE = Memory AS SELECT id FROM d.t');
    await db.insert('d.t', [{ id: 1, name: '' }, { note: 'n', id: 2n }, {}]);
    await db.insert('d.t', { id: Uint32Array.of(3), note: [null] });
    await db.insert('d.t', tableFromArrays({ id: Float64Array.of(4), name: ['é'] }));
    await db.insert('d.t', []);
    expect(await run('SELECT *, twice FROM d.t ORDER BY id FORMAT Values')).toBe(
      "(0,'none',NULL,0),(1,'',NULL,2),(2,'none','n',4),(3,'none',NULL,6),(4,'é',NULL,8)",
    );
    expect(await run('SELECT count() FROM v')).toBe('5');
  });

  test('is all or nothing, and loses no key', async () => {
    const { db, run } = await openForTest();
    await run('CREATE DATABASE d', TABLE, 'USE d');
    const rows = Array.from({ length: 200_000 }, (_, id) => ({ id, name: `n${id}` }));
    await expect(db.insert('t', rows.with(199_999, { id: -1 }))).rejects.toThrow(
      'column id, row 199999: -1 does not fit UInt32',
    );
    await expect(db.insert('t', [{ id: 1, name: null }])).rejects.toThrow('null does not fit String');
    await expect(db.insert('t', rows.with(7, { id: 7, nmae: '' }))).rejects.toThrow(
      "no column nmae. Did you mean 'name'",
    );
    await expect(db.insert('t', [{ twice: 1 }])).rejects.toThrow('MATERIALIZED');
    expect(await run('SELECT count() FROM t')).toBe('0');
    await db.insert('t', rows);
    expect(await run("SELECT countIf(name = 'n' || toString(id)) FROM t")).toBe('200000');
  });
});

describe.each(['compiled', 'interpreted'])('defineFunction, %s', (execution_mode) => {
  const opened = () => openForTest({ settings: { execution_mode } });

  test('a function may capture anything', async () => {
    const { db, run } = await opened();
    const names = new Map([[3, 'drei €']]);
    let calls = 0;
    db.defineFunction('named', { args: ['Int32'], returns: 'Nullable(String)', run: (n) => ++calls && names.get(n) });
    expect(await run('SELECT max(named(number)), count() FROM numbers(50000)')).toBe('drei €\t50000');
    expect(calls).toBe(50_000);
    expect(await run('SELECT arrayMap(named, [3, NULL])')).toBe("['drei €',NULL]");
  });

  test('arguments arrive as rows() gives them, and a new definition replaces the old', async () => {
    const { db, run } = await opened();
    db.defineFunction('f', {
      args: ['Date', 'Nullable(Int64)', 'Array(String)'],
      returns: 'String',
      run: (day, n, list) => `${day.getUTCFullYear()} ${typeof n} ${list}`,
    });
    const sql = "SELECT f(toDate('2024-01-01'), arrayJoin([1, NULL]), ['é'])";
    expect(await run(sql)).toBe('2024 bigint é\n2024 object é');
    db.defineFunction('f', {
      args: ['Date', 'Nullable(Int64)', 'Array(String)'],
      returns: 'Bool',
      deterministic: true,
      run: () => true,
    });
    expect(await run(sql)).toBe('true\ntrue');
  });

  test('a parallel one runs from its text, so what it captures is an error at any size', async () => {
    const { db, run } = await opened();
    const factor = 2;
    db.defineFunction('twice', {
      args: ['Float64'],
      returns: 'Float64',
      parallel: true,
      run(x) {
        return Math.abs(x) * 2;
      },
    });
    db.defineFunction('scaled', { args: ['Float64'], returns: 'Float64', parallel: true, run: (x) => x * factor });
    expect(await run('SELECT sum(twice(number)) FROM numbers(100000)')).toBe('9999900000');
    await expect(run('SELECT scaled(1)')).rejects.toThrow('factor is not defined. With `parallel`');
  });

  test.each([false, true])('an aggregate, with parallel %s', async (parallel) => {
    const { db, run } = await opened();
    db.defineFunction('letters', {
      args: ['String'],
      returns: 'String',
      parallel,
      create: () => new Set(),
      add: (seen, text) => void seen.add(text),
      merge: (seen, others) => new Set([...seen, ...others]),
      result: (seen) => [...seen].sort().join(''),
    });
    const from = "(SELECT number AS n, ['€', 'a', NULL, 'b'][number % 4 + 1] AS s FROM numbers(100000))";
    expect(
      await run(
        `SELECT letters(s), lettersIf(s, n > 3 AND n < 6), letters(n % 3) FROM ${from} GROUP BY n % 2 ORDER BY 1`,
      ),
    ).toBe('ab\ta\t012\n€\t€\t012');
    expect(await run(`SELECT letters(s) OVER (ORDER BY n ROWS 1 PRECEDING) FROM (SELECT * FROM ${from} LIMIT 3)`)).toBe(
      '€\na€\na',
    );
  });

  test('failures are MillraceErrors', async () => {
    const { db, run } = await opened();
    db.defineFunction('wrong', { args: [], returns: 'Int8', run: async () => 1 });
    db.defineFunction('failing', { args: ['Int8'], returns: 'Int8', run: () => JSON.parse('{') });
    await expect(run('SELECT wrong()')).rejects.toThrow('returned an object Promise, which does not fit Int8');
    await expect(run('SELECT failing(1)')).rejects.toMatchObject({ codeName: 'UDF_EXECUTION_FAILED' });
    await expect(run('SELECT failing()')).rejects.toMatchObject({ codeName: 'NUMBER_OF_ARGUMENTS_DOESNT_MATCH' });
    expect(() => db.defineFunction('SUM', { args: [], returns: 'Int8', run: () => 1 })).toThrow('is built in');
    expect(() => db.defineFunction('f', { args: [], returns: 'Int8' })).toThrow('needs run');
    expect(() => db.defineFunction('f', { args: ['Int9'], returns: 'Int8', run: () => 1 })).toThrow('Int9');
    expect(() => db.defineFunction('f', { args: [], returns: 'Float64', parallel: true, run: Math.random })).toThrow(
      'has no text',
    );
  });
});

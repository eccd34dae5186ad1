// The protocols of MySQL and PostgreSQL, byte by byte. tests/services has their real clients.
import { connect } from 'node:net';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Template } from '../../dist/server/wire/placeholders.js';
import { xml } from '../support/server.js';
import { bytes, ENDLESS, exchange, startWireServer } from '../support/wire.js';

let server;
beforeAll(async () => {
  const profile = '<receive_timeout>1</receive_timeout><max_execution_time>20</max_execution_time>';
  server = await startWireServer({
    files: { 'config.xml': xml(`<profiles><default>${profile}</default></profiles>`) },
  });
});
afterAll(() => server.stop());

const hex = (digits) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
const big = (size, value) =>
  hex(
    BigInt.asUintN(size * 8, BigInt(value))
      .toString(16)
      .padStart(size * 2, '0'),
  );
const little = (size, value) => big(size, value).reverse();

const mysql = {
  login: bytes(little(4, 0x398208), '\0'.repeat(28), 'default\0\0default\0mysql_native_password\0\x04\x01a\x01b'),
  packet: (payload, sequence = 0) => bytes(little(3, payload.length), [sequence], payload),
  frame: ([login, ...commands]) => bytes(mysql.packet(login, 1), ...commands.map((command) => mysql.packet(command))),
  /** The payloads after the login's. */
  async ask(...commands) {
    let rest = await exchange(server.mysql, mysql.frame([mysql.login, ...commands, '\x01']));
    const payloads = [];
    for (; rest.length > 0; rest = rest.subarray(4 + rest.readUIntLE(0, 3)))
      payloads.push(rest.toString('latin1', 4, 4 + rest.readUIntLE(0, 3)));
    return payloads.slice(2);
  },
};

const list = (items) => bytes(big(2, items.length), ...items);
const sized = (value) => (value === null ? big(4, -1) : bytes(big(4, value.length), value));
const postgres = {
  login: bytes(big(4, 3 << 16), 'user\0default\0\0'),
  body: (body) => bytes(big(4, body.length + 4), body),
  frame: ([login, ...messages]) =>
    bytes(
      postgres.body(login),
      ...messages.flatMap((message) => [message.slice(0, 1), postgres.body(message.slice(1))]),
    ),
  parse: (sql, oids = []) => bytes(`P\0${sql}\0`, list(oids.map((oid) => big(4, oid)))),
  bind: (values, format) => bytes('B\0\0', list([big(2, format)]), list(values.map(sized)), list([big(2, format)])),
  execute: (limit = 0) => bytes('E\0', big(4, limit)),
  /** The messages after the login's. */
  async ask(...sent) {
    let rest = await exchange(server.postgres, postgres.frame([postgres.login, ...sent, 'X']));
    const messages = [];
    for (; rest.length > 0; rest = rest.subarray(1 + rest.readUInt32BE(1)))
      messages.push(rest.toString('latin1', 0, 1) + rest.toString('latin1', 5, 1 + rest.readUInt32BE(1)));
    return messages.slice(messages.indexOf('ZI') + 1);
  },
};
const letters = (messages) => messages.map(([letter]) => letter).join('');
const row = (...values) => bytes('D', list(values.map(sized))).toString('latin1');

test.each([
  ['?', "SELECT ?, '?', `?` /* ? */, a ? ? : -?", "SELECT {$1:T}, '?', `?` /* ? */, a ? {$2:T} : -{$3:T}"],
  ['?', 'SELECT ? ? 1 : 2 LIMIT ?', 'SELECT {$1:T} ? 1 : 2 LIMIT {$2:T}'],
  ['?', 'INSERT INTO t FORMAT CSV 1,?', 'INSERT INTO t FORMAT CSV 1,?'],
  ['$', "SELECT $2,$1+$2, '$3', $$ $3 $$, a$3", "SELECT {$2:T},{$1:T}+{$2:T}, '$3', $$ $3 $$, a$3"],
])('the places for values: %s in %s', (mark, sql, expected) => {
  expect(new Template(sql, mark).bind(Array(3).fill({ type: 'T', value: 'x' })).sql).toBe(expected);
});

describe('MySQL', () => {
  test('types are kept between runs, and a value in pieces lasts for one run or until a reset', async () => {
    const [id, text] = [little(4, 1), (value) => `\0\0${String.fromCharCode(value.length)}${value}`];
    const run = (...rest) => bytes('\x17', id, '\0', little(4, 1), '\0', ...rest);
    const piece = (value) => bytes('\x18', id, '\0\0', value);
    const replies = await mysql.ask(
      ...['\x16SELECT toString(?)', piece('ab'), piece('c'), run('\x01\xfd\0'), run('\0\x01d')],
      ...[piece('lost'), bytes('\x1a', id), run('\x01\x02\0', little(2, -2))],
      ...[run('\x01\xf6\0\x1612345678901234567890.5'), run('\x01\x0b\0\x08\x01', little(4, 1), [2, 3, 4])],
      ...[bytes('\x19', id), run('\0\x01d')],
    );
    const rows = ['abc', 'd', '-2', '12345678901234567890.5', '-26:03:04'].map(text);
    expect(replies.filter((reply) => rows.includes(reply))).toEqual(rows);
    expect(replies.at(-1)).toContain('no prepared statement 1');
  });

  test("a table's fields, an unknown command, and a reset", async () => {
    const replies = await mysql.ask(
      '\x02system',
      '\x04one\0',
      '\x09',
      '\x03SET param_a = 1',
      '\x1f',
      '\x03SELECT {a:Int8}',
    );
    expect(letters(replies)).toBe('\0\x03\xfe\xff\0\0\xff');
    expect(replies[1]).toContain('\x05dummy');
  });
});

describe('PostgreSQL', () => {
  // Each is what PostgreSQL's own send function gives.
  const BINARY = [
    [16, '01', 'true'],
    [21, 'fffe', '-2'],
    [23, '00010000', '65536'],
    [20, '8000000000000000', '-9223372036854775808'],
    [700, '3fc00000', '1.5'],
    [701, 'bff8000000000000', '-1.5'],
    [1700, '0003 0001 4000 0003 0001 0929 1a7c', '-12345.678'],
    [1700, '0001 fffe 0000 0005 03e8', '0.00001'],
    [1700, '0001 0002 0000 0000 0001', '100000000'],
    [1700, '0000 0000 0000 0000', '0'],
    [1082, 'ffffffff', '1999-12-31'],
    [1184, 'ffffffffffffffff', '1999-12-31 23:59:59.999999'],
    [2950, '00112233445566778899aabbccddeeff', '00112233-4455-6677-8899-aabbccddeeff'],
    [17, '00ff', '\0\xff'],
  ];

  test('binary values go in and come out', async () => {
    const replies = await postgres.ask(
      "QSET TIME ZONE 'UTC'\0",
      ...BINARY.flatMap(([oid, digits]) => [
        postgres.parse('SELECT $1, toString($1), NULL', [oid]),
        postgres.bind([hex(digits)], 1),
        postgres.execute(),
      ]),
      'S',
    );
    expect(replies.filter((reply) => 'DE'.includes(reply[0]))).toEqual(
      BINARY.map(([, digits, text]) => row(hex(digits), text, null)),
    );
  });

  test('a statement is described without being run', async () => {
    await server.run('CREATE TABLE days (day Date, n UInt8) ENGINE = Memory');
    const replies = await postgres.ask(
      ...[postgres.parse("INSERT INTO days VALUES ('2020-01-02', $1)"), 'DS\0', postgres.bind(['7'], 0), 'DP\0'],
      ...[postgres.execute(), postgres.parse('SELECT n FROM days WHERE day = $1 LIMIT $2'), 'DS\0'],
      ...[postgres.bind(['2020-01-02', big(8, 5)], 1), postgres.execute(), 'S'],
    );
    expect(letters(replies)).toBe('1tn2nC1tT2DCZ');
    expect(replies).toEqual(
      expect.arrayContaining([`t${list([big(4, 25), big(4, 20)])}`, 'CINSERT 0 1\0', row(big(2, 7)), 'CSELECT 1\0']),
    );
  });

  test('a portal gives some rows at a time, and outlasts a Sync only in a transaction', async () => {
    const open = [postgres.parse('SELECT * FROM system.numbers'), postgres.bind([], 0), postgres.execute(2), 'S'];
    const more = [postgres.execute(1), 'S'];
    expect(letters(await postgres.ask(...open, ...more))).toBe('12DDsZEZ');
    const replies = await postgres.ask('QBEGIN\0', ...open, ...more);
    expect(replies.slice(-3)).toEqual([row('2'), 's', 'ZT']);
    await server.untilRunning(0);
  });

  test('after an error, nothing runs up to the Sync', async () => {
    const run = (sql, values = []) => [postgres.parse(sql), postgres.bind(values, 0), postgres.execute()];
    const replies = await postgres.ask(
      ...run('SELECT $1'),
      ...run('SELECT 2'),
      'S',
      ...run('SELECT 3'),
      ...run(''),
      'S',
    );
    expect(letters(replies)).toBe('1EZ12DC12IZ');
  });

  test('a request to cancel needs the secret', async () => {
    const socket = connect(server.postgres, '127.0.0.1');
    let replies = '';
    socket.on('data', (chunk) => {
      replies += chunk.toString('latin1');
    });
    socket.write(postgres.frame([postgres.login, `Q${ENDLESS}\0`, 'X']));
    await server.untilRunning(1);
    const key = bytes(/K\0\0\0\f(.{8})/s.exec(replies)[1]);
    const cancel = (given) => exchange(server.postgres, postgres.body(bytes(big(4, 80877102), given)));
    await cancel(key.map((byte, i) => (i === 7 ? ~byte : byte)));
    expect(await server.running()).toBe(1);
    await Promise.all([cancel(key), new Promise((resolve) => socket.once('close', resolve))]);
    expect(replies).toContain('C57014');
  });
});

describe.concurrent.each([
  [
    'mysql',
    mysql,
    [
      '\x16SELECT ?, ?, ?, ?, ?',
      bytes('\x18', little(4, 1), '\x04\0a'),
      bytes(
        '\x17',
        little(4, 1),
        hex('00 01000000 00 01 0880 0c00 f600 0500 fd00'),
        little(8, 7),
        hex('04 e407 0102 03'),
        '1.5',
        little(8, 0),
      ),
      bytes('\x1a', little(4, 1)),
      bytes('\x19', little(4, 1)),
      '\x03SET NAMES utf8, @@session.autocommit = 1; SELECT 2',
      '\x04t\0',
    ],
    '\x01',
    ['\xff\xff\xff\x01', bytes(mysql.packet(mysql.login, 1), '\x09\0\0\0\x03')],
  ],
  [
    'postgres',
    postgres,
    [
      postgres.parse('SELECT $1, $2, $3, $4', [1700, 1184, 1082, 0]),
      'DS\0',
      postgres.bind([hex('0001 0000 0000 0001 0001'), big(8, 1), big(4, 1), null], 1),
      'DP\0',
      postgres.execute(1),
      'CP\0',
      'S',
      "QSET DateStyle TO 'ISO', MDY; SELECT 2\0",
    ],
    'X',
    [big(4, 2 ** 31), bytes(postgres.body(postgres.login), 'Q', big(4, 9))],
  ],
])('damaged input closes that connection alone: %s', (name, { login, frame }, requests, goodbye, [huge, stalled]) => {
  const INTERNAL = /LOGICAL_ERROR|undefined|TOO_LARGE/;
  const good = [login, ...requests].map((part) => bytes(part));
  const change = fc.tuple(fc.nat(good.length - 1), fc.nat(), fc.constantFrom(0, 1, 0x7f, 0x80, 0xfe, 0xff, 'cut'));
  const damaged = (part, at, byte) =>
    byte === 'cut'
      ? part.subarray(0, 1 + (at % part.length))
      : Buffer.from(part).fill(byte, at % part.length, (at % part.length) + 1);

  test('bytes changed within packets, and then anywhere', async () => {
    const whole = String(await exchange(server[name], frame([...good, goodbye])));
    expect(whole).toContain('_CAST(');
    expect(whole.replace(/Code: 60\./, '')).not.toContain('Code: ');
    const property = fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 3 }), async (changes) => {
      const parts = changes.reduce((all, [i, at, byte]) => all.with(i, damaged(all[i], at, byte)), good);
      const framed = changes.reduce((all, [, at, byte]) => damaged(all, at, byte), frame(good));
      const replies = [exchange(server[name], frame([...parts, goodbye])), exchange(server[name], framed, true)];
      expect(String(await Promise.all(replies))).not.toMatch(INTERNAL);
    });
    await fc.assert(property, { seed: 9004, numRuns: 150 });
    expect(await server.run('SELECT 1')).toBe('1');
    expect(server.log()).not.toMatch(/error/i);
  });

  test('a length that is too large, a packet that stalls, and HTTP', async () => {
    expect(String(await exchange(server[name], bytes(huge)))).toContain('larger than 65536');
    expect(String(await exchange(server[name], stalled))).toContain('Millrace');
    expect(String(await exchange(server[name], 'GET / HTTP/1.1\r\n\r\n'))).toContain('UNEXPECTED_PACKET_FROM_CLIENT');
  });
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { send, startServer, xml } from '../support/server.js';
import { startKerberos } from './servers.js';

const [ANN, ANN_ADMIN, ANN_AWAY, BOB, BOB_AWAY, CAROL, DAVE] = [
  'ann@HOME.TEST',
  'ann/admin@HOME.TEST',
  'ann@AWAY.TEST',
  'bob@HOME.TEST',
  'bob@AWAY.TEST',
  'carol@HOME.TEST',
  'dave@HOME.TEST',
];
const USERS = `<users><default><access_management>1</access_management></default>
  <ann><kerberos><realm>HOME.TEST</realm></kerberos></ann><carol><no_password/></carol></users>`;

let kdc;
let server;
beforeAll(async () => {
  kdc = await startKerberos(
    [ANN, ANN_ADMIN, ANN_AWAY, BOB, BOB_AWAY, CAROL, DAVE],
    ['HTTP/localhost@HOME.TEST', 'other/localhost@HOME.TEST'],
  );
  server = await startServer({ files: { 'config.xml': xml(USERS) }, env: { ...kdc.env, KRB5_KTNAME: kdc.keytab } });
  await server.run('CREATE USER bob IDENTIFIED WITH kerberos');
});
afterAll(() => server?.stop());

async function configure(sections) {
  server.write('config.xml', xml(USERS + sections));
  await server.run('SYSTEM RELOAD CONFIG');
}

/** The user that the client is taken for, or the error's name. */
async function userOf(client, ...words) {
  const url = `http://localhost:${new URL(server.url).port}/?query=SELECT+currentUser()`;
  const text = await kdc.as(client, ['curl', '-s', '-4', '--noproxy', '*', '--negotiate', '-u', ':', ...words, url]);
  return /\(([A-Z_]+)\)/.exec(text)?.[1] ?? text;
}
const REFUSED = 'AUTHENTICATION_FAILED';

test("a ticket lets in the Kerberos user of its primary name, from that user's realm", async () => {
  await configure('<kerberos/>');
  const clients = [ANN, ANN_ADMIN, ANN_AWAY, BOB, BOB_AWAY, CAROL, DAVE];
  expect(await Promise.all(clients.map((client) => userOf(client)))).toEqual([
    'ann',
    'ann',
    REFUSED,
    'bob',
    'bob',
    REFUSED,
    REFUSED,
  ]);
  expect(await userOf(ANN, '-H', 'X-ClickHouse-User: bob')).toBe(REFUSED);
  await server.run("ALTER USER bob IDENTIFIED WITH kerberos REALM 'AWAY.TEST'");
  expect(await server.run('SHOW CREATE USER bob', { default_format: 'TSVRaw' })).toContain(
    "kerberos REALM 'AWAY.TEST'",
  );
  expect([await userOf(BOB), await userOf(BOB_AWAY)]).toEqual([REFUSED, 'bob']);
  await server.run('ALTER USER bob IDENTIFIED WITH kerberos');
});

test('the server can be limited to a realm or a principal, and given a keytab', async () => {
  await configure('<kerberos><realm>HOME.TEST</realm></kerberos>');
  expect([await userOf(BOB), await userOf(BOB_AWAY)]).toEqual(['bob', REFUSED]);
  expect(await userOf(BOB, '--service-name', 'other')).toBe('bob');
  await configure(`<kerberos><principal>HTTP/localhost@HOME.TEST</principal><keytab>${kdc.keytab}</keytab></kerberos>`);
  expect([await userOf(BOB), await userOf(BOB, '--service-name', 'other')]).toEqual(['bob', REFUSED]);
  await configure('<kerberos><keytab>missing.keytab</keytab></kerberos>');
  expect(await userOf(BOB)).toBe(REFUSED);
  expect(server.log()).toMatch(/it is from the realm AWAY.TEST[\s\S]*it is for other\/localhost[\s\S]*missing.keytab/);
});

test.each([
  ['', 'Kerberos is not enabled'],
  ['<kerberos/><kerberos/>', 'more than one kerberos section'],
  [
    '<kerberos><realm>HOME.TEST</realm><principal>HTTP/localhost@HOME.TEST</principal></kerberos>',
    'both a principal and a realm',
  ],
])('Kerberos is off with "%s"', async (sections, reason) => {
  await configure(sections);
  expect(await userOf(BOB)).toBe(REFUSED);
  await expect.poll(server.log).toContain(reason);
});

test('a password, a token that has been used, and a damaged one get nobody in', async () => {
  await configure('<kerberos/>');
  const trace = join(server.folder, 'trace');
  expect(await userOf(ANN, '-v', '--stderr', trace)).toBe('ann');
  expect(readFileSync(trace, 'utf8')).toMatch(/^< WWW-Authenticate: Negotiate \S/im);
  const [, token] = /^> Authorization: Negotiate (\S+)/m.exec(readFileSync(trace, 'utf8'));
  const bytes = Buffer.from(token, 'base64');
  const damaged = Array.from({ length: 60 }, (_, i) =>
    bytes.map((byte, at) => (at === i * i ? ~byte : byte)).subarray(0, i % 2 ? i * 9 : undefined),
  );
  for (const text of [token, '====', 'A', '*', ...damaged.map((some) => some.toString('base64'))])
    expect((await server.post('SELECT 1', {}, { Authorization: `Negotiate ${text}` })).status).toBe(403);
  for (const password of ['', 'HOME.TEST'])
    expect((await server.post('SELECT 1', { user: 'ann', password })).status).toBe(403);
});

test('a client without credentials is offered Negotiate', async () => {
  await configure('<kerberos/>');
  const { status, headers } = await send(`${server.url}/?query=SELECT+1`, {
    headers: { 'X-Forwarded-For': '192.0.2.1' },
  });
  expect([status, headers['www-authenticate']]).toEqual([401, 'Negotiate, Basic realm="Millrace"']);
});

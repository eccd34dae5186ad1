import { promisify } from 'node:util';
import zookeeper from 'node-zookeeper-client';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { freePort, proxyTo } from '../support/proxy.js';
import { startServer, xml } from '../support/server.js';
import { startZooKeeper } from './servers.js';

let keeper;
beforeAll(async () => {
  keeper = await startZooKeeper();
});

const SHOWN =
  'SELECT name, collection FROM system.named_collections SETTINGS format_display_secrets_in_show_and_select = 1';
const ENCRYPTED = `<type>zookeeper_encrypted</type><key_hex>${'ab'.repeat(16)}</key_hex>`;

async function serve(
  path,
  { storage = '<type>keeper</type>', ports = [keeper.port], identity = '', timeout = 10_000 } = {},
) {
  const nodes = ports.map((port) => `<node><host>127.0.0.1</host><port>${port}</port></node>`);
  const config = `<display_secrets_in_show_and_select>1</display_secrets_in_show_and_select>
    <zookeeper>${nodes.join('')}<operation_timeout_ms>${timeout}</operation_timeout_ms>${identity && `<identity>${identity}</identity>`}</zookeeper>
    <named_collections_storage>${storage}<path>${path}</path><update_timeout_ms>100</update_timeout_ms></named_collections_storage>`;
  const server = await startServer({ files: { 'config.xml': xml(config) } });
  onTestFinished(server.stop);
  return server;
}

async function nodeAt(path) {
  const client = zookeeper.createClient(`127.0.0.1:${keeper.port}`);
  client.connect();
  return promisify(client.getData.bind(client))(path)
    .then(String)
    .finally(() => client.close());
}

test('servers share their collections, and no change of either is lost', async () => {
  const [one, two] = [await serve('/shared/collections/'), await serve('/shared/collections')];
  await one.run("CREATE NAMED COLLECTION `a/b` AS k = 'v' NOT OVERRIDABLE");
  expect(await nodeAt('/shared/collections/a%2Fb.sql')).toBe(
    "CREATE NAMED COLLECTION `a/b` AS k = 'v' NOT OVERRIDABLE",
  );
  await expect(two.run('CREATE NAMED COLLECTION `a/b` AS k = 1')).rejects.toThrow('already exists');
  await Promise.all(
    [1, 2, 3, 4, 5, 6].map((i) => [one, two][i % 2].run(`ALTER NAMED COLLECTION \`a/b\` SET k${i} = ${i}`)),
  );
  for (const server of [one, two])
    await vi.waitFor(
      async () => expect(await server.run('SELECT length(collection) FROM system.named_collections')).toBe('7'),
      10_000,
    );
  await two.run('DROP NAMED COLLECTION `a/b`');
  await vi.waitFor(async () => expect(await one.run(SHOWN)).toBe(''), 10_000);
});

test('an encrypted collection opens only with its key', async () => {
  await (await serve('/sealed', { storage: ENCRYPTED })).run("CREATE NAMED COLLECTION c AS password = 'hunter'");
  expect(await nodeAt('/sealed/c.sql')).toMatch(/^aes-128-ctr:[\w+/=:]+$/);
  expect(await (await serve('/sealed', { storage: ENCRYPTED })).run(SHOWN)).toBe("c\t{'password':'hunter'}");
  await expect((await serve('/sealed', { storage: ENCRYPTED.replace('abab', 'cdcd') })).run(SHOWN)).rejects.toThrow(
    'DATA_ENCRYPTION_ERROR',
  );
});

test('a server does not start without its collections', async () => {
  await (await serve('/owned', { identity: 'tester:right' })).run('CREATE NAMED COLLECTION c AS k = 1');
  const through = async (fault) => Object.assign(await proxyTo(keeper.port), { fault, after: 50 }).port;
  for (const port of [await freePort(), await through('stall'), await through('drop')])
    await expect(serve('/owned', { ports: [port], timeout: 1000 })).rejects.toThrow(`ZooKeeper at 127.0.0.1:${port}`);
  await expect(serve('/owned', { identity: 'tester:wrong' })).rejects.toThrow(/ZooKeeper at .*NO_AUTH/);
});

test('the next node answers when one does not', async () => {
  const stalling = Object.assign(await proxyTo(keeper.port), { fault: 'stall' });
  const server = await serve('/spare/deep/down', {
    ports: [await freePort(), stalling.port, keeper.port],
    timeout: 3000,
  });
  await server.run("CREATE NAMED COLLECTION c AS k = 'é'");
  expect(await nodeAt('/spare/deep/down/c.sql')).toBe("CREATE NAMED COLLECTION c AS k = 'é'");
});

test('a server outlives sessions that break off at any byte', async () => {
  const proxy = await proxyTo(keeper.port);
  const server = await serve('/broken', { ports: [proxy.port] });
  await server.run('CREATE NAMED COLLECTION c AS k = 1');
  for (let after = 0; after < 120; after += 7) {
    Object.assign(proxy, { fault: 'drop', after });
    await expect(server.run('ALTER NAMED COLLECTION c SET k = 2')).rejects.toThrow('ZooKeeper at');
  }
  proxy.fault = undefined;
  await vi.waitFor(() => server.run('ALTER NAMED COLLECTION c SET k = 3'), 30_000);
  expect(await server.run(SHOWN)).toBe("c\t{'k':'3'}");
});

test('while ZooKeeper is down collections can be used but not changed', async () => {
  const server = await serve('/lasting');
  await server.run('CREATE NAMED COLLECTION c AS k = 1');
  await keeper.stop();
  await expect(server.run('ALTER NAMED COLLECTION c SET k = 2')).rejects.toThrow('ZooKeeper at');
  expect(await server.run(SHOWN)).toBe("c\t{'k':'1'}");
  await keeper.restart();
  await vi.waitFor(() => server.run('ALTER NAMED COLLECTION c SET k = 3'), 30_000);
  expect(await server.run(SHOWN)).toBe("c\t{'k':'3'}");
});

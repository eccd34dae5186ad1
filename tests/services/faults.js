import { expect, test } from 'vitest';
import { openForTest } from '../support/folders.js';
import { freePort, proxyTo } from '../support/proxy.js';
import { PASSWORD } from './servers.js';

const IMPATIENT = {
  external_storage_connect_timeout_sec: 1,
  external_storage_rw_timeout_sec: 1,
  s3_request_timeout_ms: 500,
  s3_retry_attempts: 1,
};

/**
 * What goes wrong with any server. `reading` gives the statements that read a large result from an address with a
 * password, and the replies reach `midway` bytes within that result.
 */
export function testFaults({ port, reading, midway = 200_000, code, refused = code, slow = 'SOCKET_TIMEOUT' }) {
  async function failure(address, password = PASSWORD, settings = IMPATIENT) {
    const { run } = await openForTest({ settings });
    const error = await run(...reading(address, password)).then(
      () => expect.unreachable(),
      (thrown) => thrown,
    );
    expect(error.message).toContain(address);
    expect(error.message).not.toContain(password);
    expect(await run('SELECT 1')).toBe('1');
    return error.codeName;
  }
  const through = async (fault, after) => Object.assign(await proxyTo(port()), { fault, after }).address;

  test('a server that is down', async () => expect(await failure(`127.0.0.1:${await freePort()}`)).toMatch(code));
  test('a server that says nothing', async () => expect(await failure(await through('stall', 0))).toMatch(slow));
  test('a wrong password', async () => expect(await failure(`127.0.0.1:${port()}`, 'not-the-word')).toMatch(refused));
  if (!midway) return;
  test('a reply that stalls', async () => expect(await failure(await through('stall', midway))).toMatch(slow));
  test('a reply that breaks off', async () => expect(await failure(await through('drop', midway))).toMatch(code));
  test('a query that waits can be cancelled', async () => {
    const { run } = await openForTest({ settings: { max_execution_time: 1 } });
    await expect(run(...reading(await through('stall', midway), PASSWORD))).rejects.toMatchObject({
      codeName: 'TIMEOUT_EXCEEDED',
    });
  });
}

import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A port of this machine on which nothing listens. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/**
 * Stands before a server of this machine until the test ends. It sends the greeting first, and `sent` is what clients have sent. Once a connection's
 * replies reach `after` bytes, `fault` is what happens to it, `times` times in all: `'drop'` or `'stall'`.
 */
export async function proxyTo(port, greeting = '') {
  const sockets = new Set();
  const proxy = { sent: '', received: 0, connections: 0, fault: undefined, after: 0, times: Infinity };
  const server = createServer((client) => {
    const upstream = connect(port, '127.0.0.1');
    let given = 0;
    proxy.connections++;
    for (const socket of [client, upstream]) sockets.add(socket.setNoDelay().on('error', () => {}));
    client.on('close', () => upstream.destroy());
    upstream.on('close', () => client.end());
    client.on('data', (bytes) => {
      proxy.sent += bytes.toString('latin1', 0, 4096);
    });
    upstream.write(greeting);
    client.pipe(upstream);
    upstream.on('data', (bytes) => {
      const room = proxy.fault && proxy.times > 0 ? Math.max(proxy.after - given, 0) : Infinity;
      given += bytes.length;
      proxy.received += Math.min(bytes.length, room);
      client.write(bytes.subarray(0, room));
      if (bytes.length <= room) return;
      proxy.times--;
      upstream.removeAllListeners('data').removeAllListeners('close').pause();
      if (proxy.fault === 'drop') client.end();
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return Object.assign(proxy, { port: server.address().port, address: `127.0.0.1:${server.address().port}` });
}

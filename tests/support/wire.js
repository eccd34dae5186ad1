import { connect } from 'node:net';
import { vi } from 'vitest';
import { startServer } from './server.js';

/** A server with the ports `mysql` and `postgres`. `running` counts the processes of their clients. */
export async function startWireServer(options) {
  const server = await startServer({ ...options, args: ['--mysql_port=0', '--postgresql_port=0'] });
  const portOf = (protocol) =>
    vi.waitFor(() => Number(new RegExp(`Listening on ${protocol}:\\S+:(\\d+)`).exec(server.log())[1]), 20_000);
  const count = "SELECT count() FROM system.processes WHERE match(query_id, '^(mysql|postgres):')";
  const running = async () => Number(await server.run(count));
  const untilRunning = (wanted) => vi.waitUntil(async () => (await running()) === wanted, 20_000);
  return { ...server, mysql: await portOf('mysql'), postgres: await portOf('postgres'), running, untilRunning };
}

export const ENDLESS = 'SELECT sum(sipHash64(number)) FROM system.numbers';

/** Parts are byte strings, buffers or lists of bytes. */
export const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));

/** Sends it all at once, and gives what has come back when the server closes the connection. */
export async function exchange(port, sent, ends = false) {
  const socket = connect(port, '127.0.0.1').on('error', () => {});
  const chunks = [];
  socket.on('data', (chunk) => chunks.push(chunk))[ends ? 'end' : 'write'](sent);
  await new Promise((resolve) => socket.once('close', resolve));
  return Buffer.concat(chunks);
}

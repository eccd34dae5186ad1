/** `millrace server` */

import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { toMillraceError } from '../runtime/errors.ts';
import { Server } from '../server/server.ts';
import type { Arguments } from './arguments.ts';

function signalled(): Promise<void> {
  return new Promise((done) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => done());
  });
}

export async function runServer({ options }: Arguments): Promise<void> {
  const given = [...options].filter(([name]) => name !== 'config-file');
  const overrides = new Map(
    given.map(([name, text]) => [name.replace('-', '_'), name.endsWith('path') ? resolve(text) : text]),
  );
  // By default V8 lets a heap grow to four times what is alive in it.
  setFlagsFromString('--heap-growing-percent=60');
  const stopped = signalled();
  // A log that nobody reads any more is no reason to stop.
  process.stderr.on('error', () => {});
  const server = await Server.start({ file: options.get('config-file'), overrides });
  // A fault in one request must not end those of every other client.
  process.on('unhandledRejection', (reason) => server.log.write('error', toMillraceError(reason).message));
  await stopped;
  await server.stop(signalled());
}

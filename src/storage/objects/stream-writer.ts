/** Writing to what cannot take anything back: a request's body, a pipe, standard output. */
import { PassThrough } from 'node:stream';
import { compress } from '../compression/streams.ts';
import type { ObjectWriter, WriteRequest } from './location.ts';

export interface Outlet {
  /** Resolves once there is room for more. */
  send(bytes: Uint8Array): Promise<void>;
  finish(): Promise<void>;
  /** Breaks off, so that the other side can tell where that is possible. It never fails. */
  destroy(): Promise<void>;
}

export function streamWriter(outlet: Outlet, { compression, level }: WriteRequest): ObjectWriter {
  const pipe = new PassThrough();
  const sent = (async () => {
    for await (const chunk of compress(pipe, compression, level)) await outlet.send(chunk);
  })();
  let interrupt: (error: unknown) => void = () => {};
  let failure: unknown;
  sent.catch((error) => {
    failure = error;
    interrupt(error);
  });
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        interrupt = reject;
        // If the pipe fails, so does the sending, with the cause.
        pipe.write(bytes, (error) => error || resolve());
      }),
    prepare() {
      pipe.end();
      return sent;
    },
    commit: () => outlet.finish(),
    abort() {
      pipe.destroy();
      return outlet.destroy();
    },
  };
}

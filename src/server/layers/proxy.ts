/** Version 1 of the PROXY protocol: a line in which a proxy says whose connection it passes on. */
import { isIP, type Socket } from 'node:net';
import { fail } from '../../runtime/errors.ts';

const LONGEST_LINE = 107;
const BEGINNING = 'PROXY ';

const malformed = (): never => fail('CANNOT_PARSE_INPUT_ASSERTION_FAILED', 'The PROXY header is missing or malformed');

/** Undefined while more may come. A proxy that does not know its client gives none. */
export function parseProxyHeader(bytes: Buffer): { length: number; client?: string } | undefined {
  const text = bytes.toString('latin1', 0, LONGEST_LINE);
  if (!BEGINNING.startsWith(text.slice(0, BEGINNING.length))) malformed();
  const end = text.indexOf('\r\n');
  if (end < 0) return text.length < LONGEST_LINE ? undefined : malformed();
  const [, family, client, server, ...ports] = text.slice(0, end).split(' ');
  if (family === 'UNKNOWN') return { length: end + 2 };
  const isValid =
    ports.length === 2 &&
    ports.every((port) => /^\d{1,5}$/.test(port) && Number(port) <= 65_535) &&
    [client, server].every((address) => isIP(address) !== 0 && family === `TCP${isIP(address)}`);
  return isValid ? { length: end + 2, client } : malformed();
}

/** Gives the client's address, and leaves what follows the header in the socket. */
export function readProxyHeader(socket: Socket): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    let held = Buffer.alloc(0);
    const ended = () => reject(new Error('The connection has ended'));
    const read = () => {
      try {
        for (let chunk = socket.read(); chunk; chunk = socket.read()) {
          held = Buffer.concat([held, chunk]);
          const header = parseProxyHeader(held);
          if (!header) continue;
          socket.off('readable', read).off('end', ended).off('close', ended);
          socket.unshift(held.subarray(header.length));
          return resolve(header.client);
        }
      } catch (error) {
        reject(error);
      }
    };
    socket.on('readable', read).once('end', ended).once('close', ended);
  });
}

import type { Socket } from 'node:net';
import { createServer, type Server, type TlsOptions } from 'node:tls';

/** A secure socket has the addresses of the one that it wraps, and nothing else that is public ties the two. */
const endsOf = (socket: Socket): string =>
  JSON.stringify([socket.remoteAddress, socket.remotePort, socket.localAddress, socket.localPort]);

/** The server's side of TLS, on connections that something else has accepted. */
export class TlsLayer {
  readonly #server: Server;
  readonly #waiting = new Map<string, (secure: Socket) => void>();

  constructor(options: TlsOptions) {
    this.#server = createServer(options, (secure) => this.#waiting.get(endsOf(secure))?.(secure));
    this.#server.on('tlsClientError', (_, secure) => secure.destroy());
  }

  /** Nothing may be reading the socket. What has been put back with `unshift` is a part of the handshake. */
  wrap(socket: Socket): Promise<Socket> {
    const ends = endsOf(socket);
    return new Promise<Socket>((resolve, reject) => {
      const ended = () => reject(new Error('The TLS handshake has failed'));
      if (socket.destroyed) return ended();
      this.#waiting.set(ends, resolve);
      this.#server.emit('connection', socket.once('close', ended));
    }).finally(() => this.#waiting.delete(ends));
  }
}

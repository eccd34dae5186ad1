import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { type AddressInfo, createServer as createTcpServer, type Server, type Socket } from 'node:net';
import { createServer as createTlsServer, Server as TlsServer } from 'node:tls';
import { fail } from '../runtime/errors.ts';
import { errorCode } from '../storage/durable/files.ts';
import type { Endpoint, ServerConfig } from './config/config.ts';
import { answer, refuseMalformed } from './http/dispatch.ts';
import { serveNative } from './native/connection.ts';
import type { Service } from './service.ts';

/** For the headers, besides the URL. */
const HEADER_BYTES = 1 << 20;
/** A client that has not sent its headers by then is dropped, in milliseconds. A body may take any time while it moves. */
const HEADERS_TIMEOUT = 30_000;

/** All that a listener cannot change while it listens. */
const keyOf = (endpoint: Endpoint, { settings, tls }: ServerConfig): string =>
  JSON.stringify([endpoint, settings.http_max_uri_size, endpoint.secure && tls?.requestCert]);

/** The sockets that the configuration asks for, and the requests that have come in over them. */
export class Listeners {
  readonly #service: Service;
  readonly #open = new Map<string, Server | undefined>();
  readonly #sockets = new Map<Socket, Endpoint['protocol']>();
  readonly #requests = new Set<Promise<unknown>>();

  constructor(service: Service) {
    this.#service = service;
  }

  connections(protocol: Endpoint['protocol']): number {
    return [...this.#sockets.values()].filter((own) => own === protocol).length;
  }

  /** Opens and closes listeners to match the configuration. The requests that a closed one has begun go on. */
  async update(): Promise<void> {
    const { config } = this.#service;
    const wanted = new Map(config.endpoints.map((endpoint) => [keyOf(endpoint, config), endpoint]));
    for (const [key, server] of this.#open) {
      if (wanted.has(key)) continue;
      server?.close();
      this.#open.delete(key);
    }
    for (const [key, endpoint] of wanted) {
      const server = this.#open.has(key) ? this.#open.get(key) : await this.#listen(endpoint);
      this.#open.set(key, server);
      if (!server) continue;
      server.maxConnections = config.numbers.max_connections || Infinity;
      if ('keepAliveTimeout' in server) server.keepAliveTimeout = config.numbers.keep_alive_timeout * 1000;
      if (server instanceof TlsServer && config.tls) server.setSecureContext(config.tls);
    }
  }

  /** Resolves when every request has been answered. */
  async close(): Promise<void> {
    for (const server of this.#open.values()) server?.close();
    while (this.#requests.size > 0) await Promise.allSettled(this.#requests);
  }

  disconnect(): void {
    for (const socket of this.#sockets.keys()) socket.destroy();
  }

  readonly #track = (request: Promise<void>): Promise<void> => {
    const tracked = request.finally(() => this.#requests.delete(tracked));
    this.#requests.add(tracked);
    return tracked;
  };

  #nativeServer(secure: boolean): Server {
    const accept = (socket: Socket) => void serveNative(this.#service, socket, this.#track);
    return secure
      ? createTlsServer({ ...this.#service.config.tls, handshakeTimeout: HEADERS_TIMEOUT }, accept).on(
          'tlsClientError',
          (_, socket) => socket.destroy(),
        )
      : createTcpServer(accept);
  }

  #httpServer(secure: boolean): Server {
    const { config } = this.#service;
    const accept = (request: IncomingMessage, response: ServerResponse) =>
      void this.#track(answer(this.#service, request, response));
    const options = {
      maxHeaderSize: (config.settings.http_max_uri_size || 2 ** 28) + HEADER_BYTES,
      requestTimeout: 0,
      headersTimeout: HEADERS_TIMEOUT,
    };
    const server = secure ? createSecureServer({ ...options, ...config.tls }, accept) : createServer(options, accept);
    // A client may close its side of the connection once it has sent its request, as netcat does.
    Object.assign(server, { httpAllowHalfOpen: true, maxHeadersCount: 0 });
    return server.on('clientError', refuseMalformed);
  }

  async #listen({ protocol, host, port, secure, optional, yields }: Endpoint): Promise<Server | undefined> {
    const { log } = this.#service;
    const server = protocol === 'http' ? this.#httpServer(secure) : this.#nativeServer(secure);
    server.on('connection', (socket: Socket) => {
      this.#sockets.set(socket, protocol);
      socket.once('close', () => this.#sockets.delete(socket));
    });
    const shown = (bound: number) =>
      `${protocol}${secure ? 's' : ''}://${host.includes(':') ? `[${host}]` : host}:${bound}`;
    try {
      await new Promise<void>((resolve, reject) =>
        server.once('error', reject).listen({ host, port, backlog: 4096 }, resolve),
      );
    } catch (error) {
      if (yields && !optional) log.write('warning', `Cannot listen on ${shown(port)}: ${(error as Error).message}`);
      if (yields) return undefined;
      if (optional && errorCode(error) !== 'EADDRINUSE') return undefined;
      return fail('NETWORK_ERROR', `Cannot listen on ${shown(port)}: ${(error as Error).message}`);
    }
    server.on('error', (error) => log.write('error', `Cannot accept a connection: ${error.message}`));
    log.write('information', `Listening on ${shown((server.address() as AddressInfo).port)}`);
    return server;
  }
}

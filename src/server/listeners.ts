import { createServer, type Server as HttpServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createSecureServer, Server as HttpsServer } from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import { fail } from '../runtime/errors.ts';
import { errorCode } from '../storage/durable/files.ts';
import type { Endpoint, ServerConfig } from './config/config.ts';
import { answer, refuseMalformed } from './http/dispatch.ts';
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
  readonly #open = new Map<string, HttpServer | undefined>();
  readonly #sockets = new Set<Socket>();
  readonly #requests = new Set<Promise<unknown>>();

  constructor(service: Service) {
    this.#service = service;
  }

  get connections(): number {
    return this.#sockets.size;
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
      server.keepAliveTimeout = config.numbers.keep_alive_timeout * 1000;
      if (server instanceof HttpsServer && config.tls) server.setSecureContext(config.tls);
    }
  }

  /** Resolves when every request has been answered. */
  async close(): Promise<void> {
    for (const server of this.#open.values()) server?.close();
    while (this.#requests.size > 0) await Promise.all(this.#requests);
  }

  disconnect(): void {
    for (const socket of this.#sockets) socket.destroy();
  }

  readonly #accept = (request: IncomingMessage, response: ServerResponse): void => {
    const answered = answer(this.#service, request, response).finally(() => this.#requests.delete(answered));
    this.#requests.add(answered);
  };

  async #listen({ host, port, secure, optional }: Endpoint): Promise<HttpServer | undefined> {
    const { config, log } = this.#service;
    const options = {
      maxHeaderSize: (config.settings.http_max_uri_size || 2 ** 28) + HEADER_BYTES,
      requestTimeout: 0,
      headersTimeout: HEADERS_TIMEOUT,
    };
    const server = secure
      ? createSecureServer({ ...options, ...config.tls }, this.#accept)
      : createServer(options, this.#accept);
    // A client may close its side of the connection once it has sent its request, as netcat does.
    Object.assign(server, { httpAllowHalfOpen: true, maxHeadersCount: 0 });
    server.on('clientError', refuseMalformed);
    server.on('connection', (socket: Socket) => {
      this.#sockets.add(socket);
      socket.once('close', () => this.#sockets.delete(socket));
    });
    const shown = (bound: number) =>
      `${secure ? 'https' : 'http'}://${host.includes(':') ? `[${host}]` : host}:${bound}`;
    try {
      await new Promise<void>((resolve, reject) =>
        server.once('error', reject).listen({ host, port, backlog: 4096 }, resolve),
      );
    } catch (error) {
      if (optional && errorCode(error) !== 'EADDRINUSE') return undefined;
      return fail('NETWORK_ERROR', `Cannot listen on ${shown(port)}: ${(error as Error).message}`);
    }
    server.on('error', (error) => log.write('error', `Cannot accept a connection: ${error.message}`));
    log.write('information', `Listening on ${shown((server.address() as AddressInfo).port)}`);
    return server;
  }
}

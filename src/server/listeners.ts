import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { type AddressInfo, createServer as createTcpServer, type Server, type Socket } from 'node:net';
import type { Gauge } from '../engine/serving/host.ts';
import { fail } from '../runtime/errors.ts';
import { errorCode } from '../storage/durable/files.ts';
import type { ServerConfig } from './config/config.ts';
import type { Endpoint } from './config/endpoints.ts';
import { answer, refuseMalformed } from './http/dispatch.ts';
import { forwarded, type Origin, originOf } from './layers/origin.ts';
import { readProxyHeader } from './layers/proxy.ts';
import type { Service } from './service.ts';
import { GREETING_SECONDS } from './visit.ts';

/** For the headers, besides the URL. */
const HEADER_BYTES = 1 << 20;
/** A client that has not sent its headers by then is dropped, in milliseconds. A body may take any time while it moves. */
const HEADERS_TIMEOUT = 30_000;

const layerNames = ({ wrappers }: Endpoint) => wrappers.map((wrapper) => (wrapper === 'proxy1' ? wrapper : 'tls'));

/** All that a listener cannot change while it listens. Certificates and handlers it can. */
const keyOf = (endpoint: Endpoint, { settings }: ServerConfig): string =>
  JSON.stringify([
    [endpoint.name, endpoint.host, endpoint.port, endpoint.type, layerNames(endpoint)],
    endpoint.site && settings.http_max_uri_size,
  ]);

function shown(endpoint: Endpoint, port: number): string {
  const { type, host } = endpoint;
  const names = layerNames(endpoint);
  const scheme = names.join() === 'tls' && /^(http|tcp)$/.test(type) ? `${type}s` : [...names, type].join('+');
  return `${scheme}://${host.includes(':') ? `[${host}]` : host}:${port}`;
}

interface Listener {
  endpoint: Endpoint;
  server?: Server;
}

type Accept = (socket: Socket, origin: Origin) => void;

/** The sockets that the configuration asks for, and the requests that have come in over them. */
export class Listeners {
  readonly #service: Service;
  readonly #open = new Map<string, Listener>();
  readonly #sockets = new Map<Socket, Gauge>();
  readonly #requests = new Set<Promise<unknown>>();

  constructor(service: Service) {
    this.#service = service;
  }

  connections(gauge: Gauge): number {
    return [...this.#sockets.values()].filter((own) => own === gauge).length;
  }

  /** Opens and closes listeners to match the configuration. The requests that a closed one has begun go on. */
  async update(): Promise<void> {
    const { config } = this.#service;
    const wanted = new Map(config.endpoints.map((endpoint) => [keyOf(endpoint, config), endpoint]));
    for (const [key, { server }] of this.#open) {
      if (wanted.has(key)) continue;
      server?.close();
      this.#open.delete(key);
    }
    for (const [key, endpoint] of wanted) {
      const listener = this.#open.get(key) ?? (await this.#listen(endpoint));
      this.#open.set(key, Object.assign(listener, { endpoint }));
      const { server } = listener;
      if (!server) continue;
      server.maxConnections = config.numbers.max_connections || Infinity;
      if ('keepAliveTimeout' in server) server.keepAliveTimeout = config.numbers.keep_alive_timeout * 1000;
    }
  }

  /** Resolves when every request has been answered. */
  async close(): Promise<void> {
    for (const { server } of this.#open.values()) server?.close();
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

  #plainServer(listener: Listener): [Server, Accept] {
    const accept: Accept = (socket, origin) => {
      const { protocol, tls } = listener.endpoint;
      if ('serve' in protocol) protocol.serve({ ...origin, service: this.#service, socket, tls, track: this.#track });
    };
    return [createTcpServer(), accept];
  }

  #httpServer(listener: Listener): [Server, Accept] {
    const origins = new WeakMap<Socket, Origin>();
    const options = {
      maxHeaderSize: (this.#service.config.settings.http_max_uri_size || 2 ** 28) + HEADER_BYTES,
      requestTimeout: 0,
      headersTimeout: HEADERS_TIMEOUT,
    };
    const server = createServer(options, (message: IncomingMessage, response: ServerResponse) => {
      const [{ site }, origin] = [listener.endpoint, origins.get(message.socket)];
      if (site && origin) this.#track(answer(this.#service, site, origin, message, response));
    });
    // A client may close its side of the connection once it has sent its request, as netcat does.
    Object.assign(server, { httpAllowHalfOpen: true, maxHeadersCount: 0 });
    // It gets a connection only after the layers, but has to be the one that listens, or it checks no time-outs.
    const readers = server.listeners('connection');
    const accept: Accept = (socket, origin) => {
      origins.set(socket, origin);
      for (const read of readers) read.call(server, socket);
      socket.resume();
    };
    return [server.removeAllListeners('connection').on('clientError', refuseMalformed), accept];
  }

  async #unwrap(outer: Socket, { wrappers, protocol }: Endpoint, accept: Accept): Promise<void> {
    const { config, log } = this.#service;
    this.#sockets.set(outer, protocol.gauge);
    const end = () => outer.destroy();
    outer.once('close', () => this.#sockets.delete(outer)).on('error', end);
    let [socket, origin] = [outer, originOf(outer)];
    const timer = wrappers.length > 0 ? setTimeout(end, GREETING_SECONDS * 1000) : undefined;
    try {
      for (const wrapper of wrappers) {
        if (wrapper === 'proxy1') origin = forwarded(origin, await readProxyHeader(socket), config.trustsProxies);
        else [socket, origin] = [(await wrapper.wrap(socket)).on('error', end), { ...origin, isSecure: true }];
      }
      accept(socket, origin);
    } catch (error) {
      log.write('debug', `${origin.address}: ${(error as Error).message}`);
      end();
    } finally {
      clearTimeout(timer);
    }
  }

  async #listen(endpoint: Endpoint): Promise<Listener> {
    const { log } = this.#service;
    const { host, port, optional, yields } = endpoint;
    const listener: Listener = { endpoint };
    const [server, accept] = endpoint.site ? this.#httpServer(listener) : this.#plainServer(listener);
    server.on('connection', (socket: Socket) => this.#unwrap(socket, listener.endpoint, accept));
    try {
      await new Promise<void>((resolve, reject) =>
        server.once('error', reject).listen({ host, port, backlog: 4096 }, resolve),
      );
    } catch (error) {
      const problem = `Cannot listen on ${shown(endpoint, port)}: ${(error as Error).message}`;
      if (yields && !optional) log.write('warning', problem);
      return yields || (optional && errorCode(error) !== 'EADDRINUSE') ? listener : fail('NETWORK_ERROR', problem);
    }
    server.on('error', (error) => log.write('error', `Cannot accept a connection: ${error.message}`));
    const place = endpoint.name.includes('.') ? ` for ${endpoint.name}` : '';
    log.write('information', `Listening on ${shown(endpoint, (server.address() as AddressInfo).port)}${place}`);
    return Object.assign(listener, { server });
  }
}

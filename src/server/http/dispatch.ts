/** Takes a request to its handler, and sees that it gets an answer whatever happens. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { MillraceError, toMillraceError } from '../../runtime/errors.ts';
import { errorCode } from '../../storage/durable/files.ts';
import type { Origin } from '../layers/origin.ts';
import type { Service } from '../service.ts';
import { Delivery } from './delivery.ts';
import { errorText, statusOf } from './errors.ts';
import { headerValue } from './headers.ts';
import { crossOriginHeaders, throughProxies } from './identity.ts';
import { inTime, Reply } from './reply.ts';
import { HttpRequest } from './request.ts';
import { matchRule, type Site } from './rules.ts';

/** For how many seconds the rest of a refused body is taken and thrown away, so that the client gets to read why. */
const LINGER = 10;

function noted({ monitor, log }: Service, { socket }: IncomingMessage, thrown: unknown): MillraceError {
  const error = toMillraceError(thrown);
  monitor.noteError(error);
  const isRoutine = error.codeName === 'QUERY_WAS_CANCELLED' || socket.destroyed;
  log.write(
    isRoutine ? 'debug' : 'error',
    `${socket.remoteAddress ?? 'A client that has gone'}: ${errorText(error, 1000)}`,
  );
  return error;
}

async function dispatch(
  service: Service,
  site: Site,
  origin: Origin,
  message: IncomingMessage,
  reply: Reply,
): Promise<void> {
  const { config } = service;
  const request = new HttpRequest(message, throughProxies(message, origin, config.trustsProxies), config.settings);
  const crossOrigin = crossOriginHeaders(request, config.originHeaders);
  reply.set(crossOrigin ?? []);
  if (request.method === 'OPTIONS') return reply.send(crossOrigin ? 200 : 403, '');
  const found = matchRule(site.rules, request);
  if (!found) return reply.send(404, site.notFound);
  const { headers, handler } = found.rule;
  const delivery = new Delivery(request, reply, headers, config.settings);
  reply.set(headers);
  try {
    await handler({ service, request, reply, delivery }, found.captures);
  } catch (thrown) {
    await delivery.finish(noted(service, message, thrown));
  }
}

/** Never rejects. It resolves when the answer has left, or cannot. */
export async function answer(
  service: Service,
  site: Site,
  origin: Origin,
  message: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { config, isStopping } = service;
  const reply = new Reply(response);
  reply.set([
    ['Content-Type', 'text/plain; charset=UTF-8'],
    ['X-Content-Type-Options', 'nosniff'],
    ['X-ClickHouse-Server-Display-Name', headerValue(config.displayName)],
    ...(isStopping ? [['Connection', 'close'] as const] : []),
    ...site.headers,
  ]);
  try {
    await dispatch(service, site, origin, message, reply);
  } catch (thrown) {
    const error = noted(service, message, thrown);
    reply.set([['X-ClickHouse-Exception-Code', String(error.code)]]);
    if (response.headersSent) reply.abandon();
    else reply.send(statusOf(error), `${errorText(error)}\n`);
  }
  message.removeAllListeners('readable').resume();
  if (!message.complete) setTimeout(() => message.complete || message.socket.destroy(), LINGER * 1000).unref();
  await inTime(reply.closed, config.settings.http_send_timeout, 'http_send_timeout').catch(() => reply.abandon());
}

/** For what Node.js cannot read as a request. */
export function refuseMalformed(cause: Error, socket: Duplex): void {
  const code = errorCode(cause);
  // A response may be under way, which these bytes must not be taken for a part of.
  if (!socket.writable || Reflect.get(socket, '_httpMessage') || !/^HPE_/.test(String(code))) {
    if (!socket.writableEnded) socket.destroy();
    return;
  }
  const error =
    code === 'HPE_HEADER_OVERFLOW'
      ? new MillraceError('QUERY_IS_TOO_LARGE', 'The URL or the headers are too long: see http_max_uri_size')
      : new MillraceError('BAD_ARGUMENTS', 'The request is not well-formed HTTP');
  const body = `${errorText(error)}\n`;
  socket.end(
    `HTTP/1.1 ${statusOf(error)} Refused\r\nConnection: close\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
  );
  setTimeout(() => socket.destroy(), LINGER * 1000).unref();
}

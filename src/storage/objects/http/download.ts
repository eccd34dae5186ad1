/** GET requests: redirects, failover, and going on where a response broke off. */
import { createHash, type Hash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { fail, MillraceError } from '../../../runtime/errors.ts';
import type { LocationContext } from '../location.ts';
import { type Address, type Headers, redirected, shown } from './address.ts';
import { Backoff, Exchange, statusError, Transient } from './exchange.ts';

const REDIRECTS = [301, 302, 303, 307, 308];

export interface Answer {
  /** Before any redirect. */
  readonly address: Address;
  readonly exchange: Exchange;
  readonly response: IncomingMessage;
}

async function get(address: Address, own: Headers, context: LocationContext): Promise<Answer> {
  const most = context.settings.max_http_get_redirects;
  for (let hops = 0, current = address; ; hops++) {
    const exchange = await Exchange.open('GET', current, own, context);
    const response = await exchange.response();
    const { statusCode: status = 0, headers } = response;
    if (status < 300 && (status !== 206 || own.length > 0)) return { address, exchange, response };
    exchange.close();
    if (!REDIRECTS.includes(status) || !headers.location) throw statusError(current.url, response);
    if (hops >= most)
      fail('TOO_MANY_REDIRECTS', `${shown(address.url)} redirects more than max_http_get_redirects = ${most} times`);
    current = redirected(current, headers.location);
  }
}

/** The answer of the first mirror that gives one. Each try goes through them all. */
export function getAny(mirrors: readonly Address[], context: LocationContext): Promise<Answer> {
  return new Backoff(context).retry(async () => {
    const errors: MillraceError[] = [];
    for (const mirror of mirrors) {
      try {
        return await get(mirror, [], context);
      } catch (error) {
        if (!(error instanceof MillraceError) || context.signal.aborted) throw error;
        errors.push(error);
      }
    }
    throw errors.find((error) => error instanceof Transient) ?? errors[0];
  });
}

/** What tells one version of a resource from another, if anything does. A weak ETag does not. */
function versionOf({ headers }: IncomingMessage): string | undefined {
  return headers.etag?.startsWith('"') ? headers.etag : headers['last-modified'];
}

export function lengthOf({ headers }: IncomingMessage): number | undefined {
  return headers['content-length'] === undefined ? undefined : Number(headers['content-length']);
}

export function offersRanges(response: IncomingMessage): boolean {
  return response.headers['accept-ranges'] === 'bytes' && lengthOf(response) !== undefined;
}

const changed = ({ address }: Answer) =>
  fail('CANNOT_READ_ALL_DATA', `${shown(address.url)} changed while it was read`);

/** Asks for some bytes of what was first answered. The server may give all of it instead, with the status 200. */
export async function getRange(first: Answer, from: number, to: number, context: LocationContext): Promise<Answer> {
  const answer = await get(first.address, [['Range', `bytes=${from}-${to - 1}`]], context);
  const { statusCode, headers } = answer.response;
  const length = lengthOf(first.response);
  const fits =
    statusCode === 206
      ? headers['content-range'] === `bytes ${from}-${to - 1}/${length}`
      : lengthOf(answer.response) === length;
  if (fits && versionOf(answer.response) === versionOf(first.response)) return answer;
  answer.exchange.close();
  return changed(first);
}

/**
 * The bytes from `from` to `to`, or to the end, each given once however often the connection breaks. It starts
 * with `opened` if there is one. A resource that has no ranges or no version is fetched again from its start, and
 * must begin with the very bytes that were already given.
 */
export async function* download(
  first: Answer,
  context: LocationContext,
  { opened, range }: { readonly opened?: Answer; readonly range?: readonly [from: number, to: number] },
): AsyncGenerator<Uint8Array> {
  const [from, to] = range ?? [0, lengthOf(first.response) ?? Infinity];
  const byRange = range !== undefined || (offersRanges(first.response) && versionOf(first.response) !== undefined);
  const newDigest = (): Hash | undefined => (byRange ? undefined : createHash('sha1'));
  const given = newDigest();
  const backoff = new Backoff(context);
  let position = from;

  async function* rest({ exchange, response }: Answer): AsyncGenerator<Uint8Array> {
    let repeated = response.statusCode === 206 ? 0 : position;
    const seen = newDigest();
    for await (const chunk of exchange.body()) {
      const old = chunk.subarray(0, repeated);
      seen?.update(old);
      repeated -= old.length;
      if (old.length > 0 && repeated === 0 && seen?.copy().digest('hex') !== given?.copy().digest('hex'))
        changed(first);
      const fresh = chunk.subarray(old.length, byRange ? old.length + to - position : undefined);
      if (fresh.length === 0) continue;
      given?.update(fresh);
      position += fresh.length;
      backoff.reset();
      yield fresh;
    }
    if (repeated > 0) changed(first);
    if (byRange && position < to)
      throw new Transient('NETWORK_ERROR', `The response of ${shown(exchange.url)} was cut short`);
  }

  for (let answer = opened; ; answer = undefined) {
    try {
      answer ??= await (byRange ? getRange(first, position, to, context) : get(first.address, [], context));
      return yield* rest(answer);
    } catch (error) {
      if (byRange && position === to) return;
      await backoff.after(error);
    }
  }
}

/** Who sends a request, and from where. */
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { authenticate, type Credentials } from '../../engine/access/authenticate.ts';
import type { Principal } from '../../engine/access/principal.ts';
import type { QuotaKeys } from '../../engine/access/quotas.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail, MillraceError } from '../../runtime/errors.ts';
import { forwarded, type Origin } from '../layers/origin.ts';
import type { Headers } from './headers.ts';
import { acceptTicket } from './negotiate.ts';
import type { Exchange } from './query.ts';
import type { HttpRequest } from './request.ts';

const NEGOTIATE = /^Negotiate +(\S+)$/i;
const ALLOW_ORIGIN = 'access-control-allow-origin';

/** The headers for a request from a web origin that the configuration allows. Any other gets none. */
export function crossOriginHeaders(request: HttpRequest, configured: Headers): Headers | undefined {
  const origin = request.header('origin');
  const isAllowance = ([name]: Headers[number]) => name.toLowerCase() === ALLOW_ORIGIN;
  const allowance = configured.find((header) => isAllowance(header) && (header[1] === '*' || header[1] === origin));
  return origin && allowance
    ? [allowance, ['Vary', 'Origin'], ...configured.filter((header) => !isAllowance(header))]
    : undefined;
}

/** A browser sends a page's requests wherever the page likes, and says here whose page it was. */
function checkOrigin(request: HttpRequest, configured: Headers): void {
  const [origin, site] = [request.header('origin'), request.header('sec-fetch-site')];
  const isOwn = site
    ? site === 'same-origin' || site === 'none'
    : !origin || origin.replace(/^https?:\/\//, '') === request.header('host');
  if (!isOwn && !crossOriginHeaders(request, configured))
    fail(
      'ACCESS_DENIED',
      'A page of another web origin cannot run queries, unless http_options_response allows that origin',
    );
}

/** Any other name may be a web site's own, which has been made to lead to this machine. */
function namesThisMachine(host = 'localhost'): boolean {
  const name = host.replace(/:\d*$/, '').replace(/^\[(.*)\]$/, '$1');
  return /^(.+\.)?localhost\.?$/i.test(name) || isIP(name) !== 0;
}

/** As byte strings. */
function loginOf(request: HttpRequest): readonly [user: string | undefined, password: string | undefined] {
  const authorization = request.header('authorization');
  const basic =
    authorization &&
    !NEGOTIATE.test(authorization) &&
    (/^Basic +(\S+)$/i.exec(authorization) ??
      fail('AUTHENTICATION_FAILED', 'The schemes of Authorization are Basic and Negotiate'));
  const ways = [
    [request.header('x-clickhouse-user'), request.header('x-clickhouse-key')],
    basic ? Buffer.from(basic[1], 'base64').toString('latin1').split(/:(.*)/s) : [],
    [request.field('user'), request.field('password')],
  ].filter(([user, password]) => user || password);
  if (ways.length > 1)
    fail(
      'AUTHENTICATION_FAILED',
      'Give credentials in one way only: in Authorization, in X-ClickHouse headers, or in the URL',
    );
  return [ways[0]?.[0], ways[0]?.[1]];
}

export function throughProxies({ headers }: IncomingMessage, origin: Origin, isTrusted: boolean): Origin {
  if (!['x-forwarded-for', 'forwarded', 'x-real-ip'].some((name) => name in headers)) return origin;
  // The last is the one that the nearest proxy added. A client can write the others.
  const last = headers['x-forwarded-for']?.toString().split(',').at(-1)?.trim();
  return forwarded(origin, origin.forwardedFor ?? last, isTrusted);
}

async function claimOf({ service, request, reply }: Exchange): Promise<Pick<Credentials, 'user' | 'proof'>> {
  const [user, password = ''] = loginOf(request);
  const [, token] = NEGOTIATE.exec(request.header('authorization') ?? '') ?? [];
  if (token === undefined) return { user: decodeUtf8(user || 'default'), proof: password };
  const ticket = await acceptTicket(service, token);
  if (user && decodeUtf8(user) !== ticket.user) fail('AUTHENTICATION_FAILED', "The user is not the Kerberos ticket's");
  if (ticket.response) reply.set([['WWW-Authenticate', `Negotiate ${ticket.response}`]]);
  return {
    user: ticket.user,
    proof: ({ method, secret }) => method === 'kerberos' && (secret === '' || secret === ticket.realm),
  };
}

/** The request's user, if the request may be answered at all. */
export async function identify(exchange: Exchange): Promise<{ user: Principal; keys: QuotaKeys }> {
  const { service, request, reply } = exchange;
  checkOrigin(request, service.config.originHeaders);
  const { address, forwardedFor } = request.origin;
  const keys = {
    ip_address: address,
    forwarded_ip_address: forwardedFor,
    client_key: request.text('quota_key', 'x-clickhouse-quota'),
  };
  const isLocal = request.origin.isLocal && namesThisMachine(request.header('host'));
  try {
    return { user: await authenticate(service.access, { ...(await claimOf(exchange)), isLocal, keys }), keys };
  } catch (error) {
    if (error instanceof MillraceError && error.codeName === 'REQUIRED_PASSWORD')
      reply.set([['WWW-Authenticate', [...(service.config.kerberos ? ['Negotiate'] : []), 'Basic realm="Millrace"']]]);
    throw error;
  }
}

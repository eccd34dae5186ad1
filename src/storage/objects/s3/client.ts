/** Signed requests to one bucket, tried again where that may help. */
import { createHash } from 'node:crypto';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { AwsV4Signer } from 'aws4fetch';
import { XMLParser } from 'fast-xml-parser';
import { fail, MillraceError } from '../../../runtime/errors.ts';
import { checkHeaders, type Headers, shown } from '../http/address.ts';
import { Backoff, Exchange, type Method, NotFound, Transient } from '../http/exchange.ts';
import type { LocationContext } from '../location.ts';
import { type Credentials, regionOf } from './address.ts';

export interface Account {
  readonly credentials: Credentials | undefined;
  readonly headers: Headers;
  readonly region?: string;
}

export interface S3Request {
  readonly method: Method;
  readonly key?: string;
  readonly query?: Readonly<Record<string, string | undefined>>;
  readonly headers?: Headers;
  readonly body?: Uint8Array;
}

/** The elements of the answers that are used. */
export interface S3Document {
  readonly Error?: { readonly Code?: string };
  readonly ListBucketResult?: {
    readonly Contents?: readonly { readonly Key: string; readonly Size: string; readonly ETag?: string }[];
    readonly IsTruncated?: string;
    readonly NextContinuationToken?: string;
  };
  readonly InitiateMultipartUploadResult?: { readonly UploadId?: string };
  readonly CompleteMultipartUploadResult?: object;
}

const SEND_BYTES = 2 ** 20;
const LONGEST_DOCUMENT = 2 ** 26;
const PASSING = /^(RequestTimeout|SlowDown|InternalError|ServiceUnavailable|BadDigest)$/;
const TIMEOUT_NAMES = {
  http_connection_timeout: 's3_connect_timeout_ms',
  http_send_timeout: 's3_request_timeout_ms',
  http_receive_timeout: 's3_request_timeout_ms',
};

const parser = new XMLParser({
  parseTagValue: false,
  trimValues: false,
  htmlEntities: true,
  processEntities: { maxTotalExpansions: Infinity, maxExpandedLength: Infinity },
  isArray: (name) => name === 'Contents',
});

/** As a signature has it. */
const escaped = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);

async function documentOf(exchange: Exchange): Promise<S3Document> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of exchange.body()) {
    length += chunk.length;
    if (length > LONGEST_DOCUMENT) fail('S3_ERROR', `${shown(exchange.url)} gave an answer that is too long`);
    chunks.push(chunk);
  }
  const text = Buffer.concat(chunks).toString().trim();
  try {
    return /<!DOCTYPE/i.test(text) ? {} : parser.parse(text, true);
  } catch {
    return {};
  }
}

/** Only the code is taken from the body, since a server may repeat the request's credentials there. */
function refusal(
  url: URL,
  { statusCode: status = 0, statusMessage }: IncomingMessage,
  { Error: error }: S3Document,
): MillraceError {
  const code = /^\w{1,64}$/.exec(String(error?.Code ?? ''))?.[0];
  const passes = status === 408 || status === 429 || (status >= 500 && status !== 501) || PASSING.test(code ?? '');
  const Kind = status === 404 ? NotFound : passes ? Transient : MillraceError;
  if (status === 412) return new MillraceError('CANNOT_READ_ALL_DATA', `${shown(url)} changed while it was read`);
  return new Kind('S3_ERROR', `${shown(url)} answered ${status} ${code ?? statusMessage}`);
}

export class S3Client {
  readonly account: Account;
  readonly context: LocationContext;
  #bucketUrl: string;
  #region: string;

  constructor(bucketUrl: string, account: Account, context: LocationContext) {
    const {
      s3_connect_timeout_ms: connect,
      s3_request_timeout_ms: request,
      s3_retry_attempts: retries,
    } = context.settings;
    const own = {
      http_connection_timeout: connect / 1000,
      http_send_timeout: request / 1000,
      http_receive_timeout: request / 1000,
      http_max_tries: retries + 1,
    };
    checkHeaders(account.headers);
    this.account = account;
    this.context = { ...context, settings: { ...context.settings, ...own }, timeoutNames: TIMEOUT_NAMES };
    this.#bucketUrl = bucketUrl;
    this.#region = account.region ?? regionOf(new URL(bucketUrl));
  }

  /** The same bucket, with what has been learnt of it. */
  within(context: LocationContext): S3Client {
    return new S3Client(this.#bucketUrl, { ...this.account, region: this.#region }, context);
  }

  urlOf({ key = '', query = {} }: Omit<S3Request, 'method'>): URL {
    if (/(^|\/)\.\.?(\/|$)/.test(key))
      fail('BAD_ARGUMENTS', `The key ${key} has . or .. for a folder, which a URL cannot`);
    const pairs = Object.entries(query).flatMap(([name, value]) =>
      value === undefined ? [] : [`${name}=${escaped(value)}`],
    );
    return new URL(
      this.#bucketUrl + key.split('/').map(escaped).join('/') + (pairs.length > 0 ? `?${pairs.join('&')}` : ''),
    );
  }

  /** One try. The caller reads the body, or closes the exchange. */
  async open(request: S3Request, mayMove = true): Promise<{ exchange: Exchange; response: IncomingMessage }> {
    const { method, body } = request;
    const url = this.urlOf(request);
    const described: Headers = body
      ? [
          ['Content-MD5', createHash('md5').update(body).digest('base64')],
          ['Content-Length', String(body.length)],
        ]
      : [];
    const exchange = await Exchange.open(
      method,
      { url, headers: [] },
      await this.#signed(method, url, [...this.account.headers, ...(request.headers ?? []), ...described]),
      this.context,
    );
    for (let at = 0; body && at < body.length; at += SEND_BYTES)
      await exchange.send(body.subarray(at, at + SEND_BYTES));
    const response = await exchange.response();
    if ((response.statusCode ?? 0) < 300) return { exchange, response };
    const error = refusal(url, response, await documentOf(exchange));
    const region = /^[a-z\d-]+$/.exec(String(response.headers['x-amz-bucket-region'] ?? ''))?.[0];
    if (!mayMove || !region || region === this.#region) throw error;
    this.#region = region;
    this.#bucketUrl = this.#bucketUrl.replace(
      /^(https?:\/\/(?:[^/]+\.)?s3)(?:[.-][a-z\d-]+)?(\.amazonaws\.com\/)/,
      `$1.${region}$2`,
    );
    return this.open(request, false);
  }

  /** An answer of 200 can still hold an error. */
  call(request: S3Request): Promise<{ headers: IncomingHttpHeaders; document: S3Document }> {
    return new Backoff(this.context).retry(async () => {
      const { exchange, response } = await this.open(request);
      const document = await documentOf(exchange);
      if (document.Error) throw refusal(exchange.url, response, document);
      return { headers: response.headers, document };
    });
  }

  async #signed(method: Method, url: URL, headers: Headers): Promise<Headers> {
    const { credentials } = this.account;
    if (!credentials) return headers;
    if (/[^!-~]/.test(credentials.accessKeyId + (credentials.sessionToken ?? '')))
      fail('BAD_ARGUMENTS', 'An access key or a token has a character that none may');
    const signer = new AwsV4Signer({
      ...credentials,
      method,
      url: url.href,
      headers: headers.map(([name, value]) => [name, value]),
      service: 's3',
      region: this.#region,
    });
    return [...(await signer.sign()).headers];
  }
}

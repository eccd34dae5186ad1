/** Finding a bucket's objects, and reading them. */

import { fail } from '../../../runtime/errors.ts';
import { shown } from '../http/address.ts';
import { Backoff, NotFound, stoppable, Transient } from '../http/exchange.ts';
import type { OpenObject, StoredObject } from '../location.ts';
import { wildcardRegex } from '../patterns.ts';
import { RangedSource } from '../remote/ranged-source.ts';
import { UNIT } from '../remote/segment-cache.ts';
import type { S3Client } from './client.ts';

export interface S3Object {
  readonly key: string;
  readonly versionId?: string;
  readonly size: number;
  readonly etag: string | undefined;
}

/** Undefined if there is no such object. */
export async function findObject(client: S3Client, key: string, versionId?: string): Promise<S3Object | undefined> {
  try {
    const { headers } = await client.call({ method: 'HEAD', key, query: { versionId } });
    const size = Number(headers['content-length']);
    return size >= 0
      ? { key, versionId, size, etag: headers.etag }
      : fail('S3_ERROR', `${shown(client.urlOf({ key }))} does not tell its size`);
  } catch (error) {
    if (error instanceof NotFound) return undefined;
    throw error;
  }
}

export async function matchObjects(client: S3Client, pattern: string): Promise<S3Object[]> {
  const [regex, prefix] = [wildcardRegex(pattern), pattern.replace(/[*?{].*/s, '')];
  const query = {
    'list-type': '2',
    'max-keys': String(client.context.settings.s3_list_object_keys_size || 1000),
    prefix,
  };
  const found: S3Object[] = [];
  for (let token: string | undefined, isLast = false; !isLast; ) {
    const page = (await client.call({ method: 'GET', query: { ...query, 'continuation-token': token } })).document
      .ListBucketResult;
    isLast = page?.IsTruncated === 'false';
    if (!page || (!isLast && (!page.NextContinuationToken || page.NextContinuationToken === token)))
      return fail('S3_ERROR', `${shown(client.urlOf({}))} did not give a whole list of its objects`);
    for (const { Key: key, Size: size, ETag: etag } of page.Contents ?? [])
      if (regex.test(key) && !key.endsWith('/')) found.push({ key, size: Number(size), etag });
    token = page.NextContinuationToken;
  }
  return found;
}

/** It goes on where an answer broke off. */
async function* fetchRange(
  client: S3Client,
  { key, versionId, size, etag }: S3Object,
  from: number,
  to: number,
): AsyncGenerator<Uint8Array> {
  const backoff = new Backoff(client.context);
  for (let position = from; position < to; ) {
    try {
      const range = `${position}-${to - 1}`;
      const headers = [['Range', `bytes=${range}`] as const, ...(etag ? [['If-Match', etag] as const] : [])];
      const { exchange, response } = await client.open({ method: 'GET', key, query: { versionId }, headers });
      const given =
        response.headers['content-range'] ??
        `bytes 0-${Number(response.headers['content-length']) - 1}/${response.headers['content-length']}`;
      if (given !== `bytes ${range}/${size}`) {
        exchange.close();
        fail('CANNOT_READ_ALL_DATA', `${shown(exchange.url)} changed while it was read, or does not serve ranges`);
      }
      for await (const chunk of exchange.body()) {
        const part = chunk.subarray(0, to - position);
        position += part.length;
        backoff.reset();
        yield part;
      }
      if (position < to) throw new Transient('NETWORK_ERROR', `The response of ${shown(exchange.url)} was cut short`);
    } catch (error) {
      await backoff.after(error);
    }
  }
}

async function openObject(shared: S3Client, object: S3Object): Promise<OpenObject> {
  const [context, stop] = stoppable(shared.context);
  const client = shared.within(context);
  const { key, versionId, size, etag } = object;
  const url = client.urlOf({ key, query: { versionId } });
  // Whoever may list an object need not be allowed to read it, so each account has a copy of its own.
  const identity = JSON.stringify([url, client.account.credentials?.accessKeyId, client.account.headers]);
  const cached = etag ? await (await context.cache?.())?.of(identity, `${etag} ${size}`) : undefined;
  const source = new RangedSource(
    { name: shown(url), size, fetch: (from, to) => fetchRange(client, object, from, to) },
    cached,
  );
  return {
    source,
    size,
    close() {
      stop();
      return source.settle();
    },
  };
}

/** A small object is fetched whole once it is expected, since many are read one after another. */
export function storedObject(client: S3Client, bucket: string, object: S3Object): StoredObject {
  let early: Promise<OpenObject> | undefined;
  return {
    path: `${bucket}/${object.key}`,
    size: object.size,
    expect() {
      if (early || object.size > UNIT) return;
      early = openObject(client, object);
      // A failure comes again when it is read.
      early.then(({ source }) => source.peek(1)).catch(() => {});
    },
    open() {
      const opening = early ?? openObject(client, object);
      early = undefined;
      return opening;
    },
  };
}

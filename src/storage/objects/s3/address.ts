/** Where a bucket is, and the keys that sign for it. */
import { fail } from '../../../runtime/errors.ts';
import type { Parameters } from '../../outside/parameters.ts';
import { parseUrl } from '../http/address.ts';
import type { LocationContext } from '../location.ts';

export interface Credentials {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string;
}

export interface S3Address {
  /** It ends in a slash. */
  readonly bucketUrl: string;
  readonly bucket: string;
  /** It may be a pattern. */
  readonly key: string;
  readonly versionId?: string;
}

const SHORTHANDS: readonly (readonly [RegExp, string])[] = [
  [/^s3[an]?:\/\/([^/.]+)/i, 'https://$1.s3.amazonaws.com'],
  // No certificate covers a name with a dot.
  [/^s3[an]?:\/\//i, 'https://s3.amazonaws.com/'],
  [/^gc?s:\/\//i, 'https://storage.googleapis.com/'],
];

/** A host whose name begins with the bucket's. */
const VIRTUAL_HOST = /^(.+)\.(s3(express)?[.-]|(cos|obs|oss)[.-]|storage\.googleapis\.com$)/;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** It is not read as a URL, in which `?` would begin a query. */
export function parseS3Address(written: string): S3Address {
  const text = SHORTHANDS.reduce((url, [pattern, replacement]) => url.replace(pattern, replacement), written);
  const [, start = '', path = '', versionId] = /^(\w+:\/\/[^/]+)\/?(.*?)(?:\?versionId=([^&/]+))?$/s.exec(text) ?? [];
  const { origin, hostname, username } = parseUrl(start);
  const hosted = VIRTUAL_HOST.exec(hostname)?.[1];
  const [bucket, ...rest] = hosted ? [hosted, path] : path.split('/');
  const key = decoded(rest.join('/'));
  if (username || !bucket || /[^\w.{}-]/.test(bucket) || !key)
    fail('BAD_ARGUMENTS', 'An S3 URL is written as https://host/bucket/key, or s3://bucket/key');
  return { bucketUrl: hosted ? `${origin}/` : `${origin}/${bucket}/`, bucket, key, versionId };
}

export function regionOf({ hostname }: URL): string {
  if (hostname.endsWith('googleapis.com')) return 'auto';
  const named = /(?:^|\.)s3[.-](?:dualstack\.)?([a-z]{2}(?:-[a-z]+)+-\d+)\./.exec(hostname)?.[1];
  return named ?? (process.env.AWS_REGION || process.env.AWS_DEFAULT_REGION || 'us-east-1');
}

/** Without any, requests are not signed. No metadata service is ever asked for them. */
export function credentialsOf(parameters: Parameters, { confinement }: LocationContext): Credentials | undefined {
  const [accessKeyId, secretAccessKey, sessionToken] = ['access_key_id', 'secret_access_key', 'session_token'].map(
    (key) => parameters.text(key),
  );
  if (parameters.flag('no_sign_request') || parameters.text('nosign')) return undefined;
  if (accessKeyId || secretAccessKey)
    return {
      accessKeyId: parameters.required('access_key_id'),
      secretAccessKey: parameters.required('secret_access_key'),
      sessionToken,
    };
  const { AWS_ACCESS_KEY_ID: id, AWS_SECRET_ACCESS_KEY: secret, AWS_SESSION_TOKEN: token } = process.env;
  const isAllowed = parameters.flag('use_environment_credentials', true) && (confinement?.lendsKeys ?? true);
  return isAllowed && id && secret
    ? { accessKeyId: id, secretAccessKey: secret, sessionToken: token || undefined }
    : undefined;
}

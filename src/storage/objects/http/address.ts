/** Where a request goes, and the credentials that go with it. */
import { fail } from '../../../runtime/errors.ts';

/** Each value is a string of bytes. */
export type Headers = readonly (readonly [name: string, value: string])[];

export interface Address {
  readonly url: URL;
  readonly headers: Headers;
}

/** These say where a message ends or which bytes it has, so they are not the user's to set. */
const RESERVED = /^(content-length|transfer-encoding|connection|upgrade|expect|trailer|range|if-range)$/i;

/** Without the user, the password and the query, any of which may be a secret. */
export const shown = (url: URL): string => url.origin + url.pathname;

/** The messages do not repeat the text, since there is no telling which part of it is a secret. */
export function parseUrl(text: string, base?: URL): URL {
  const what = base ? `The redirect from ${shown(base)}` : 'The URL';
  let url: URL;
  try {
    url = new URL(text, base);
    decodeURIComponent(url.username + url.password);
  } catch {
    return fail('BAD_ARGUMENTS', `${what} is not well formed`);
  }
  return /^https?:$/.test(url.protocol) ? url : fail('BAD_ARGUMENTS', `${what} must begin with http:// or https://`);
}

export function checkHeaders(headers: Headers): void {
  for (const [name, value] of headers) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) fail('BAD_ARGUMENTS', "A header's name has a character that none may");
    if (RESERVED.test(name)) fail('BAD_ARGUMENTS', `Header ${name} cannot be set`);
    if (/[^\t -~\x80-\xff]/.test(value))
      fail('BAD_ARGUMENTS', `The value of header ${name} has a line break or a control character`);
  }
}

/** Any header may be a credential, so none goes to another origin. */
export function redirected(from: Address, location: string): Address {
  const url = parseUrl(location, from.url);
  if (url.origin !== from.url.origin) return { url, headers: [] };
  if (url.username === '') [url.username, url.password] = [from.url.username, from.url.password];
  return { url, headers: from.headers };
}

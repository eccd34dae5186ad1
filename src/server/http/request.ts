import type { IncomingMessage } from 'node:http';
import type { Settings } from '../../engine/settings.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import type { Origin } from '../layers/origin.ts';

export const percentDecoded = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));

const UTF8_RUN =
  /((?:[^\\\x80-\xff]|\\[^\x80-\xff]|[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}){1,1000})|[\x80-\xff]/g;

/** Bytes as SQL, or as a parameter's text. One that is not UTF-8 becomes an escape, so that a string keeps it. */
export function escapedText(bytes: string): string {
  return bytes.replace(UTF8_RUN, (byte, run?: string) =>
    run ? decodeUtf8(run) : `\\x${byte.charCodeAt(0).toString(16)}`,
  );
}

/** A request's line and headers. */
export class HttpRequest {
  readonly message: IncomingMessage;
  readonly method: string;
  /** As it was sent. */
  readonly path: string;
  readonly queryString: string;
  readonly origin: Origin;
  /** Those of the URL, then those of a form. The values are byte strings. */
  readonly fields: [name: string, value: string][];

  constructor(message: IncomingMessage, origin: Origin, limits: Settings) {
    const { url = '/', method = 'GET', rawHeaders } = message;
    const exceeds = (
      size: number,
      limit: 'http_max_uri_size' | 'http_max_fields' | 'http_max_field_value_size',
      what: string,
    ) => {
      if (size > (limits[limit] || Infinity)) fail('QUERY_IS_TOO_LARGE', `${what}: ${limit} is ${limits[limit]}`);
    };
    exceeds(url.length, 'http_max_uri_size', 'The URL is too long');
    exceeds(rawHeaders.length / 2, 'http_max_fields', 'There are too many headers');
    for (const header of rawHeaders) exceeds(header.length, 'http_max_field_value_size', 'A header is too long');
    const [, path, queryString = ''] = /^(?:https?:\/\/[^/?]*)?([^?]*)(?:\?(.*))?$/s.exec(url) ?? [];
    const pairs = queryString.split('&').filter(Boolean);
    exceeds(pairs.length, 'http_max_fields', 'The URL has too many parameters');
    this.message = message;
    this.method = method;
    this.path = path || '/';
    this.queryString = queryString;
    this.origin = origin;
    this.fields = pairs.map((pair) => {
      const [name, value = ''] = pair.replaceAll('+', ' ').split(/=(.*)/s).map(percentDecoded);
      return [decodeUtf8(name), value];
    });
  }

  /** As a byte string. */
  field(name: string): string | undefined {
    return this.fields.find(([other]) => other === name)?.[1];
  }

  /** As a byte string. */
  header(name: string): string | undefined {
    const value = this.message.headers[name];
    return Array.isArray(value) ? value[0] : value;
  }

  /** A field's text, or else a header's. The empty text counts as none. */
  text(field: string, header?: string): string | undefined {
    return decodeUtf8(this.field(field) || (header && this.header(header)) || '') || undefined;
  }

  flag(name: string): boolean {
    const value = this.field(name) ?? '0';
    if (!/^(0|1|true|false)$/i.test(value)) fail('BAD_ARGUMENTS', `Parameter ${name} takes 0 or 1`);
    return /^(1|true)$/i.test(value);
  }
}

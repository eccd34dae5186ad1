/** POST requests. */
import type { LocationContext, ObjectWriter, WriteRequest } from '../location.ts';
import { streamWriter } from '../stream-writer.ts';
import type { Address } from './address.ts';
import { Backoff, Exchange } from './exchange.ts';

const CONTENT_TYPES: readonly (readonly [format: RegExp, type: string])[] = [
  [/^CSV/i, 'text/csv; charset=UTF-8'],
  [/^(TSV|TabSeparated)/i, 'text/tab-separated-values; charset=UTF-8'],
  [/^(JSONEachRow|JSONL|JSONLines|NDJSON)$/i, 'application/x-ndjson; charset=UTF-8'],
  [/^JSON/i, 'application/json; charset=UTF-8'],
  [/^XML$/i, 'application/xml; charset=UTF-8'],
  [/^(Parquet|Arrow|Native|RowBinary|RawBLOB)/i, 'application/octet-stream'],
];

/** The body of the answer. */
export async function* post(address: Address, body: Uint8Array, context: LocationContext): AsyncGenerator<Uint8Array> {
  const exchange = await new Backoff(context).retry(() =>
    Exchange.open('POST', address, [['Transfer-Encoding', 'chunked']], context),
  );
  await exchange.send(body);
  await exchange.response();
  yield* exchange.body();
}

/** An insert, in chunks. The last is sent on commit, so a server never sees a failed insert as whole. */
export function upload(address: Address, request: WriteRequest, context: LocationContext): ObjectWriter {
  const { format, compression } = request;
  const headers: [string, string][] = [
    ['Transfer-Encoding', 'chunked'],
    ['Content-Type', CONTENT_TYPES.find(([formats]) => formats.test(format))?.[1] ?? 'text/plain; charset=UTF-8'],
  ];
  if (compression !== 'none') headers.push(['Content-Encoding', compression === 'brotli' ? 'br' : compression]);

  // Only connecting is tried again: once data has left, the server may have acted on it.
  let connecting: Promise<Exchange> | undefined;
  const connected = () => {
    connecting ??= new Backoff(context).retry(() => Exchange.open('POST', address, headers, context));
    return connecting;
  };
  const outlet = {
    send: async (bytes: Uint8Array) => (await connected()).send(bytes),
    async finish() {
      const exchange = await connected();
      await exchange.response();
      exchange.close();
    },
    async destroy() {
      connecting?.then((exchange) => exchange.close()).catch(() => {});
    },
  };
  return streamWriter(outlet, request);
}

/** What remote write and remote read share: their table, their bodies, and their statuses. */
import type { QualifiedName } from '../../engine/catalog/definition.ts';
import type { StatementContext } from '../../engine/statements/context.ts';
import type { Request } from '../../engine/statements/execute.ts';
import { contextFor } from '../../engine/statements/execute.ts';
import { fail, type MillraceError } from '../../runtime/errors.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import { decompressSnappy, snappySize } from '../../storage/compression/snappy.ts';
import type { Element } from '../config/element.ts';
import { received } from '../http/body.ts';
import type { Handler } from '../http/handlers.ts';
import { type Exchange, runQuery } from '../http/query.ts';

/**
 * Prometheus sends a write again after a 5xx, and after a 429 if it is told to. It sends nothing else meanwhile, so a
 * request that can never succeed must get a 4xx, which is what any error that is not listed gets.
 */
const STATUSES: readonly (readonly [status: number, codeNames: RegExp])[] = [
  [401, /^REQUIRED_PASSWORD$/],
  [403, /^(UNKNOWN_USER|AUTHENTICATION_FAILED|SET_NON_GRANTED_ROLE|ACCESS_DENIED|READONLY)$/],
  [404, /^UNKNOWN_(TABLE|DATABASE)$/],
  [413, /^QUERY_IS_TOO_LARGE$/],
  [415, /^UNSUPPORTED_METHOD$/],
  [429, /^QUOTA_EXCEEDED$/],
  [
    500,
    /^(LOGICAL_ERROR|CORRUPTED_DATA|CHECKSUM_DOESNT_MATCH|CANNOT_OPEN_FILE|CANNOT_\w+_FILE_DESCRIPTOR|NOT_ENOUGH_SPACE)$/,
  ],
  [503, /^(TOO_MANY_SIMULTANEOUS_QUERIES|MEMORY_LIMIT_EXCEEDED|LIMIT_EXCEEDED|TIMEOUT_EXCEEDED|ABORTED|UNFINISHED)$/],
  [503, /^(QUERY_WAS_CANCELLED|QUERY_WITH_SAME_ID_IS_ALREADY_RUNNING|SESSION_IS_LOCKED|SOCKET_TIMEOUT|NETWORK_ERROR)$/],
  [503, /^(ALL_CONNECTION_TRIES_FAILED|POSTGRESQL_CONNECTION_FAILURE|RECEIVED_ERROR_FROM_REMOTE_IO_SERVER|S3_ERROR)$/],
];

const statusOf = ({ codeName }: MillraceError): number =>
  STATUSES.find(([, names]) => names.test(codeName))?.[0] ?? 400;

/** A body is one block, which is held whole. Prometheus's own are a few hundred kilobytes. */
const LARGEST_BODY = 32 << 20;

/** The request's message. Its size is checked before any room is made for it. */
export async function messageOf(
  { request, service }: Exchange,
  { environment, execution }: StatementContext,
  limit = 0,
): Promise<Buffer> {
  const most = Math.min(LARGEST_BODY, limit || Infinity, service.config.numbers.max_decompressed_body_size || Infinity);
  const check = (size: number) => {
    if (size > most) fail('QUERY_IS_TOO_LARGE', `The request's body is too large: it may have ${most} bytes`);
  };
  if (!/^snappy$/i.test(request.header('content-encoding') ?? 'snappy'))
    fail('UNSUPPORTED_METHOD', 'The Content-Encoding must be snappy');
  // Version 2 has other field numbers, and would pass for an empty request.
  if (/proto=(?!"?prometheus\.)/.test(request.header('content-type') ?? ''))
    fail('UNSUPPORTED_METHOD', 'Only version 1 of the protocol is supported: send prometheus.WriteRequest');
  check(Number(request.header('content-length') ?? 0));
  const gather = async () => {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of received(request.message, environment.settings.http_receive_timeout)) {
      size += chunk.length;
      check(size);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  };
  const block = await execution.waitFor(gather());
  check(snappySize(block));
  const message = Buffer.alloc(snappySize(block));
  decompressSnappy(block, message);
  return message;
}

export interface RemoteCall {
  readonly exchange: Exchange;
  readonly context: StatementContext;
  readonly options: Omit<Request, 'sql'>;
  readonly table: QualifiedName;
}

/** A handler that runs as a statement does. `verb` begins what the logs show, and makes it an insert or a query for quotas. */
export function remoteHandler(element: Element, verb: string, work: (call: RemoteCall) => Promise<void>): Handler {
  const written = element.required('table');
  const [, prefix, name] = /^(?:([^.]+)\.)?(.+)$/s.exec(written.text) ?? written.invalid('is empty');
  const database = element.string('database');
  if (prefix && database && prefix !== database) written.invalid('names another database than the element database');
  return (exchange, captures) => {
    // A request cannot choose another database.
    const table = [prefix ?? database ?? exchange.service.config.defaultDatabase, name] as const;
    exchange.delivery.verbatim(statusOf);
    return runQuery(exchange, {
      captures,
      task: async () => ({
        sql: `${verb} ${table.map(quoteName).join('.')}`,
        work: (session, options, execution) =>
          work({ exchange, context: contextFor(session, options, execution), options, table }),
      }),
    });
  };
}

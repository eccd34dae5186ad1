/** Errors as ClickHouse reports them over HTTP. */
import { CLICKHOUSE_VERSION } from '../../functions/introspection/versions.ts';
import type { MillraceError } from '../../runtime/errors.ts';

const STATUSES: readonly (readonly [status: number, codeNames: RegExp])[] = [
  [
    400,
    /^CANNOT_PARSE_(TEXT|ESCAPE_SEQUENCE|QUOTED_STRING|DATE|DATETIME|NUMBER|DOMAIN_VALUE_FROM_STRING|IPV[46]|UUID|INPUT_ASSERTION_FAILED)$/,
  ],
  [
    400,
    /^(BAD_ARGUMENTS|CANNOT_COMPILE_REGEXP|(DUPLICATE|ILLEGAL|THERE_IS_NO)_COLUMN|SYNTAX_ERROR|INCORRECT_DATA|TYPE_MISMATCH|VALUE_IS_OUT_OF_RANGE_OF_DATA_TYPE)$/,
  ],
  [401, /^REQUIRED_PASSWORD$/],
  [403, /^(UNKNOWN_USER|AUTHENTICATION_FAILED|SET_NON_GRANTED_ROLE|ACCESS_DENIED)$/],
  [404, /^UNKNOWN_(TABLE|FUNCTION|IDENTIFIER|TYPE|STORAGE|DATABASE|SETTING|AGGREGATE_FUNCTION|FORMAT|ROLE)$/],
  [408, /^TIMEOUT_EXCEEDED$/],
  [413, /^QUERY_IS_TOO_LARGE$/],
  [501, /^NOT_IMPLEMENTED$/],
  [503, /^(SOCKET_TIMEOUT|CANNOT_OPEN_FILE)$/],
];

/** Clients look for the end of an error within this many bytes of a body's end. */
const LONGEST_TRAILER = 16_000;

export const statusOf = ({ codeName }: MillraceError): number =>
  STATUSES.find(([, names]) => names.test(codeName))?.[0] ?? 500;

export function errorText({ code, codeName, message }: MillraceError, most = Infinity): string {
  const shown = message.length > most ? `${message.slice(0, most)}...` : message;
  return `Code: ${code}. DB::Exception: ${shown}${/[.?^]$/.test(shown) ? '' : '.'} (${codeName}) (version ${CLICKHOUSE_VERSION})`;
}

/** An error after some of the result. The tag, which came in a header, tells it from data that only looks like one. */
export function errorTrailer(error: MillraceError, tag: string): Uint8Array {
  const text = `${errorText(error, LONGEST_TRAILER / 4)}\n`;
  return Buffer.from(`\r\n__exception__\r\n${tag}\r\n${text}${Buffer.byteLength(text)} ${tag}\r\n__exception__\r\n`);
}

/** ClickHouse's errors under the codes that the clients of each protocol act on. */
import type { MillraceError } from '../../runtime/errors.ts';

const STATES: readonly (readonly [codeNames: RegExp, postgres: string, mysql: number, mysqlState: string])[] = [
  [/^(AUTHENTICATION_FAILED|REQUIRED_PASSWORD)$/, '28P01', 1045, '28000'],
  [/ACCESS_DENIED$|^QUERY_IS_PROHIBITED$/, '42501', 1227, '42000'],
  [/^READONLY$/, '25006', 1290, 'HY000'],
  [/^SYNTAX_ERROR$/, '42601', 1064, '42000'],
  [/^UNKNOWN_DATABASE$/, '3D000', 1049, '42000'],
  [/^UNKNOWN_TABLE$/, '42P01', 1146, '42S02'],
  [/^(UNKNOWN_IDENTIFIER|NO_SUCH_COLUMN_IN_TABLE|THERE_IS_NO_COLUMN)$/, '42703', 1054, '42S22'],
  [/^UNKNOWN_(AGGREGATE_)?FUNCTION$/, '42883', 1305, '42000'],
  [/^UNKNOWN_SETTING$/, '42704', 1193, 'HY000'],
  [/^DATABASE_ALREADY_EXISTS$/, '42P04', 1007, 'HY000'],
  [/^TABLE_ALREADY_EXISTS$/, '42P07', 1050, '42S01'],
  [/^(ILLEGAL_TYPE_OF_ARGUMENT|NO_COMMON_TYPE|TYPE_MISMATCH)$/, '42804', 1210, 'HY000'],
  [/^(BAD_ARGUMENTS|(BAD|UNKNOWN)_QUERY_PARAMETER)$/, '22023', 1210, 'HY000'],
  [/^(CANNOT_PARSE_|INCORRECT_DATA$)/, '22P02', 1366, 'HY000'],
  [/^(DECIMAL_OVERFLOW|VALUE_IS_OUT_OF_RANGE_OF_DATA_TYPE)$/, '22003', 1264, '22003'],
  [/^ILLEGAL_DIVISION$/, '22012', 1365, '22012'],
  [/^VIOLATED_CONSTRAINT$/, '23514', 3819, 'HY000'],
  [/^QUERY_WAS_CANCELLED$/, '57014', 1317, '70100'],
  [/^TIMEOUT_EXCEEDED$/, '57014', 3024, 'HY000'],
  [/^MEMORY_LIMIT_EXCEEDED$/, '53200', 1037, 'HY001'],
  [/^(QUOTA_EXCEEDED|LIMIT_EXCEEDED|TOO_MANY_(ROWS|BYTES|SIMULTANEOUS)\w*)$/, '53400', 1226, '42000'],
  [/^(NOT_IMPLEMENTED|UNSUPPORTED_METHOD|SUPPORT_IS_DISABLED)$/, '0A000', 1235, '42000'],
  [/^UNEXPECTED_PACKET_FROM_CLIENT$/, '08P01', 1835, 'HY000'],
  [/^LOGICAL_ERROR$/, 'XX000', 1105, 'HY000'],
];

const stateOf = ({ codeName }: MillraceError) =>
  STATES.find(([names]) => names.test(codeName)) ?? ([undefined, '22000', 1105, 'HY000'] as const);

export const postgresCodeOf = (error: MillraceError): string => stateOf(error)[1];

export function mysqlCodeOf(error: MillraceError): readonly [number: number, state: string] {
  const [, , number, state] = stateOf(error);
  return [number, state];
}

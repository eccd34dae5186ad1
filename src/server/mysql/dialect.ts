import type { Dialect } from '../wire/chatter.ts';

export const MYSQL_DIALECT: Dialect = {
  ignored:
    /^(sql_(mode|auto_is_null|safe_updates|notes|quote_show_create)|(foreign_key|unique)_checks|collation_connection|session_track_\w+|(wait|interactive|net_read|net_write)_timeout|(tx|transaction)_isolation)$/,
  translate(words) {
    const [, connection] = /^KILL QUERY (\d+)$/.exec(words) ?? [];
    if (connection)
      return { verb: 'KILL', sql: `KILL QUERY WHERE startsWith(query_id, 'mysql:${connection}:')`, isSilent: true };
    if (/^SHOW (WARNINGS|ERRORS)\b/.test(words))
      return { verb: 'SHOW', sql: "SELECT '' AS Level, 0 AS Code, '' AS Message LIMIT 0" };
    if (/^SHOW (SESSION |GLOBAL )?VARIABLES\b/.test(words))
      return { verb: 'SHOW', sql: "SELECT '' AS Variable_name, '' AS Value LIMIT 0" };
    return undefined;
  },
};

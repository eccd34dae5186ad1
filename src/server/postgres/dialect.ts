import type { Dialect } from '../wire/chatter.ts';

/** What a client is told as it connects. A backslash in a string is an escape, which one that quotes has to know. */
export const PARAMETERS = {
  server_version: '14.0 (Millrace)',
  server_encoding: 'UTF8',
  client_encoding: 'UTF8',
  DateStyle: 'ISO, MDY',
  IntervalStyle: 'postgres',
  integer_datetimes: 'on',
  standard_conforming_strings: 'off',
};

const SHOWN = new Map(
  Object.entries({ ...PARAMETERS, transaction_isolation: 'read uncommitted' }).map((pair) => [
    pair[0].toUpperCase(),
    pair,
  ]),
);

export const POSTGRES_DIALECT: Dialect = {
  ignored: /^(application_name|extra_float_digits|datestyle|intervalstyle|client_min_messages|bytea_output|jit)$/,
  translate(words, tokens) {
    const shown = SHOWN.get(/^SHOW (\w+)$/.exec(words.replace(' ISOLATION LEVEL', '_ISOLATION'))?.[1] ?? '');
    if (shown) return { verb: 'SHOW', sql: `SELECT '${shown[1]}' AS ${shown[0]}` };
    if (/^(DISCARD|DEALLOCATE( PREPARE)?) ALL$/.test(words)) return { verb: `${tokens[0].key} ALL` };
    if (!/^DEALLOCATE (PREPARE )?\S+$/.test(words)) return undefined;
    const { kind, text } = tokens[tokens.length - 1];
    return { verb: 'DEALLOCATE', name: kind === 'word' ? text.toLowerCase() : text };
  },
};

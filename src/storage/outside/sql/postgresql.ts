import { Socket } from 'node:net';
import { decodeUtf8, encodeUtf8 } from '../../../runtime/bytes.ts';
import { fail } from '../../../runtime/errors.ts';
import { isUtf8 } from '../../../runtime/regex/engines.ts';
import {
  arrayType,
  DATE32,
  type DataType,
  dateTime64Type,
  decimalType,
  FLOAT32,
  FLOAT64,
  INT16,
  INT32,
  INT64,
  STRING,
  UINT8,
  UUID,
} from '../../../runtime/types/data-type.ts';
import { loadDriver } from '../drivers.ts';
import { BATCH_ROWS } from '../table.ts';
import { type Batch, type Dialect, type Spelling, tlsOf } from './dialect.ts';

/** By the number of the type, and of its array. */
const SPELLINGS = new Map<number, Spelling>([
  [16, 'bool'],
  [1000, 'bool'],
  [1184, 'instant'],
  [1185, 'instant'],
]);

const ORDERED = new Map<string, DataType>([
  ['smallint', INT16],
  ['integer', INT32],
  ['bigint', INT64],
  ['date', DATE32],
  ['timestamp without time zone', dateTime64Type(6)],
  ['timestamp with time zone', dateTime64Type(6)],
]);
const OTHERS = new Map<string, DataType>([
  ['real', FLOAT32],
  ['double precision', FLOAT64],
  ['boolean', UINT8],
  ['uuid', UUID],
  ['numeric', decimalType(38, 19)],
]);

const SESSION =
  "SET TimeZone = 'UTC'; SET DateStyle = 'ISO'; SET bytea_output = 'hex'; SET extra_float_digits = 3; SET client_encoding = 'UTF8'";

/** A zero byte would end the statement. */
function checked(text: string): string {
  return text.includes('\0') ? fail('BAD_ARGUMENTS', 'PostgreSQL takes no zero byte in a text or a name') : text;
}

const quoteName = (name: string): string => `"${checked(name).replaceAll('"', '""')}"`;

function literal(text: string): string {
  if (!isUtf8(text)) fail('BAD_ARGUMENTS', 'PostgreSQL takes text only in UTF-8');
  return `E'${checked(decodeUtf8(text)).replace(/['\\]/g, '$&$&')}'`;
}

export const postgresql: Dialect = {
  title: 'PostgreSQL',
  code: 'POSTGRESQL_CONNECTION_FAILURE',
  port: 5432,
  quoteName,
  literal,
  schemaOf: (parameters) => parameters.text('schema'),

  async driver() {
    const { Client } = await loadDriver('pg', async () => (await import('pg')).default);
    return async ({ host, port }, line, parameters) => {
      const socket = new Socket();
      // Everything is given, since the driver would take the rest from the environment.
      const client = new Client({
        host,
        port,
        user: parameters.required('user'),
        password: () => parameters.text('password') ?? '',
        database: parameters.required('database'),
        ssl: tlsOf(parameters) ?? false,
        stream: () => socket,
        keepAlive: true,
        types: { getTypeParser: () => encodeUtf8 },
      });
      client.on('error', (error) => line.fail(error));
      line.onClose(() => {
        setImmediate(() => socket.destroy());
        return client.end();
      });
      await client.connect();
      const run = async (sql: string) => void (await line.reply(client.query(sql)));
      async function* select(sql: string): AsyncGenerator<Batch> {
        await run(`BEGIN READ ONLY; SET LOCAL cursor_tuple_fraction = 1`);
        // A named statement cannot hold a second one.
        await line.reply(client.query({ name: 'declare', text: `DECLARE millrace NO SCROLL CURSOR FOR ${sql}` }));
        // Rows may be large, so the first batch is small.
        for (let count = 256, isLast = false; !isLast; count = Math.min(count * 4, BATCH_ROWS)) {
          const { fields, rows } = await line.reply(
            client.query<(string | null)[]>({ text: `FETCH ${count} FROM millrace`, rowMode: 'array' }),
          );
          isLast = rows.length < count;
          yield {
            columns: fields.map(({ name, dataTypeID }) => ({ name, spelling: SPELLINGS.get(dataTypeID) ?? 'plain' })),
            rows,
          };
        }
      }
      await run(SESSION);
      return { line, run, select };
    };
  },

  columnsQuery: (schema, table) =>
    `SELECT relname, attname, (NOT attnotnull)::int, format_type(atttypid, atttypmod), attndims, atttypid
     FROM pg_attribute JOIN pg_class AS c ON c.oid = attrelid JOIN pg_namespace AS n ON n.oid = relnamespace
     WHERE attnum > 0 AND NOT attisdropped AND relkind IN ('r', 'v', 'm', 'f', 'p')
       AND ${schema ? `nspname = ${literal(encodeUtf8(schema))}` : `pg_table_is_visible(c.oid)${table === undefined ? " AND nspname <> 'pg_catalog'" : ''}`}
       ${table === undefined ? '' : `AND relname = ${literal(encodeUtf8(table))}`} ORDER BY attnum`,

  typeOf([declared, dimensions, id]) {
    const name = declared.replace(/\(.*\)|\[\]/g, '');
    const [, precision, scale] = /^numeric\((\d+),(\d+)\)/.exec(declared)?.map(Number) ?? [];
    const ordered = precision <= 76 && scale <= precision ? decimalType(precision, scale) : ORDERED.get(name);
    const spelling = SPELLINGS.get(Number(id)) ?? 'plain';
    let type = ordered ?? OTHERS.get(name) ?? STRING;
    if (!declared.endsWith('[]'))
      return {
        type,
        spelling,
        compares: ordered ? 'all' : /^(text|character( varying)?|uuid)$/.test(name) ? 'equal' : undefined,
      };
    for (let i = 0; i < Math.max(Number(dimensions), 1); i++) type = arrayType(type);
    return { type, spelling };
  },

  insertion: (parameters) => ['INSERT', parameters.text('on_conflict') ?? ''],
};

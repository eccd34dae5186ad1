import { connect } from 'node:net';
import type { FieldPacket } from 'mysql2';
import { encodeUtf8 } from '../../../runtime/bytes.ts';
import { isUtf8 } from '../../../runtime/regex/engines.ts';
import {
  DATE32,
  dateTime64Type,
  decimalType,
  FLOAT32,
  FLOAT64,
  fixedStringType,
  type IntegerBits,
  intType,
  STRING,
  UINT64,
} from '../../../runtime/types/data-type.ts';
import { loadDriver } from '../drivers.ts';
import { BATCH_ROWS } from '../table.ts';
import { type Batch, type Dialect, type Spelling, tlsOf } from './dialect.ts';

const INTEGER_BITS = new Map<string, IntegerBits>([
  ['tinyint', 8],
  ['smallint', 16],
  ['mediumint', 32],
  ['int', 32],
  ['bigint', 64],
]);
/** By the protocol's number for the type. */
const SPELLINGS = new Map<number | undefined, Spelling>([
  [7, 'instant'],
  [16, 'bits'],
]);
const BATCH_BYTES = 2 ** 24;

/** Anything but plain words goes as hexadecimal, so that no sql_mode changes where it ends. */
function literal(text: string, spelling: Spelling = 'plain'): string {
  if (spelling === 'bits' && /^\d+$/.test(text)) return text;
  if (/^[\w .:+-]*$/.test(text)) return `'${text}'`;
  return `${isUtf8(text) ? '_utf8mb4 ' : ''}X'${Buffer.from(text, 'latin1').toString('hex')}'`;
}

export const mysql: Dialect = {
  title: 'MySQL',
  code: 'EXTERNAL_LIBRARY_ERROR',
  port: 3306,
  quoteName: (name) => `\`${name.replaceAll('`', '``')}\``,
  literal,
  schemaOf: () => undefined,

  async driver() {
    const { createConnection } = await loadDriver('mysql2', async () => (await import('mysql2')).default);
    return async ({ host, port }, line, parameters) => {
      const tls = tlsOf(parameters);
      const account = {
        user: parameters.required('user'),
        password: parameters.text('password'),
        database: parameters.required('database'),
      };
      const stream = connect({ host, port, noDelay: true, keepAlive: true });
      const client = createConnection({
        ...account,
        host,
        stream,
        ssl: tls && { ...tls, verifyIdentity: tls.rejectUnauthorized },
        charset: 'utf8mb4',
        connectTimeout: 0,
        disableEval: true,
        // A server could otherwise ask for any file.
        flags: ['-LOCAL_FILES'],
      });
      let isIdle = false;
      client.on('error', (error) => line.fail(error));
      line.onClose(() => {
        if (isIdle) client.end(() => {});
        setImmediate(() => stream.destroy());
      });
      async function run(sql: string): Promise<void> {
        isIdle = false;
        await line.reply(
          new Promise((resolve, reject) => client.query(sql, (error) => (error ? reject(error) : resolve(undefined)))),
        );
        isIdle = true;
      }
      async function* select(sql: string): AsyncGenerator<Batch> {
        await run('SET SESSION TRANSACTION READ ONLY');
        let [columns, rows, bytes]: [Batch['columns'], (string | null)[][], number] = [[], [], 0];
        let wake = () => {};
        isIdle = false;
        const isFull = () => rows.length >= BATCH_ROWS || bytes >= BATCH_BYTES;
        const query = client.query({ sql, rowsAsArray: true, typeCast: false });
        query.on('error', (error) => line.fail(error));
        query.on('fields', (fields: FieldPacket[] | undefined) => {
          columns =
            fields?.map(({ name, columnType }) => ({ name, spelling: SPELLINGS.get(columnType) ?? 'plain' })) ?? [];
        });
        query.on('result', (cells: unknown) => {
          if (!Array.isArray(cells)) return;
          const row = (cells as (Buffer | null)[]).map((cell) => cell?.toString('latin1') ?? null);
          for (const cell of row) bytes += cell?.length ?? 0;
          rows.push(row);
          if (!isFull()) return;
          client.pause();
          wake();
        });
        query.on('end', () => {
          isIdle = true;
          wake();
        });
        for (let isLast = false; !isLast; ) {
          await line.reply(
            new Promise<void>((resolve) => {
              wake = resolve;
              if (isIdle || isFull()) resolve();
            }),
          );
          const batch = { columns, rows };
          [isLast, rows, bytes] = [isIdle, [], 0];
          client.resume();
          yield batch;
        }
      }
      // The server would otherwise give up on a reader that waits for a minute.
      await run("SET time_zone = '+00:00', net_write_timeout = 86400");
      return { line, run, select };
    };
  },

  columnsQuery: (_, table) =>
    `SELECT table_name, column_name, is_nullable = 'YES', column_type, COALESCE(character_set_name, '') FROM information_schema.columns
     WHERE table_schema = DATABASE()${table === undefined ? '' : ` AND table_name = ${literal(encodeUtf8(table))}`} ORDER BY ordinal_position`,

  typeOf([declared, charset]) {
    const [, name = '', size = '0', scale = '0'] = /^(\w+)(?:\((\d+)(?:,(\d+))?\))?/.exec(declared) ?? [];
    const [bits, exact] = [INTEGER_BITS.get(name), { spelling: 'plain', compares: 'all' } as const];
    if (bits) return { type: intType(bits, !declared.includes('unsigned')), ...exact };
    if (name === 'decimal') return { type: decimalType(Number(size), Number(scale)), ...exact };
    if (name === 'date') return { type: DATE32, ...exact };
    if (name === 'datetime' || name === 'timestamp')
      return {
        type: dateTime64Type(Number(size)),
        ...exact,
        spelling: name === 'timestamp' ? 'instant' : 'plain',
      };
    if (name === 'float' || name === 'double') return { type: name === 'float' ? FLOAT32 : FLOAT64, spelling: 'plain' };
    if (name === 'bit') return { type: UINT64, spelling: 'bits' };
    if (name === 'binary' && size !== '0') return { type: fixedStringType(Number(size)), spelling: 'plain' };
    const compares = charset === 'utf8mb4' ? 'equal' : 'equal ASCII';
    return {
      type: STRING,
      spelling: 'plain',
      compares: /(char|text|blob|varbinary)$/.test(name) ? compares : undefined,
    };
  },

  insertion(parameters) {
    const [replaces, clause] = [parameters.flag('replace_query'), parameters.text('on_duplicate_clause')];
    if (replaces && clause) parameters.invalid('on_duplicate_clause', 'left out when replace_query is set');
    return [replaces ? 'REPLACE' : 'INSERT', clause ? `ON DUPLICATE KEY ${clause}` : ''];
  },
};

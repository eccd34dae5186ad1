/** Rows in Redis as ClickHouse stores them: the key column is the key, the others are the value, and both are RowBinary. */
import { rowsToBlock } from '../../../runtime/columns/builder.ts';
import { type Block, sliceBlock } from '../../../runtime/columns/column.ts';
import { fail } from '../../../runtime/errors.ts';
import { privateMemory } from '../../../runtime/memory.ts';
import { type Condition, weakened } from '../../../runtime/table.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import { identityKey, type Value } from '../../../runtime/types/value.ts';
import { WireCursor } from '../../formats/native/wire.ts';
import { rowBinaryOutput } from '../../formats/row-binary/output.ts';
import { inSequence, skip, skipperOf } from '../../formats/row-binary/skip.ts';
import { FORMAT_SETTINGS } from '../../formats/settings.ts';
import type { ObjectSink } from '../../objects/object-sink.ts';
import type { TableContext } from '../../table-functions/definition.ts';
import { decodeBytes } from '../../tables/formatted.ts';
import type { Parameters } from '../parameters.ts';
import { BATCH_ROWS, type OutsideTable, streamedTable } from '../table.ts';
import { RedisConnection, readRedis } from './connection.ts';

/** No session's settings change how rows are stored. */
const OPTIONS = { settings: FORMAT_SETTINGS, timeZone: 'UTC' };

/** The keys outside which the condition cannot hold, if it lists them. */
function keysIn(condition: Condition, key: number): readonly Value[] | undefined {
  if (!('parts' in condition)) return condition.kind === 'IN' && condition.field === key ? condition.values : undefined;
  const lists = weakened(
    condition.kind,
    condition.parts.map((part) => keysIn(part, key)),
  );
  return condition.kind === 'OR' ? lists?.flat() : lists?.sort((a, b) => a.length - b.length)[0];
}

const skipperFor = (fields: readonly Field[]) => inSequence(fields.map(({ type }) => skipperOf(type, FORMAT_SETTINGS)));

/** Each row of the block, as bytes. */
function encodedRows(block: Block, fields: readonly Field[]): Buffer[] {
  const bytes = Buffer.from(rowBinaryOutput('none').createEncoder(fields, OPTIONS).write(block));
  const [cursor, skipper] = [new WireCursor(bytes), skipperFor(fields)];
  return Array.from({ length: block.rows }, () => {
    const start = cursor.at;
    skip(cursor, skipper);
    return bytes.subarray(start, cursor.at);
  });
}

function fillTest(fields: readonly Field[]): (bytes: Buffer) => boolean {
  const skipper = skipperFor(fields);
  return (bytes) => {
    const cursor = new WireCursor(bytes);
    skip(cursor, skipper);
    return cursor.at === bytes.length;
  };
}

export interface RedisTable extends OutsideTable {
  /** It takes the key column alone, and removes those rows. */
  remover(): Promise<ObjectSink>;
  /** Empties the whole Redis database. */
  flush(): Promise<void>;
}

export function redisTable(
  parameters: Parameters,
  context: TableContext,
  fields: readonly Field[],
  key: number,
): RedisTable {
  const [keyFields, valueFields] = [[fields[key]], fields.toSpliced(key, 1)];
  const [isKey, isValue] = [keyFields, valueFields].map(fillTest);
  const table = streamedTable('Redis', fields, ({ wanted, condition }) =>
    readRedis(parameters, context, async function* (connection) {
      const listed = condition && keysIn(condition, key);
      const distinct = listed && [...new Map(listed.map((value) => [identityKey(value), [value]])).values()];
      const { name } = connection.line;
      for await (const entries of connection.entries(
        distinct && encodedRows(rowsToBlock(distinct, [fields[key].type], privateMemory), keyFields),
      )) {
        if (!entries.every((entry) => isKey(entry[0]) && isValue(entry[1])))
          fail(
            'INCORRECT_DATA',
            `${name} has an entry that is not a row of this table: give the table a db_index of its own`,
          );
        for (const { rows, columns } of await decodeBytes(
          name,
          Buffer.concat(entries.flat()),
          'RowBinary',
          [...keyFields, ...valueFields],
          OPTIONS,
        )) {
          const ordered = columns.slice(1).toSpliced(key, 0, columns[0]);
          yield { rows, columns: wanted.map((field) => ordered[field]) };
        }
      }
    }),
  );

  /** One transaction, of a command for each batch of rows. */
  async function transaction(command: string, argumentsFor: (block: Block) => Buffer[]): Promise<ObjectSink> {
    const connection = await RedisConnection.open(parameters, context);
    await connection.call('MULTI');
    return {
      async add(block) {
        for (let from = 0; from < block.rows; from += BATCH_ROWS)
          await connection.call(
            command,
            argumentsFor(sliceBlock(block, from, Math.min(from + BATCH_ROWS, block.rows))),
          );
      },
      async prepare() {},
      commit: () => connection.exec().then(() => connection.line.close()),
      abort: async () => connection.line.close(),
    };
  }

  return {
    ...table,
    filters: true,
    sink: () =>
      transaction('MSET', ({ rows, columns }) => {
        const values = encodedRows({ rows, columns: columns.toSpliced(key, 1) }, valueFields);
        return encodedRows({ rows, columns: [columns[key]] }, keyFields).flatMap((own, i) => [own, values[i]]);
      }),
    remover: () => transaction('DEL', (block) => encodedRows(block, keyFields)),
    async flush() {
      const connection = await RedisConnection.open(parameters, context);
      await connection.call('FLUSHDB', ['ASYNC']);
      connection.line.close();
    },
  };
}

/** A dictionary's rows as text in Redis: a key and its string, or a key and each field and value of its hash. */
import { rowsToBlock } from '../../../runtime/columns/builder.ts';
import { privateMemory } from '../../../runtime/memory.ts';
import type { Table } from '../../../runtime/table.ts';
import { plainWriter } from '../../../runtime/text/write.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import type { Value } from '../../../runtime/types/value.ts';
import type { TableContext } from '../../table-functions/definition.ts';
import { cellReader, textReader } from '../cells.ts';
import type { Parameters } from '../parameters.ts';
import { streamedTable } from '../table.ts';
import { type RedisConnection, readRedis } from './connection.ts';

type Texts = readonly (readonly Buffer[])[];

async function* hashEntries(connection: RedisConnection, wanted: Texts | undefined): AsyncGenerator<Texts> {
  if (wanted) {
    const values = await Promise.all(wanted.map((pair) => connection.call<Buffer | null>('HGET', pair)));
    yield values.flatMap((value, i) => (value ? [[...wanted[i], value]] : []));
    return;
  }
  for await (const keys of connection.keys('hash')) {
    const hashes = await Promise.all(keys.map((key) => connection.call<Buffer[]>('HGETALL', [key])));
    yield hashes.flatMap((hash, i) =>
      hash.flatMap((field, at) => (at % 2 === 0 ? [[keys[i], field, hash[at + 1]]] : [])),
    );
  }
}

/** With two fields they are strings, and with three hashes. */
export function textEntries(
  parameters: Parameters,
  context: TableContext,
  fields: readonly Field[],
  keys: readonly (readonly Value[])[] | undefined,
): Table {
  const writers = fields.map(({ type }) => plainWriter(type, context.query.timeZone));
  const texts = keys?.map((key) => key.map((part, i) => Buffer.from(writers[i](part), 'latin1')));
  return streamedTable('Redis', fields, ({ wanted }) =>
    readRedis(parameters, context, async function* (connection) {
      const readers = fields.map((field) => cellReader(field, connection.line.name, textReader(field, context.query)));
      for await (const entries of fields.length > 2
        ? hashEntries(connection, texts)
        : connection.entries(texts?.flat())) {
        const rows = entries.map((entry) => wanted.map((field) => readers[field](entry[field].toString('latin1'))));
        yield rowsToBlock(
          rows,
          wanted.map((field) => fields[field].type),
          privateMemory,
        );
      }
    }),
  );
}

/** Asking all the shards of a cluster, side by side. */

import { HIDDEN } from '../../../compiler/syntax/secrets.ts';
import { decodeUtf8 } from '../../../runtime/bytes.ts';
import type { Block } from '../../../runtime/columns/column.ts';
import { copyBlock } from '../../../runtime/columns/copy.ts';
import { blockToRows } from '../../../runtime/columns/reader.ts';
import type { ErrorName } from '../../../runtime/error-codes.ts';
import { MillraceError } from '../../../runtime/errors.ts';
import { privateMemory } from '../../../runtime/memory.ts';
import type { SentTable, ShardQuery, Table } from '../../../runtime/table.ts';
import { quoteName } from '../../../runtime/text/quote.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import { parseDataType } from '../../../runtime/types/parse-type.ts';
import { stoppable } from '../../objects/http/exchange.ts';
import type { ObjectSink } from '../../objects/object-sink.ts';
import type { TableContext } from '../../table-functions/definition.ts';
import { interleaved } from '../interleaved.ts';
import { streamedTable } from '../table.ts';
import { asFields, headerOf, type TypedBlock } from './blocks.ts';
import { Refusal } from './client.ts';
import type { Cluster, Shard } from './cluster.ts';
import { connect, fromShard } from './replicas.ts';
import { type Source, tableSql } from './source.ts';

export class Shards {
  readonly cluster: Cluster;
  readonly #context: TableContext;

  constructor(cluster: Cluster, context: TableContext) {
    this.cluster = cluster;
    this.#context = context;
  }

  /** The rows that each shard gives, as the fields. Leaving early ends every connection. */
  blocks(sql: string, fields: readonly Field[]): AsyncGenerator<Block> {
    return this.#gathered(fields, (shard, context) =>
      fromShard(shard, { sql }, context, context.outside.skip_unavailable_shards),
    );
  }

  /** As the first server that answers has them. `*` leaves out those that are computed. */
  async fieldsOf(from: string): Promise<Field[]> {
    const fields: Field[] = [];
    for await (const block of fromShard(
      { replicas: this.#replicas },
      { sql: `DESC TABLE ${from}` },
      this.#context,
      false,
    )) {
      for (const [name, type, kind] of blockToRows(
        block,
        block.fields.map((field) => field.type),
      ).map((row) => row.slice(0, 3).map((cell) => decodeUtf8(String(cell)))))
        if (kind !== 'EPHEMERAL')
          fields.push({
            name,
            type: parseDataType(type),
            hidden: kind === 'ALIAS' || kind === 'MATERIALIZED' || undefined,
          });
    }
    return fields;
  }

  table(source: Source, fields: readonly Field[]): Table {
    return this.#queried(source, fields, {
      values: fields.map(({ name }) => quoteName(name)),
      conditions: [],
    });
  }

  /** To one replica: the servers are left to copy rows among themselves. */
  async sink(shard: Shard, path: readonly string[], fields: readonly Field[]): Promise<ObjectSink> {
    const client = await connect(shard, this.#context);
    const sink = await client.insert({
      sql: `INSERT INTO ${tableSql(path)} (${fields.map(({ name }) => quoteName(name)).join(', ')}) VALUES`,
    });
    return {
      ...sink,
      add: (block) => sink.add(asFields({ ...block, fields }, sink.fields, this.#context.formats)),
      commit: () => sink.commit().then(() => client.line.close()),
    };
  }

  get #replicas(): Shard['replicas'] {
    return this.cluster.flatMap(({ replicas }) => replicas);
  }

  async *#gathered(
    fields: readonly Field[],
    ask: (shard: Shard, context: TableContext) => AsyncGenerator<TypedBlock>,
  ): AsyncGenerator<Block> {
    const [locations, stop] = stoppable(this.#context.locations());
    const context = { ...this.#context, locations: () => locations };
    try {
      for await (const block of interleaved(this.cluster.map((shard) => ask(shard, context))))
        yield fields.length === 0
          ? { rows: block.rows, columns: [] }
          : asFields(inOrderOf(fields, block), fields, context.formats);
    } finally {
      stop();
    }
  }

  async *#read(
    source: Source,
    sqlOf: (from: string) => string,
    sent: readonly SentTable[],
    fields: readonly Field[],
  ): AsyncGenerator<Block> {
    const tables = new Map<string, TypedBlock[]>();
    for (const table of sent) tables.set(table.name, await blocksOf(table));
    const statementOf = (from: string) => ({ sql: sqlOf(from), settings: source.settings, tables });
    const [maySkip, all] = [this.#context.outside.skip_unavailable_shards, this.#replicas];
    const waiting = 'pieces' in source ? source.pieces.toReversed() : [];
    async function* ask(shard: Shard, context: TableContext): AsyncGenerator<TypedBlock> {
      if ('from' in source) yield* fromShard(shard, statementOf(source.from), context, maySkip);
      // No piece may be left out, so that of a dead shard goes to another.
      const replicas = maySkip ? [...new Set([...shard.replicas, ...all])] : shard.replicas;
      for (let piece = waiting.pop(); piece; piece = waiting.pop())
        yield* fromShard({ replicas }, statementOf(piece), context, false);
    }
    try {
      yield* this.#gathered(fields, ask);
    } catch (error) {
      if (!(error instanceof Refusal) || !source.secrets) throw error;
      throw new MillraceError(
        error.codeName as ErrorName,
        source.secrets.reduce((message, secret) => message.replaceAll(secret, HIDDEN), error.message),
      );
    }
  }

  #queried(source: Source, fields: readonly Field[], query: ShardQuery): Table {
    const { values, conditions, ending, tables = [] } = query;
    const sqlOf = (from: string, wanted: readonly number[], limit?: number) =>
      [
        // An alias that is no column's name, since some servers give a repeated expression only once.
        `SELECT ${wanted.map((field) => `${values[field]} AS _shard_value_${field}`).join(', ') || '1'} FROM ${from}`,
        ...(conditions.length > 0 ? [`WHERE ${conditions.join(' AND ')}`] : []),
        ...(ending ? [ending] : Number.isSafeInteger(limit) ? [`LIMIT ${limit}`] : []),
      ].join(' ');
    const table = streamedTable(
      `${source.name} on ${this.cluster.length === 1 ? '1 shard' : `${this.cluster.length} shards`}`,
      fields,
      ({ wanted, limit }) =>
        this.#read(
          source,
          (from) => sqlOf(from, wanted, limit),
          tables,
          wanted.map((field) => fields[field]),
        ),
    );
    return {
      ...table,
      explain: () => [sqlOf(source.name, [...fields.keys()])],
      shards: ending ? undefined : { query, with: (own, changed) => this.#queried(source, own, changed) },
    };
  }
}

/** They are kept, since every shard is sent them, and every replica that is tried. */
async function blocksOf({ fields, blocks }: SentTable): Promise<TypedBlock[]> {
  const kept = [headerOf(fields)];
  for await (const block of blocks()) kept.push({ ...copyBlock(block, privateMemory), fields });
  return kept;
}

/** A query's columns are matched by name if it has all the names, and otherwise by position. */
function inOrderOf(fields: readonly Field[], block: TypedBlock): TypedBlock {
  const named = fields.map((field) => block.fields.findIndex(({ name }) => name === field.name));
  const positions = named.includes(-1) ? [...block.fields.keys()].slice(0, fields.length) : named;
  return {
    rows: block.rows,
    fields: positions.map((at) => block.fields[at]),
    columns: positions.map((at) => block.columns[at]),
  };
}

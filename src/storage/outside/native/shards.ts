/** Asking all the shards of a cluster, side by side. */
import { decodeUtf8 } from '../../../runtime/bytes.ts';
import type { Block } from '../../../runtime/columns/column.ts';
import { blockToRows } from '../../../runtime/columns/reader.ts';
import { MillraceError } from '../../../runtime/errors.ts';
import type { ShardQuery, Table } from '../../../runtime/table.ts';
import { quoteName } from '../../../runtime/text/quote.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import { parseDataType } from '../../../runtime/types/parse-type.ts';
import { stoppable } from '../../objects/http/exchange.ts';
import type { ObjectSink } from '../../objects/object-sink.ts';
import type { TableContext } from '../../table-functions/definition.ts';
import { connectToAny } from '../endpoints.ts';
import { streamedTable } from '../table.ts';
import { asFields, type TypedBlock } from './blocks.ts';
import { NativeClient, Refusal } from './client.ts';
import type { Cluster, Shard } from './cluster.ts';

const SERVER = { title: 'The server', code: 'NETWORK_ERROR' } as const;

const connect = ({ replicas }: Pick<Shard, 'replicas'>, context: TableContext): Promise<NativeClient> =>
  connectToAny(SERVER, replicas, context, (replica, line) =>
    NativeClient.connect(replica, line, { ...replica, database: '', compression: 'lz4' }),
  );

/** Until it has given rows, a replica that fails is followed by the next. A refusal of the statement would come from all. */
async function* fromShard(
  { replicas }: Shard,
  sql: string,
  context: TableContext,
  maySkip: boolean,
): AsyncGenerator<TypedBlock> {
  const errors: MillraceError[] = [];
  for (const replica of replicas) {
    let [client, hasGiven]: [NativeClient | undefined, boolean] = [undefined, false];
    try {
      client = await connect({ replicas: [replica] }, context);
      for await (const reply of client.query({ sql })) {
        if (reply.kind !== 'data' || reply.rows === 0) continue;
        hasGiven = true;
        yield reply;
      }
      return;
    } catch (error) {
      if (
        hasGiven ||
        error instanceof Refusal ||
        !(error instanceof MillraceError) ||
        context.locations().signal.aborted
      )
        throw error;
      errors.push(error);
    } finally {
      client?.line.close();
    }
  }
  if (!maySkip) throw new MillraceError('ALL_CONNECTION_TRIES_FAILED', errors.map(({ message }) => message).join('; '));
}

/** The items of all, as they come. Each source is one item ahead at most. */
async function* interleaved<Item>(sources: readonly AsyncGenerator<Item>[]): AsyncGenerator<Item> {
  const ready: (() => readonly [AsyncGenerator<Item>, IteratorResult<Item>])[] = [];
  let wake = () => {};
  const ask = (source: AsyncGenerator<Item>) =>
    source
      .next()
      .then(
        (result) => ready.push(() => [source, result]),
        (error) =>
          ready.push(() => {
            throw error;
          }),
      )
      .then(() => wake());
  sources.forEach(ask);
  for (let open = sources.length; open > 0; ) {
    while (ready.length === 0)
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    for (const [source, { done, value }] of ready.splice(0).map((outcome) => outcome())) {
      if (done) open--;
      else {
        void ask(source);
        yield value;
      }
    }
  }
}

export class Shards {
  readonly cluster: Cluster;
  readonly #context: TableContext;

  constructor(cluster: Cluster, context: TableContext) {
    this.cluster = cluster;
    this.#context = context;
  }

  /** The rows that each shard gives, as the fields. Leaving early ends every connection. */
  async *blocks(sql: string, fields: readonly Field[]): AsyncGenerator<Block> {
    const [locations, stop] = stoppable(this.#context.locations());
    const context = { ...this.#context, locations: () => locations };
    try {
      for await (const block of interleaved(
        this.cluster.map((shard) => fromShard(shard, sql, context, context.outside.skip_unavailable_shards)),
      ))
        yield fields.length === 0
          ? { rows: block.rows, columns: [] }
          : asFields(inOrderOf(fields, block), fields, context.formats);
    } finally {
      stop();
    }
  }

  /** As the first server that answers has them. `*` leaves out those that are computed. */
  async fieldsOf(path: readonly string[]): Promise<Field[]> {
    const anyShard = { weight: 1, replicas: this.cluster.flatMap(({ replicas }) => replicas) };
    const fields: Field[] = [];
    for await (const block of fromShard(
      anyShard,
      `DESC TABLE ${path.map(quoteName).join('.')}`,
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

  table(path: readonly string[], fields: readonly Field[]): Table {
    return this.#queried(path.map(quoteName).join('.'), fields, {
      values: fields.map(({ name }) => quoteName(name)),
      conditions: [],
    });
  }

  /** To one replica: the servers are left to copy rows among themselves. */
  async sink(shard: Shard, path: readonly string[], fields: readonly Field[]): Promise<ObjectSink> {
    const client = await connect(shard, this.#context);
    const sink = await client.insert({
      sql: `INSERT INTO ${path.map(quoteName).join('.')} (${fields.map(({ name }) => quoteName(name)).join(', ')}) VALUES`,
    });
    return {
      ...sink,
      add: (block) => sink.add(asFields({ ...block, fields }, sink.fields, this.#context.formats)),
      commit: () => sink.commit().then(() => client.line.close()),
    };
  }

  #queried(from: string, fields: readonly Field[], query: ShardQuery): Table {
    const { values, conditions, ending } = query;
    const sqlOf = (wanted: readonly number[], limit?: number) =>
      [
        // An alias that is no column's name, since some servers give a repeated expression only once.
        `SELECT ${wanted.map((field) => `${values[field]} AS _shard_value_${field}`).join(', ') || '1'} FROM ${from}`,
        ...(conditions.length > 0 ? [`WHERE ${conditions.join(' AND ')}`] : []),
        ...(ending ? [ending] : Number.isSafeInteger(limit) ? [`LIMIT ${limit}`] : []),
      ].join(' ');
    const table = streamedTable(
      `${from} on ${this.cluster.length === 1 ? '1 shard' : `${this.cluster.length} shards`}`,
      fields,
      ({ wanted, limit }) =>
        this.blocks(
          sqlOf(wanted, limit),
          wanted.map((field) => fields[field]),
        ),
    );
    return {
      ...table,
      explain: () => [sqlOf([...fields.keys()])],
      shards: ending ? undefined : { query, with: (own, changed) => this.#queried(from, own, changed) },
    };
  }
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

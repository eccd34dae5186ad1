import type { Redis } from 'ioredis';
import type { TableContext } from '../../table-functions/definition.ts';
import { loadDriver } from '../drivers.ts';
import { connectToAny, endpointsOf } from '../endpoints.ts';
import type { Line } from '../line.ts';
import type { Parameters } from '../parameters.ts';
import { BATCH_ROWS } from '../table.ts';

const REDIS = { title: 'Redis', code: 'INTERNAL_REDIS_ERROR', port: 6379 } as const;

export class RedisConnection {
  readonly line: Line;
  readonly #client: Redis;

  private constructor(line: Line, client: Redis) {
    this.line = line;
    this.#client = client;
  }

  static async open(parameters: Parameters, context: TableContext): Promise<RedisConnection> {
    const driver = await loadDriver('ioredis', () => import('ioredis'));
    const [password, database] = [parameters.text('password'), parameters.integer('db_index', 0)];
    return connectToAny(REDIS, endpointsOf(parameters, REDIS.port, context), context, async ({ host, port }, line) => {
      // A new connection would have lost the transaction and the database.
      const client = new driver.Redis({
        host,
        port,
        password,
        protocol: 2,
        lazyConnect: true,
        retryStrategy: null,
        connectTimeout: 0,
        disconnectTimeout: 0,
        enableReadyCheck: false,
        disableClientInfo: true,
      });
      client.on('error', (error) => line.fail(error));
      line.onClose(() => client.disconnect());
      await client.connect();
      await client.select(database);
      return new RedisConnection(line, client);
    });
  }

  async call<Reply>(command: string, args: readonly (Buffer | string | number)[] = []): Promise<Reply> {
    return (await this.line.reply(this.#client.callBuffer(command, [...args]))) as Reply;
  }

  /** Runs the commands that were given since MULTI. */
  async exec(): Promise<void> {
    const failure = (await this.call<unknown[]>('EXEC')).flat().find((reply) => reply instanceof Error);
    if (failure) await this.line.reply(Promise.reject(failure));
  }

  /** Each key once, though a scan may meet it again. */
  async *keys(type: 'string' | 'hash'): AsyncGenerator<Buffer[]> {
    // One Set has room for only so many.
    const seen = Array.from({ length: 64 }, () => new Set<string>());
    const isNew = (key: Buffer) => {
      const set = seen[(key[key.length >> 1] ^ key[key.length - 1] ^ key[0]) & 63];
      return set.size < set.add(key.toString('latin1')).size;
    };
    let cursor = '0';
    do {
      const [next, keys] = await this.call<[Buffer, Buffer[]]>('SCAN', [cursor, 'COUNT', BATCH_ROWS, 'TYPE', type]);
      cursor = next.toString();
      yield keys.filter(isNew);
    } while (cursor !== '0');
  }

  /** The strings at some keys, or at all. A key that has none is left out. */
  async *entries(wanted?: readonly Buffer[]): AsyncGenerator<(readonly [key: Buffer, value: Buffer])[]> {
    const batches = wanted
      ? Array.from({ length: Math.ceil(wanted.length / BATCH_ROWS) }, (_, i) =>
          wanted.slice(i * BATCH_ROWS, (i + 1) * BATCH_ROWS),
        )
      : this.keys('string');
    for await (const keys of batches) {
      const values = keys.length > 0 ? await this.call<(Buffer | null)[]>('MGET', keys) : [];
      const found = values.flatMap((value, i) => (value ? [[keys[i], value] as const] : []));
      if (found.length > 0) yield found;
    }
  }
}

/** What `read` gives on a connection that lasts as long. */
export async function* readRedis<Item>(
  parameters: Parameters,
  context: TableContext,
  read: (connection: RedisConnection) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const connection = await RedisConnection.open(parameters, context);
  try {
    yield* read(connection);
  } finally {
    connection.line.close();
  }
}

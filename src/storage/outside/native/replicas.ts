/** Asking one shard, through whichever of its replicas answers. */
import { MillraceError } from '../../../runtime/errors.ts';
import type { TableContext } from '../../table-functions/definition.ts';
import { connectToAny } from '../endpoints.ts';
import type { TypedBlock } from './blocks.ts';
import { NativeClient, Refusal, type Statement } from './client.ts';
import type { Shard } from './cluster.ts';

const SERVER = { title: 'The server', code: 'NETWORK_ERROR' } as const;

export const connect = ({ replicas }: Pick<Shard, 'replicas'>, context: TableContext): Promise<NativeClient> =>
  connectToAny(SERVER, replicas, context, (replica, line) =>
    NativeClient.connect(replica, line, { ...replica, database: '', compression: 'lz4' }),
  );

/** Until it has given rows, a replica that fails is followed by the next. A refusal of the statement would come from all. */
export async function* fromShard(
  { replicas }: Pick<Shard, 'replicas'>,
  statement: Statement,
  context: TableContext,
  maySkip: boolean,
): AsyncGenerator<TypedBlock> {
  const errors: MillraceError[] = [];
  for (const replica of replicas) {
    let [client, hasGiven]: [NativeClient | undefined, boolean] = [undefined, false];
    try {
      client = await connect({ replicas: [replica] }, context);
      for await (const reply of client.query(statement)) {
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

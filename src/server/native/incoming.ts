import { fail } from '../../runtime/errors.ts';
import type { TypedBlock } from '../../storage/outside/native/blocks.ts';
import type { Channel } from '../../storage/outside/native/channel.ts';
import { type ReceivedQuery, scanQuery, scanTablesStatus } from '../../storage/outside/native/packets.ts';
import { FROM_CLIENT } from '../../storage/outside/native/protocol.ts';

export type Packet =
  | ({ readonly kind: 'query' } & ReceivedQuery)
  | ({ readonly kind: 'data' | 'scalar'; readonly table: string } & TypedBlock)
  | { readonly kind: 'tablesStatus'; readonly tables: readonly (readonly [string, string])[] }
  | { readonly kind: 'cancel' }
  | { readonly kind: 'ping' };

/** A client's packets, of which the next can be awaited without being taken. One that cannot be read fails every time. */
export class Incoming {
  readonly #channel: Channel;
  #next: Promise<Packet> | undefined;

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  peek(): Promise<Packet> {
    this.#next ??= this.#read();
    return this.#next;
  }

  async take(): Promise<Packet> {
    const packet = await this.peek();
    this.#next = undefined;
    return packet;
  }

  async #read(): Promise<Packet> {
    const channel = this.#channel;
    const kind = await channel.kind();
    switch (kind) {
      case FROM_CLIENT.query: {
        const query = await channel.inbox.scan((cursor) => scanQuery(cursor, channel.revision));
        channel.compression = query.compresses ? 'lz4' : undefined;
        return { kind: 'query', ...query };
      }
      case FROM_CLIENT.data:
      case FROM_CLIENT.scalar:
        return { kind: kind === FROM_CLIENT.data ? 'data' : 'scalar', ...(await channel.block()) };
      case FROM_CLIENT.tablesStatus:
        return { kind: 'tablesStatus', tables: await channel.inbox.scan(scanTablesStatus) };
      case FROM_CLIENT.cancel:
        return { kind: 'cancel' };
      case FROM_CLIENT.ping:
        return { kind: 'ping' };
      default:
        return fail('UNKNOWN_PACKET_FROM_CLIENT', `Unknown packet ${kind}`);
    }
  }
}

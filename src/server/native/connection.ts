/** A client in the native protocol, from its greeting until it leaves. Its session lasts as long. */
import type { Socket } from 'node:net';
import { authenticate } from '../../engine/access/authenticate.ts';
import { isLoopback } from '../../engine/access/networks.ts';
import { Session } from '../../engine/session.ts';
import { systemTimeZone } from '../../engine/system-time-zone.ts';
import { fail, MillraceError, toMillraceError } from '../../runtime/errors.ts';
import { Line } from '../../storage/outside/line.ts';
import { Channel, PACKET_BYTES } from '../../storage/outside/native/channel.ts';
import {
  checkedRevision,
  scanClientHello,
  writeException,
  writeServerHello,
  writeTablesStatus,
} from '../../storage/outside/native/packets.ts';
import { FROM_CLIENT, FROM_SERVER, SINCE } from '../../storage/outside/native/protocol.ts';
import type { Service } from '../service.ts';
import { Incoming, type Packet } from './incoming.ts';
import { type Peer, runQuery } from './query.ts';

/** What a client may send, and in how many seconds, before it is known. */
const [GREETING_BYTES, GREETING_SECONDS] = [2 ** 16, 10];

async function greet(
  service: Service,
  channel: Channel,
  session: Session,
  address: string,
): Promise<Omit<Peer, 'incoming'>> {
  const { config, access } = service;
  if ((await channel.kind()) !== FROM_CLIENT.hello)
    fail('UNEXPECTED_PACKET_FROM_CLIENT', 'This is the port of the native protocol, and HTTP has another');
  const { program, revision, database, user, password } = await channel.inbox.scan(scanClientHello);
  channel.revision = checkedRevision(revision);
  const principal = await authenticate(access, {
    user: user || 'default',
    password,
    isLocal: isLoopback(address),
    keys: { ip_address: address },
  });
  if (database) session.catalog.checkDatabase(database);
  session.database = database || principal.user.defaultDatabase || config.defaultDatabase;
  await channel.send(FROM_SERVER.hello, (out) =>
    writeServerHello(
      out,
      channel.revision,
      principal.settings.session_timezone || systemTimeZone(),
      config.displayName,
    ),
  );
  const quotaKey = channel.revision >= SINCE.addendum ? await channel.inbox.scan((cursor) => cursor.scanText()) : '';
  return { service, channel, session, user: principal.name, address, program, quotaKey };
}

const report = (channel: Channel, error: MillraceError): Promise<void> =>
  channel.send(FROM_SERVER.exception, (out) => writeException(out, error));

async function answer(peer: Peer, packet: Packet): Promise<void> {
  const { channel, session, service } = peer;
  if (packet.kind === 'ping') return channel.send(FROM_SERVER.pong);
  if (packet.kind === 'tablesStatus') {
    const principal = service.access.principal(peer.user);
    return channel.send(FROM_SERVER.tablesStatus, (out) =>
      writeTablesStatus(
        out,
        packet.tables.filter((name) => principal.sees(name) && session.catalog.has(name)),
      ),
    );
  }
  // Anything else is left over from a statement that has ended.
  if (packet.kind !== 'query') return;
  await runQuery(peer, packet).then(
    () => channel.send(FROM_SERVER.end),
    (error) => report(channel, toMillraceError(error)),
  );
}

/** `track` is told of each request, so that a server which stops can wait for it. It never fails. */
export async function serveNative(
  service: Service,
  socket: Socket,
  track: (request: Promise<void>) => Promise<void>,
): Promise<void> {
  const { receive_timeout: reply, idle_connection_timeout: idle } = service.config.settings;
  const address = (socket.remoteAddress ?? '').replace(/^::ffff:(?=\d+\.)/, '');
  const line = new Line(
    'The client',
    'NETWORK_ERROR',
    { connect: GREETING_SECONDS, reply },
    new AbortController().signal,
  );
  // A client is silent while its query runs.
  const channel = new Channel(socket.setNoDelay().setKeepAlive(true), line, (wait) => line.within(0, wait));
  const session = new Session(service.catalog);
  try {
    channel.inbox.limit = GREETING_BYTES;
    const greeted = await line.connected(greet(service, channel, session, address).catch(toMillraceError));
    if (greeted instanceof MillraceError) throw greeted;
    channel.inbox.limit = PACKET_BYTES;
    const peer = { ...greeted, incoming: new Incoming(channel) };
    while (!service.isStopping) {
      await line.within(
        idle,
        peer.incoming.peek().catch(() => {}),
      );
      await track(answer(peer, await peer.incoming.take()));
    }
  } catch (thrown) {
    if (line.isOpen) await report(channel, toMillraceError(thrown)).catch(() => {});
  } finally {
    line.close();
    await track(session.close()).catch(() => {});
  }
}

/** A client in the native protocol, from its greeting until it leaves. Its session lasts as long. */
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
import { GREETING_BYTES, GREETING_SECONDS, logIn, type Visit } from '../visit.ts';
import { Incoming, type Packet } from './incoming.ts';
import { type Peer, runQuery } from './query.ts';

async function greet(visit: Visit, channel: Channel, session: Session): Promise<Omit<Peer, 'incoming'>> {
  if ((await channel.kind()) !== FROM_CLIENT.hello)
    fail('UNEXPECTED_PACKET_FROM_CLIENT', 'This is the port of the native protocol, and HTTP has another');
  const { program, revision, database, user, password } = await channel.inbox.scan(scanClientHello);
  channel.revision = checkedRevision(revision);
  const principal = await logIn(visit, session, { user, proof: password, database });
  await channel.send(FROM_SERVER.hello, (out) =>
    writeServerHello(
      out,
      channel.revision,
      principal.settings.session_timezone || systemTimeZone(),
      visit.service.config.displayName,
    ),
  );
  const quotaKey = channel.revision >= SINCE.addendum ? await channel.inbox.scan((cursor) => cursor.scanText()) : '';
  return { visit, channel, session, user: principal.name, program, quotaKey };
}

const report = (channel: Channel, error: MillraceError): Promise<void> =>
  channel.send(FROM_SERVER.exception, (out) => writeException(out, error));

async function answer(peer: Peer, packet: Packet): Promise<void> {
  const { channel, session, visit } = peer;
  if (packet.kind === 'ping') return channel.send(FROM_SERVER.pong);
  if (packet.kind === 'tablesStatus') {
    const principal = visit.service.access.principal(peer.user);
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

export async function serveNative(visit: Visit): Promise<void> {
  const { service, socket, track } = visit;
  const { receive_timeout: reply, idle_connection_timeout: idle } = service.config.settings;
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
    const greeted = await line.connected(greet(visit, channel, session).catch(toMillraceError));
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

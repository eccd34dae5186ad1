/** All that comes before a client's first query: TLS, its password, or the wish to cancel another's query. */
import { findEntity } from '../../engine/access/entity.ts';
import { isOpen } from '../../engine/access/passwords.ts';
import { systemTimeZone } from '../../engine/system-time-zone.ts';
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import type { Conversation } from '../wire/conversation.ts';
import { type Fields, putBig, putTerminated, violation } from '../wire/fields.ts';
import { PARAMETERS } from './dialect.ts';
import { put, putTexts, readBody, readMessage } from './messages.ts';

/** These stand in the place of a version. */
const REQUEST = { cancel: 80877102, tls: 80877103, gss: 80877104 } as const;
const [ACCEPTED, WANTS_PASSWORD] = [0, 3];

/** A client may ask for each kind of encryption once. */
async function readStart({ link, visit }: Conversation): Promise<[code: number, body: Fields]> {
  const open = new Set<number>([REQUEST.tls, REQUEST.gss]);
  for (;;) {
    const body = await readBody(link);
    const code = body.big(4);
    if (!open.delete(code)) return [code, body];
    const tls = code === REQUEST.tls ? visit.tls : undefined;
    link.out.text(tls ? 'S' : 'N');
    await (tls ? link.upgrade(tls) : link.flush());
  }
}

/** Given no password, libpq gives up as soon as it is asked for one. */
async function askPassword({ link, visit }: Conversation, name: string): Promise<string> {
  if (visit.isLocal && findEntity(visit.service.access.entities, 'USER', { name })?.identified?.some(isOpen)) return '';
  put(link, 'R', (out) => putBig(out, 4, WANTS_PASSWORD));
  await link.flush();
  const [letter, body] = await readMessage(link);
  return letter === 'p' ? body.terminated() : violation('Expected a password');
}

/** Gives the key of a request to cancel, if that is what the client has come with. */
export async function greet(conversation: Conversation): Promise<{ id: number; secret: Buffer } | undefined> {
  const { link, session } = conversation;
  const [version, body] = await readStart(conversation);
  if (version === REQUEST.cancel) return { id: body.big(4), secret: body.take(4) };
  if (version >>> 16 !== 3) violation("This is the port of PostgreSQL's protocol, in version 3");
  const options = new Map<string, string>();
  for (let name = body.terminated(); name !== ''; name = body.terminated())
    options.set(decodeUtf8(name), decodeUtf8(body.terminated()));
  const extensions = [...options.keys()].filter((name) => name.startsWith('_pq_.'));
  if (version & 0xffff || extensions.length > 0)
    put(link, 'v', (out) => {
      putBig(out, 4, 3 << 16);
      putBig(out, 4, extensions.length);
      for (const name of extensions) putTerminated(out, encodeUtf8(name));
    });

  const [user, database] = [options.get('user') || 'default', options.get('database')];
  // A client that is given no database sends the user's name.
  const isImplied = database === user && !session.catalog.hasDatabase(user);
  const proof = await askPassword(conversation, user);
  await conversation.logIn({ user, proof, database: isImplied ? undefined : database });
  conversation.program = options.get('application_name') ?? '';
  put(link, 'R', (out) => putBig(out, 4, ACCEPTED));
  const TimeZone = session.settings.session_timezone || systemTimeZone();
  for (const pair of Object.entries({ ...PARAMETERS, TimeZone })) putTexts(link, 'S', pair);
  return undefined;
}

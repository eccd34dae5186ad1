/** The greeting, TLS, and the two ways in which a client shows that it knows a password. */
import { constants, createHmac, generateKeyPair, privateDecrypt, randomBytes } from 'node:crypto';
import { promisify } from 'node:util';
import type { AccessControl } from '../../engine/access/control.ts';
import { findEntity } from '../../engine/access/entity.ts';
import { isProvedBy } from '../../engine/access/passwords.ts';
import { CLICKHOUSE_VERSION } from '../../functions/introspection/versions.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import type { Login } from '../visit.ts';
import type { Conversation } from '../wire/conversation.ts';
import { Fields, putLittle, putTerminated, violation } from '../wire/fields.ts';
import { CAPABILITY, CHARSET, type Packets, STATUS, takeLength } from './packets.ts';

const [NATIVE, SHA2] = ['mysql_native_password', 'caching_sha2_password'];
const [MORE_DATA, SWITCH] = ['\x01', '\xfe'];
/** What the two ends of `caching_sha2_password` say. */
const [WANTS_KEY, WANTS_PASSWORD] = ['\x02', '\x04'];
const OFFERED = Object.values(CAPABILITY).reduce((all, flag) => all | flag, 0);

const newKeys = () => promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
let keys: ReturnType<typeof newKeys> | undefined;
let decoyKey: Buffer | undefined;

/** Only the password itself can be checked against a salted hash. An unknown name is treated like some real user. */
function needsPassword({ entities }: AccessControl, name: string): boolean {
  const users = entities.filter(({ kind }) => kind === 'USER');
  decoyKey ??= randomBytes(32);
  const decoy = users.at(createHmac('sha256', decoyKey).update(name).digest().readUInt32LE() % users.length);
  const user = findEntity(users, 'USER', { name }) ?? decoy;
  return user?.identified?.some(({ method }) => method === 'sha256_password') ?? false;
}

function putGreeting(packets: Packets, id: number, offered: number, challenge: string): void {
  packets.put((out) => {
    out.byte(10);
    putTerminated(out, `${CLICKHOUSE_VERSION}-Millrace`);
    putLittle(out, 4, id);
    putTerminated(out, challenge.slice(0, 8));
    putLittle(out, 2, offered);
    out.byte(CHARSET.utf8mb4);
    putLittle(out, 2, STATUS.autocommit);
    putLittle(out, 2, offered >> 16);
    out.byte(challenge.length + 1);
    out.text('\0'.repeat(10));
    putTerminated(out, challenge.slice(8));
    putTerminated(out, NATIVE);
  });
}

function programIn(attributes: Fields): string {
  const pairs = new Map<string, string>();
  while (attributes.left > 0)
    pairs.set(attributes.text(takeLength(attributes)), attributes.text(takeLength(attributes)));
  return decodeUtf8(pairs.get('program_name') ?? pairs.get('_client_name') ?? '');
}

function readResponse(fields: Fields) {
  const capabilities = fields.little(4) & OFFERED;
  if (!(capabilities & CAPABILITY.protocol41)) violation('The protocol before MySQL 4.1 is not spoken');
  const gives = (flag: number) => (capabilities & flag) !== 0 && fields.left > 0;
  fields.take(28);
  return {
    capabilities,
    user: decodeUtf8(fields.terminated()) || 'default',
    token: fields.take(gives(CAPABILITY.longProof) ? takeLength(fields) : fields.byte()),
    database: gives(CAPABILITY.database) ? decodeUtf8(fields.terminated()) : '',
    plugin: gives(CAPABILITY.plugins) ? fields.terminated() : NATIVE,
    program: gives(CAPABILITY.attributes) ? programIn(new Fields(fields.take(takeLength(fields)))) : '',
  };
}

async function ask(packets: Packets, question: string): Promise<Buffer> {
  packets.put((out) => out.text(question));
  await packets.link.flush();
  return packets.read();
}

/** A client that has begun TLS sends it as it is. Any other encrypts it with the server's key. */
async function askPassword(packets: Packets, challenge: string): Promise<Login['proof']> {
  const scramble = await ask(packets, `${SWITCH}${SHA2}\0${challenge}\0`);
  if (scramble.length <= 1) return '';
  const answer = (await ask(packets, MORE_DATA + WANTS_PASSWORD)).toString('latin1');
  if (answer !== WANTS_KEY) return answer.slice(0, -1);
  keys ??= newKeys();
  const { publicKey, privateKey } = await keys;
  const sealed = await ask(packets, `${MORE_DATA}${publicKey.export({ type: 'spki', format: 'pem' })}`);
  try {
    const masked = privateDecrypt({ key: privateKey, padding: constants.RSA_PKCS1_OAEP_PADDING }, sealed);
    const password = masked.map((byte, i) => byte ^ challenge.charCodeAt(i % challenge.length));
    return Buffer.from(password.subarray(0, -1)).toString('latin1');
  } catch {
    return () => false;
  }
}

/** Gives the capabilities that both ends have. */
export async function greet(conversation: Conversation, packets: Packets): Promise<number> {
  const { tls, service } = conversation.visit;
  // Clients read it as text that a zero byte would end.
  const challenge = randomBytes(15).toString('base64');
  putGreeting(packets, conversation.id, tls ? OFFERED : OFFERED & ~CAPABILITY.tls, challenge);
  await packets.link.flush();
  let response = await packets.read();
  if (response.length === 32 && response.readUInt32LE() & CAPABILITY.tls) {
    await packets.link.upgrade(tls ?? violation('The server has no certificate for TLS'));
    response = await packets.read();
  }
  const { capabilities, user, token, database, plugin, program } = readResponse(new Fields(response));
  let proof: Login['proof'];
  if (capabilities & CAPABILITY.plugins && needsPassword(service.access, user))
    proof = await askPassword(packets, challenge);
  else {
    const given = plugin === NATIVE ? token : await ask(packets, `${SWITCH}${NATIVE}\0${challenge}\0`);
    proof = given.length === 0 ? '' : (kept) => isProvedBy(kept, Buffer.from(challenge), given);
  }
  await conversation.logIn({ user, proof, database });
  conversation.program = program;
  return capabilities;
}

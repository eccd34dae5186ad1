/** A client in PostgreSQL's protocol, from its greeting until it leaves. */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import type { MillraceError } from '../../runtime/errors.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import { writeBytes } from '../../storage/formats/native/wire.ts';
import type { Visit } from '../visit.ts';
import { commandOf } from '../wire/chatter.ts';
import { Conversation, type Speaker } from '../wire/conversation.ts';
import { type Fields, putBig, violation } from '../wire/fields.ts';
import type { Link } from '../wire/link.ts';
import { Shelf } from '../wire/shelf.ts';
import { putDescription } from './columns.ts';
import { POSTGRES_DIALECT } from './dialect.ts';
import { greet } from './login.ts';
import { put, putError, readMessage, refuse } from './messages.ts';
import { Portal } from './portal.ts';
import { Prepared, takeList } from './prepared.ts';

/** What is left of a COPY, which is never begun, and is to be passed over. */
const COPYING = 'dcf';

/** The connections whose requests are being answered, by their IDs. */
const busy = new Map<number, { readonly secret: Buffer; readonly conversation: Conversation }>();

const takeName = (body: Fields): string => decodeUtf8(body.terminated());

/** Whether a Describe or a Close is of a statement, and not of a portal. */
function isOfStatement(body: Fields): boolean {
  const kind = body.text(1);
  return kind === 'S' || (kind === 'P' ? false : violation('Expected a statement or a portal'));
}

class PostgresSpeaker implements Speaker {
  readonly #conversation: Conversation;
  readonly #link: Link;
  readonly #secret = randomBytes(4);
  readonly #statements = new Shelf<string, Prepared>('prepared statements', 10_000);
  readonly #portals = new Shelf<string, Portal>('portals', 100);
  /** After an error, messages are passed over up to the next Sync. */
  #hasFailed = false;

  constructor(conversation: Conversation) {
    this.#conversation = conversation;
    this.#link = conversation.link;
  }

  async greet(): Promise<boolean> {
    const key = await greet(this.#conversation);
    if (key) {
      const other = busy.get(key.id);
      if (other && timingSafeEqual(other.secret, key.secret))
        other.conversation.cancel('The client has cancelled the query');
      return false;
    }
    put(this.#link, 'K', (out) => {
      putBig(out, 4, this.#conversation.id);
      writeBytes(out, this.#secret);
    });
    await this.#ready();
    return true;
  }

  async next(): Promise<(() => Promise<void>) | undefined> {
    const [letter, body] = await readMessage(this.#link);
    return letter === 'X' ? undefined : () => this.#answer(letter, body);
  }

  refuse(error: MillraceError): void {
    putError(this.#link, error, 'FATAL');
  }

  async end(): Promise<void> {
    for (const name of this.#portals.keys()) await this.#closePortal(name);
  }

  async #answer(letter: string, body: Fields): Promise<void> {
    if (this.#hasFailed && letter !== 'S') return;
    const conversation = this.#conversation;
    busy.set(conversation.id, { secret: this.#secret, conversation });
    try {
      await this.#perform(letter, body);
    } catch (thrown) {
      putError(this.#link, conversation.survivable(thrown), 'ERROR');
      this.#hasFailed = true;
    } finally {
      busy.delete(conversation.id);
    }
    if ('QSF'.includes(letter)) await this.#ready();
    if ('QSFH'.includes(letter) || this.#hasFailed || this.#link.isFull) await this.#link.flush();
  }

  async #ready(): Promise<void> {
    const { isOpen } = this.#conversation.transaction;
    this.#hasFailed = false;
    if (!isOpen) await this.end();
    put(this.#link, 'Z', (out) => out.text(isOpen ? 'T' : 'I'));
  }

  async #perform(letter: string, body: Fields): Promise<void> {
    switch (letter) {
      case 'Q':
        return this.#query(body.terminated());
      case 'P':
        return this.#parse(body);
      case 'B':
        return this.#bind(body);
      case 'D':
        return isOfStatement(body) ? this.#describeStatement(takeName(body)) : this.#describePortal(takeName(body));
      case 'E':
        return this.#execute(this.#portal(takeName(body)), body.big(4) || Infinity);
      case 'C':
        if (isOfStatement(body)) this.#statements.delete(takeName(body));
        else await this.#closePortal(takeName(body));
        return put(this.#link, '3');
      case 'F':
        return refuse('0A000', 'Functions cannot be called by their numbers');
      default:
        if (!`SH${COPYING}`.includes(letter)) violation(`Unknown message ${letter.charCodeAt(0)}`);
    }
  }

  async #query(script: string): Promise<void> {
    const statements = this.#conversation.statementsIn(script);
    if (statements.length === 0) put(this.#link, 'I');
    for (const sql of statements) {
      const portal = new Portal(this.#conversation, commandOf(sql, POSTGRES_DIALECT));
      const fields = await portal.describe();
      if (fields) putDescription(this.#link, fields);
      await this.#execute(portal, Infinity);
      if (this.#link.isFull) await this.#link.flush();
    }
  }

  #parse(body: Fields): void {
    const [name, script, oids] = [takeName(body), body.terminated(), takeList(body, () => body.big(4))];
    if (name === '') this.#statements.delete(name);
    else if (this.#statements.get(name)) refuse('42P05', `There is already a prepared statement ${name}`);
    const prepared = new Prepared(
      this.#conversation,
      commandOf(this.#conversation.onlyStatement(script), POSTGRES_DIALECT),
      oids,
    );
    this.#statements.set(name, prepared, prepared.size + name.length);
    put(this.#link, '1');
  }

  async #bind(body: Fields): Promise<void> {
    const [size, name, prepared] = [body.left, takeName(body), this.#statement(takeName(body))];
    if (name === '') await this.#closePortal(name);
    else if (this.#portals.get(name)) refuse('42P03', `There is already a portal ${name}`);
    this.#portals.set(name, prepared.bind(body), size + prepared.size);
    put(this.#link, '2');
  }

  async #describeStatement(name: string): Promise<void> {
    const { oids, fields } = await this.#statement(name).describe();
    put(this.#link, 't', (out) => {
      putBig(out, 2, oids.length);
      for (const oid of oids) putBig(out, 4, oid);
    });
    this.#putColumns(fields);
  }

  async #describePortal(name: string): Promise<void> {
    const portal = this.#portal(name);
    this.#putColumns(await portal.describe(), portal.formats);
  }

  #putColumns(fields: readonly Field[] | undefined, formats?: readonly number[]): void {
    if (fields) putDescription(this.#link, fields, formats);
    else put(this.#link, 'n');
  }

  async #execute(portal: Portal, limit: number): Promise<void> {
    const { verb, name } = portal.command;
    if (name !== undefined) this.#statements.delete(name);
    if (verb === 'DEALLOCATE ALL' || verb === 'DISCARD ALL') this.#statements.clear();
    if (verb === 'DISCARD ALL') {
      if (this.#conversation.transaction.isOpen) refuse('25001', 'DISCARD ALL cannot run within a transaction');
      await this.end();
      await this.#conversation.reset();
    }
    await portal.execute(limit);
  }

  async #closePortal(name: string): Promise<void> {
    await this.#portals.get(name)?.close();
    this.#portals.delete(name);
  }

  #statement(name: string): Prepared {
    return this.#statements.get(name) ?? refuse('26000', `There is no prepared statement "${name}"`);
  }

  #portal(name: string): Portal {
    return this.#portals.get(name) ?? refuse('34000', `There is no portal "${name}"`);
  }
}

export function servePostgres(visit: Visit): Promise<void> {
  const conversation = new Conversation(visit, 'postgres');
  return conversation.serve(new PostgresSpeaker(conversation));
}

/** A client in MySQL's protocol, from its greeting until it leaves. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail, type MillraceError } from '../../runtime/errors.ts';
import { INT64 } from '../../runtime/types/data-type.ts';
import type { Visit } from '../visit.ts';
import { type Command, commandOf } from '../wire/chatter.ts';
import { Conversation, type Speaker } from '../wire/conversation.ts';
import { Fields, putLittle, violation } from '../wire/fields.ts';
import type { Bound } from '../wire/placeholders.ts';
import { Shelf } from '../wire/shelf.ts';
import { putColumn } from './columns.ts';
import { MYSQL_DIALECT } from './dialect.ts';
import { greet } from './login.ts';
import { CAPABILITY, Packets, STATUS } from './packets.ts';
import { Prepared } from './prepared.ts';
import { sendRows } from './results.ts';

const COMMAND = {
  quit: 1,
  use: 2,
  query: 3,
  listFields: 4,
  ping: 14,
  prepare: 22,
  execute: 23,
  sendPiece: 24,
  close: 25,
  reset: 26,
  setOption: 27,
  resetConnection: 31,
} as const;

const named = (sql: string, name: string): Required<Bound> => ({
  sql,
  parameters: new Map([['name', decodeUtf8(name)]]),
});

class MysqlSpeaker implements Speaker {
  readonly #conversation: Conversation;
  readonly #packets: Packets;
  readonly #prepared = new Shelf<number, Prepared>('prepared statements', 10_000);
  #lastId = 0;
  #takesScripts = false;

  constructor(conversation: Conversation) {
    this.#conversation = conversation;
    this.#packets = new Packets(conversation.link);
  }

  async greet(): Promise<boolean> {
    this.#takesScripts = ((await greet(this.#conversation, this.#packets)) & CAPABILITY.multiStatements) !== 0;
    this.#packets.ok(this.#status);
    return true;
  }

  async next(): Promise<(() => Promise<void>) | undefined> {
    const fields = new Fields(await this.#packets.read(true));
    const command = fields.byte();
    if (command === COMMAND.quit) return undefined;
    return async () => {
      await this.#answer(command, fields).catch((thrown) => this.refuse(this.#conversation.survivable(thrown)));
      await this.#conversation.link.flush();
    };
  }

  refuse(error: MillraceError): void {
    this.#packets.error(error);
  }

  get #status(): number {
    const { isOpen, isManual } = this.#conversation.transaction;
    return (isOpen ? STATUS.inTransaction : 0) | (isManual ? 0 : STATUS.autocommit);
  }

  async #answer(command: number, fields: Fields): Promise<void> {
    switch (command) {
      case COMMAND.query:
        return this.#query(fields.text());
      case COMMAND.use: {
        const bound = named('USE {name:Identifier}', fields.text());
        return this.#run({ verb: 'USE', sql: bound.sql }, bound, 'text');
      }
      case COMMAND.listFields:
        return this.#listFields(fields.terminated());
      case COMMAND.prepare:
        return this.#prepare(fields.text());
      case COMMAND.execute:
        return this.#execute(fields);
      case COMMAND.sendPiece:
        return this.#keepPiece(fields);
      case COMMAND.close:
        return this.#prepared.delete(fields.little(4));
      case COMMAND.setOption:
        this.#takesScripts = fields.little(2) === 0;
        return this.#packets.end(this.#status);
      case COMMAND.reset:
        this.#find(fields.little(4)).reset();
        break;
      case COMMAND.resetConnection:
        this.#prepared.clear();
        await this.#conversation.reset();
        break;
      case COMMAND.ping:
        break;
      default:
        fail('NOT_IMPLEMENTED', `Command ${command} of MySQL's protocol is not supported`);
    }
    this.#packets.ok(this.#status);
  }

  async #query(script: string): Promise<void> {
    const { link } = this.#conversation;
    const statements = this.#takesScripts
      ? this.#conversation.statementsIn(script)
      : [this.#conversation.onlyStatement(script)];
    if (statements.length === 0) this.#packets.ok(this.#status);
    for (const [i, sql] of statements.entries()) {
      const more = i < statements.length - 1 ? STATUS.moreResults : 0;
      await this.#run(commandOf(sql, MYSQL_DIALECT), undefined, 'text', more);
      if (link.isFull) await link.flush();
    }
  }

  async #run(command: Command, bound: Bound | undefined, form: 'text' | 'binary', more = 0): Promise<void> {
    let hasRows = false;
    const written = await this.#conversation.run(command, bound, (rows, process) => {
      hasRows = true;
      return sendRows(this.#packets, rows, process, form, this.#status | more);
    });
    if (hasRows) this.#packets.end(this.#status | more);
    else this.#packets.ok(this.#status | more, written);
  }

  async #listFields(table: string): Promise<void> {
    const bound = named('SELECT * FROM {name:Identifier}', table);
    await this.#conversation.run({ verb: 'SELECT', sql: bound.sql }, bound, async ({ fields }) => {
      for (const field of fields)
        this.#packets.put((out) => {
          putColumn(out, field, decodeUtf8(table));
          // It is followed by its default, which is left empty.
          out.byte(0);
        });
    });
    this.#packets.end(this.#status);
  }

  /** The columns depend on the parameters' types, so they come with the rows. */
  #prepare(script: string): void {
    const packets = this.#packets;
    const prepared = new Prepared(commandOf(this.#conversation.onlyStatement(script), MYSQL_DIALECT));
    const { count } = prepared.template;
    this.#conversation.check(prepared.template);
    this.#prepared.set(++this.#lastId, prepared, prepared.size);
    packets.put((out) => {
      out.byte(0);
      putLittle(out, 4, this.#lastId);
      putLittle(out, 2, 0);
      putLittle(out, 2, count);
      putLittle(out, 3, 0);
    });
    // Any type is taken. Naming this one has mysql2 send whole numbers as integers, and not as doubles.
    for (let i = 0; i < count; i++) packets.put((out) => putColumn(out, { name: '?', type: INT64 }));
    if (count > 0) packets.end(this.#status);
  }

  #execute(fields: Fields): Promise<void> {
    const id = fields.little(4);
    const prepared = this.#find(id);
    // A client that asks for a cursor sees from the status that it has none, and reads the rows as they come.
    fields.take(5);
    const values = prepared.takeArguments(fields);
    this.#prepared.set(id, prepared, prepared.size);
    return this.#run(prepared.command, prepared.template.bind(values), 'binary');
  }

  /** A client reads no answer to this, so a failure can only end the connection. */
  #keepPiece(fields: Fields): void {
    try {
      const id = fields.little(4);
      const prepared = this.#find(id);
      prepared.append(fields.little(2), fields.text());
      this.#prepared.set(id, prepared, prepared.size);
    } catch (error) {
      violation((error as Error).message);
    }
  }

  #find(id: number): Prepared {
    return this.#prepared.get(id) ?? fail('BAD_ARGUMENTS', `There is no prepared statement ${id}`);
  }
}

export function serveMysql(visit: Visit): Promise<void> {
  const conversation = new Conversation(visit, 'mysql');
  return conversation.serve(new MysqlSpeaker(conversation));
}

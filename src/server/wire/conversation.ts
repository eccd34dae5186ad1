import type { Statement } from '../../compiler/syntax/ast.ts';
import { insertedData, splitStatements } from '../../compiler/syntax/split.ts';
import { parseWithinLimits } from '../../engine/limits/text.ts';
import type { Process } from '../../engine/serving/process.ts';
import { Session } from '../../engine/session.ts';
import type { Rows } from '../../engine/statements/context.ts';
import { execute } from '../../engine/statements/execute.ts';
import { fail, type MillraceError, toMillraceError } from '../../runtime/errors.ts';
import { bytesSource } from '../../storage/sources/bytes.ts';
import { escapedText } from '../http/request.ts';
import { LONGEST_VALUES } from '../http/statement.ts';
import { actAs } from '../sessions.ts';
import { type Login, logIn, runStatement, type Visit } from '../visit.ts';
import { type Command, isQuery } from './chatter.ts';
import { Violation } from './fields.ts';
import { Link } from './link.ts';
import { type Bound, NULL_ARGUMENT, type Template } from './placeholders.ts';
import { countedBlocks } from './rows.ts';
import { Transaction } from './transaction.ts';

export type Delivery = (rows: Rows, process: Process) => Promise<void>;

/** A protocol's side of a connection. */
export interface Speaker {
  /** False if the client has not come to log in. */
  greet(): Promise<boolean>;
  /** Waits for a request, and gives the work of answering it, or nothing if the client says goodbye. */
  next(): Promise<(() => Promise<void>) | undefined>;
  /** Says why the connection ends. */
  refuse(error: MillraceError): void;
  end?(): Promise<void>;
}

const GONE = 'The client has gone';
let lastId = 0;

/** A client of either protocol, with its session and the statements that it has running. */
export class Conversation {
  readonly id: number;
  readonly visit: Visit;
  readonly link: Link;
  readonly #protocol: string;
  readonly #running = new Set<Process>();
  session: Session;
  transaction = new Transaction();
  user = '';
  /** What the client calls itself. */
  program = '';

  constructor(visit: Visit, protocol: 'mysql' | 'postgres') {
    lastId = (lastId % 0x7fffffff) + 1;
    this.id = lastId;
    this.visit = visit;
    this.#protocol = protocol;
    this.session = new Session(visit.service.catalog);
    this.link = new Link(visit);
    this.link.onEnd = () => this.cancel(GONE);
  }

  /** It never fails, and ends the connection. */
  async serve(speaker: Speaker): Promise<void> {
    const { link, visit } = this;
    try {
      const isKnown = await link.greet(speaker.greet());
      await link.flush();
      while (isKnown && !visit.service.isStopping) {
        const answer = await speaker.next();
        if (!answer) break;
        await visit.track(answer());
      }
    } catch (thrown) {
      if (link.isOpen && !link.hasEnded) {
        speaker.refuse(toMillraceError(thrown));
        await link.flush().catch(() => {});
      }
    } finally {
      link.close();
      await visit.track(Promise.resolve(speaker.end?.()).then(() => this.session.close())).catch(() => {});
    }
  }

  async logIn(login: Login): Promise<void> {
    this.user = (await logIn(this.visit, this.session, login)).name;
  }

  /** Keeps only the user and the database. */
  async reset(): Promise<void> {
    const { session, visit } = this;
    const fresh = Object.assign(new Session(session.catalog), { database: session.database });
    actAs(fresh, visit.service.access.principal(this.user));
    [this.session, this.transaction] = [fresh, new Transaction()];
    await session.close();
  }

  cancel(message: string): void {
    for (const process of this.#running) process.cancel(message);
  }

  /** Gives an error that the connection outlives, and throws any other. */
  survivable(thrown: unknown): MillraceError {
    if (thrown instanceof Violation || !this.link.isOpen) throw thrown;
    const error = toMillraceError(thrown);
    this.visit.service.monitor.noteError(error);
    return error;
  }

  /** Takes a byte string. One that is too long to read as SQL can only be an insert, with its data. */
  statementsIn(script: string): string[] {
    const limit = this.session.settings.max_query_size || Infinity;
    if (script.length <= Math.max(limit, LONGEST_VALUES))
      return splitStatements(escapedText(script)).map(({ sql }) => sql);
    if (!insertedData(script)) fail('SYNTAX_ERROR', `The query is longer than the ${limit} bytes of max_query_size`);
    return [escapedText(script)];
  }

  /** Empty if there is none. */
  onlyStatement(script: string): string {
    const [sql = '', other] = this.statementsIn(script);
    return other === undefined ? sql : fail('SYNTAX_ERROR', 'Only one statement can be run at a time');
  }

  check(template: Template): void {
    if (template.sql === '' || template.hasData) return;
    const { sql } = template.bind(Array.from({ length: template.count }, () => NULL_ARGUMENT));
    const statement = parseWithinLimits(sql, this.session.settings);
    if (template.count > 0 && isDefinition(statement))
      fail('BAD_QUERY_PARAMETER', 'A definition cannot have parameters, since it is kept as it is written');
  }

  /** Gives the number of rows written. `bound` is the command's text with its values, if it takes any. */
  async run(command: Command, bound: Bound | undefined, deliver: Delivery): Promise<number> {
    const written = command.sql ? await this.#run(command, bound ?? { sql: command.sql }, deliver) : 0;
    this.transaction.apply(command.transaction);
    return written;
  }

  async #run(command: Command, { sql, parameters = new Map() }: Bound, deliver: Delivery): Promise<number> {
    const { visit, session, user, program } = this;
    const data = insertedData(sql);
    const head = sql.slice(0, data?.start);
    const isStreamed = data?.isValues && parameters.size === 0 && sql.length > LONGEST_VALUES;
    const id = `${this.#protocol}:${this.id}:${crypto.randomUUID()}`;
    let written = 0;
    await runStatement(visit, session, { user, sql: head, program, id }, async (process) => {
      const { execution } = process;
      if (this.link.hasEnded) fail('QUERY_WAS_CANCELLED', GONE);
      this.#running.add(process);
      if (isStreamed) session.input = { source: bytesSource('the query', Buffer.from(sql.slice(head.length))) };
      try {
        const rows = await execute(session, { sql: isStreamed ? head : sql, settings: [], parameters }, execution);
        if (!isQuery(command) && !/^(SET|USE|KILL)$/.test(command.verb)) this.transaction.noteChange();
        if (rows && command.isSilent) for await (const _ of countedBlocks(rows, process));
        else if (rows) await deliver(withoutFormat(rows), process);
        written = execution.rowsWritten;
      } finally {
        if (isStreamed) session.input = undefined;
        this.#running.delete(process);
      }
    });
    return written;
  }
}

function isDefinition(statement: Statement): boolean {
  if (statement.kind !== 'alter') return statement.kind.startsWith('create');
  return statement.actions.some(({ kind }) => kind !== 'update' && kind !== 'delete');
}

function withoutFormat(rows: Rows): Rows {
  if (rows.format === undefined || /^(MySQL|PostgreSQL)Wire$/i.test(rows.format)) return rows;
  return fail('UNSUPPORTED_METHOD', `This protocol has a form of its own for rows, and cannot send ${rows.format}`);
}

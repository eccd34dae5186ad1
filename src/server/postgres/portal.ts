import type { Process } from '../../engine/serving/process.ts';
import type { Rows } from '../../engine/statements/context.ts';
import { type Field, withoutNull } from '../../runtime/types/data-type.ts';
import type { ByteWriter } from '../../storage/formats/output/byte-writer.ts';
import { type Command, isQuery } from '../wire/chatter.ts';
import type { Conversation } from '../wire/conversation.ts';
import { putBig } from '../wire/fields.ts';
import type { Bound } from '../wire/placeholders.ts';
import { type Cell, cellsOf, countedBlocks, drain, type Encoding } from '../wire/rows.ts';
import { isBinary, kindOf, OID } from './columns.ts';
import { put, putTexts, refuse, setLength } from './messages.ts';

/** How a client wants its rows. */
export interface Reading {
  readonly formats: readonly number[];
  /** The columns that it has been told to expect. */
  readonly described?: readonly Field[];
}

const MOST_COLUMNS = 0x7fff;

function putRow(out: ByteWriter, cells: readonly Cell[], row: number): void {
  putBig(out, 2, cells.length);
  for (const { nulls, write } of cells) {
    const start = out.length;
    putBig(out, 4, -1);
    if (nulls?.[row]) continue;
    write(out, row);
    setLength(out, start, out.length - start - 4);
  }
}

/** Binary values of another type than the client expects would be misread. */
function encodingsOf(fields: readonly Field[], { formats, described = fields }: Reading): Encoding[] {
  if (fields.length > MOST_COLUMNS) refuse('54011', `A result has at most ${MOST_COLUMNS} columns`);
  if (formats.length > 1 && formats.length !== fields.length)
    refuse('08P01', `There are ${formats.length} formats for ${fields.length} columns`);
  const changed = () => refuse('0A000', 'The columns are not as they were described. Give each parameter a type');
  if (described.length !== fields.length) changed();
  return fields.map(({ type }, i) => {
    const [kind, { oid }] = [kindOf(type), kindOf(described[i].type)];
    if (!isBinary(formats, i) || oid === OID.text) return kind.text;
    return oid === kind.oid || withoutNull(type).kind === 'Nothing' ? kind.binary : changed();
  });
}

/** A statement with its values. Once begun, it stays a process while it waits for the client to ask for more rows. */
export class Portal {
  readonly command: Command;
  readonly #conversation: Conversation;
  readonly #bound: Bound | undefined;
  #reading: Reading;
  #state: 'new' | 'begun' | 'closing' | 'ended' = 'new';
  #fields: readonly Field[] | undefined;
  #failure: { readonly error: unknown } | undefined;
  #wanted = 0;
  #count = 0;
  #onRest = () => {};
  #resume = () => {};

  constructor(conversation: Conversation, command: Command, bound?: Bound, reading: Reading = { formats: [] }) {
    this.command = command;
    this.#conversation = conversation;
    this.#bound = bound;
    this.#reading = reading;
  }

  get formats(): readonly number[] {
    return this.#reading.formats;
  }

  /** Plans a statement that gives rows. Any other waits to be executed. */
  async describe(): Promise<readonly Field[] | undefined> {
    if (this.#state === 'new' && (isQuery(this.command) || this.command.verb === 'KILL')) {
      this.#reading = { formats: this.formats };
      await this.#advance();
    }
    return this.#fields;
  }

  /** Sends at most so many rows, and then says whether it has ended. */
  async execute(limit: number): Promise<void> {
    const { link } = this.#conversation;
    const { verb } = this.command;
    [this.#wanted, this.#count] = [limit, 0];
    await this.#advance();
    if (this.#state !== 'ended') put(link, 's');
    else if (verb === '') put(link, 'I');
    else if (verb === 'INSERT') putTexts(link, 'C', [`INSERT 0 ${this.#count}`]);
    else putTexts(link, 'C', [this.#fields ? `SELECT ${this.#count}` : verb]);
  }

  async close(): Promise<void> {
    if (this.#state !== 'begun') return;
    this.#state = 'closing';
    await this.#advance().catch(() => {});
  }

  /** Lets it run until it ends, or has sent all the rows that are wanted. */
  async #advance(): Promise<void> {
    if (this.#state !== 'ended')
      await new Promise<void>((resolve) => {
        this.#onRest = resolve;
        if (this.#state === 'new') void this.#run();
        else this.#resume();
      });
    if (this.#failure) throw this.#failure.error;
  }

  async #run(): Promise<void> {
    this.#state = 'begun';
    try {
      const written = await this.#conversation.run(this.command, this.#bound, (rows, process) =>
        this.#send(rows, process),
      );
      if (!this.#fields) this.#count = written;
    } catch (error) {
      this.#failure = { error };
    }
    this.#state = 'ended';
    this.#onRest();
  }

  /** False if the portal is being closed. */
  async #rest({ execution }: Process): Promise<boolean> {
    execution.check();
    await new Promise<void>((resolve) => {
      this.#resume = resolve;
      this.#onRest();
    });
    execution.check();
    return this.#state === 'begun';
  }

  async #send(rows: Rows, process: Process): Promise<void> {
    const { link } = this.#conversation;
    const encodings = encodingsOf(rows.fields, this.#reading);
    this.#fields = rows.fields;
    process.execution.onStop(() => this.#resume());
    if (this.#wanted === 0 && !(await this.#rest(process))) return;
    for await (const block of countedBlocks(rows, process)) {
      const cells = cellsOf(block, rows, encodings);
      let row = 0;
      const write = (out: ByteWriter) => putRow(out, cells, row);
      for (; row < block.rows; row++) {
        put(link, 'D', write);
        if (link.isFull) await drain(link, process);
        if (++this.#count === this.#wanted && !(await this.#rest(process))) return;
      }
    }
  }
}

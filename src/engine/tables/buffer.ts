/** The Buffer engine: rows wait in memory, and pass to another table when there are enough or they are old enough. */
import type { ComposedRows } from '../../compiler/analyzer/environment.ts';
import { planByName } from '../../compiler/analyzer/insert-plan.ts';
import { fitted, planReading, planTable, united } from '../../compiler/analyzer/readings.ts';
import { isStored } from '../../compiler/analyzer/schema.ts';
import { fail } from '../../runtime/errors.ts';
import type { QualifiedName } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { SessionEnvironment } from '../environment.ts';
import { MEMORY } from '../parts/engines.ts';
import { type Contents, PartsTable } from '../parts/table.ts';
import type { StatementContext } from '../statements/context.ts';
import { argumentText, type Sink, type TableEngine, type TableInstance } from './engine.ts';
import { fill, Insertion } from './insertion.ts';
import { holderOf } from './view.ts';

const CHECK_MS = 1000;

/** After the number of layers, which has no effect: the least and most seconds, rows and bytes, then three limits for the clock. */
const limitsOf = (args: readonly string[]): number[] => args.slice(3).map((sql) => Number(argumentText(sql)));

function destinationOf({ database: own, definition }: TableEntry): QualifiedName | undefined {
  const [database, name] = definition.engine.args.map(argumentText);
  return name === '' ? undefined : [database || own, name];
}

export class BufferTable implements TableInstance {
  readonly held: PartsTable;
  readonly #entry: TableEntry;
  /** Set while it holds rows. */
  #waiting: { readonly since: number; readonly timer: NodeJS.Timeout } | undefined;
  /** The rows pass on with the rights of the last user to add some. */
  #inserter: string | undefined;

  constructor(entry: TableEntry) {
    this.#entry = entry;
    this.held = new PartsTable(entry, MEMORY);
  }

  readable(environment: SessionEnvironment): ComposedRows {
    const [own, destination] = [this.held.readable(environment), destinationOf(this.#entry)];
    const { columns } = own;
    const fields = columns.filter(isStored);
    return {
      fields: columns,
      plan(scope, modifiers) {
        const passed = destination ? [fitted(scope, planTable(scope, ...destination, modifiers), fields)] : [];
        const plain = fields.map(({ name, type }) => ({ name, type }));
        return fitted(scope, united(scope, [...passed, planReading(scope, own)], plain), columns);
      },
    };
  }

  async sink(context: StatementContext, upstream: readonly TableEntry[]): Promise<Sink> {
    this.#checkDestinations(context);
    const inner = await this.held.sink(context);
    let rows = 0;
    return {
      add(block) {
        rows += block.rows;
        return inner.add(block);
      },
      prepare: async () => {
        if (this.#isDue(rows)) await this.flush(upstream);
        await inner.prepare();
      },
      commit: async () => {
        await inner.commit();
        this.#inserter = context.session.principal?.name;
        this.#waiting ??= { since: Date.now(), timer: setInterval(() => this.#flushDue(), CHECK_MS).unref() };
        const [, , , mostRows, , mostBytes] = limitsOf(this.#entry.definition.engine.args);
        // The insert has succeeded. Rows that cannot pass on now stay for the next attempt.
        if (rows > mostRows || this.#total('bytes') > mostBytes) await this.flush(upstream).catch(() => {});
      },
      abort: () => inner.abort(),
    };
  }

  truncate(): Promise<void> {
    return this.held.truncate();
  }

  flush(upstream: readonly TableEntry[] = []): Promise<void> {
    return this.held.merger.alone(async () => {
      const { contents } = this.held;
      const { parts } = contents;
      const destination = destinationOf(this.#entry);
      if (parts.length > 0 && destination) await this.#passOn(contents, destination, upstream);
      if (parts.length > 0)
        await this.held.commit([], (now) => ({ ...now, parts: now.parts.filter((part) => !parts.includes(part)) }));
      if (this.held.contents.parts.length === 0) this.#stopWaiting();
    });
  }

  detach(): Promise<void> {
    return this.flush();
  }

  async close(): Promise<void> {
    // Its destination may have been dropped.
    await this.flush().catch(() => {});
    this.#stopWaiting();
    await this.held.close();
  }

  /** Rows are taken only if they have somewhere to go, and the user may put them there. */
  #checkDestinations({ environment }: StatementContext): void {
    const passed = new Set<TableEntry>();
    for (let entry = this.#entry; entry.instance instanceof BufferTable; ) {
      if (passed.has(entry)) fail('INFINITE_LOOP', `Buffer ${entry.name} leads back to itself`);
      passed.add(entry);
      const destination = destinationOf(entry);
      if (!destination) return;
      environment.require('INSERT', destination);
      entry = holderOf(entry.catalog.entry(destination));
    }
  }

  async #passOn(contents: Contents, destination: QualifiedName, upstream: readonly TableEntry[]): Promise<void> {
    const { catalog, database } = this.#entry;
    const { Background } = await import('../background.ts');
    await new Background(catalog).run({ database, definer: this.#inserter, settings: [] }, async (context) => {
      const holder = holderOf(catalog.entry(destination));
      const { definition } = holder;
      const rows = this.held.versionOf(contents).snapshotOf(contents.parts);
      const { root } = await context.plan((scope) => ({
        root: planByName(scope, definition, planReading(scope, rows)),
      }));
      await fill(
        context,
        await Insertion.open(context, holder, definition, [...upstream, this.#entry]),
        context.run(root),
      );
    });
  }

  #total(of: 'rows' | 'bytes'): number {
    return this.held.contents.parts.reduce((sum, { info }) => sum + info[of], 0);
  }

  #sizes(moreRows: number): number[] {
    const seconds = Math.floor((Date.now() - (this.#waiting?.since ?? Date.now())) / 1000);
    return [seconds, this.#total('rows') + moreRows, this.#total('bytes')];
  }

  /** When all three least values are passed, or one of the most. */
  #isDue(moreRows = 0): boolean {
    const [sizes, limits] = [this.#sizes(moreRows), limitsOf(this.#entry.definition.engine.args)];
    return sizes.every((size, i) => size > limits[i * 2]) || sizes.some((size, i) => size > limits[i * 2 + 1]);
  }

  #flushDue(): void {
    const limits = limitsOf(this.#entry.definition.engine.args).slice(6);
    if (this.#isDue() || this.#sizes(0).some((size, i) => limits[i] > 0 && size > limits[i]))
      this.flush().catch(() => {});
  }

  #stopWaiting(): void {
    clearInterval(this.#waiting?.timer);
    this.#waiting = undefined;
  }
}

export const bufferEngine: TableEngine = {
  name: 'Buffer',
  arity: [9, 12],
  check({ engine: { args } }) {
    if (!limitsOf(args).every((limit) => limit >= 0) || !(Number(args[2]) > 0))
      fail(
        'BAD_ARGUMENTS',
        'Buffer takes a database, a table, a number of layers above 0, and limits that are numbers',
      );
  },
  open: (entry) => new BufferTable(entry),
};

/** Inserting into a table, and into the materialized views that it feeds. */

import { planByName } from '../../compiler/analyzer/insert-plan.ts';
import { analyseQuery } from '../../compiler/analyzer/query.ts';
import { isStored } from '../../compiler/analyzer/schema.ts';
import { type Block, sliceColumn } from '../../runtime/columns/column.ts';
import { fail } from '../../runtime/errors.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import { blocksTable } from '../../storage/tables/blocks.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { BlockBuffer } from '../parts/block-buffer.ts';
import type { StatementContext } from '../statements/context.ts';
import { NO_SINK, type Sink } from './engine.ts';
import { holderOf, viewOf } from './view.ts';

/** A view's query sees an insert this many rows at a time. */
const VIEW_ROWS = 2 ** 20;

interface Dependent {
  readonly view: TableEntry;
  readonly insertion: Insertion;
}

/** The materialized views that read a table. */
export function viewsOf(entry: TableEntry): TableEntry[] {
  const { catalog } = entry;
  return catalog.entries.filter(
    ({ definition: { view } }) =>
      view?.source && catalog.has(view.source) && holderOf(catalog.entry(view.source)) === entry,
  );
}

export class Insertion implements Sink {
  readonly #context: StatementContext;
  readonly #entry: TableEntry;
  readonly #definition: TableDefinition;
  readonly #sink: Sink;
  readonly #dependents: Dependent[] = [];
  readonly #buffer: BlockBuffer;
  #hidden: readonly Field[] = [];
  #blockRows = Infinity;

  private constructor(context: StatementContext, entry: TableEntry, definition: TableDefinition, sink: Sink) {
    this.#definition = definition;
    this.#context = context;
    this.#entry = entry;
    this.#sink = sink;
    this.#buffer = new BlockBuffer(context.execution);
  }

  /** The rows will be those of `definition`. If the table is altered before they are in, it refuses them. */
  static async open(
    context: StatementContext,
    entry: TableEntry,
    definition = entry.definition,
    upstream: readonly TableEntry[] = [],
  ): Promise<Insertion> {
    if (upstream.includes(entry))
      fail('TOO_DEEP_RECURSION', `Materialized views lead from table ${entry.name} back to it`);
    if (definition !== entry.definition)
      fail('ABORTED', `Table ${entry.name} was altered during the insert, which has added nothing`);
    const sink = await entry.instance.sink?.(context, upstream);
    if (!sink)
      return fail(
        'NOT_IMPLEMENTED',
        `${entry.name} cannot be inserted into: its engine is ${entry.definition.engine.name}`,
      );
    const insertion = new Insertion(context, entry, definition, sink);
    return entry.instance.watchViews ? insertion : insertion.#withViews(upstream);
  }

  /** For rows that a table has got by itself. After its columns, they have the hidden fields. */
  static intoViews(context: StatementContext, entry: TableEntry, hidden: readonly Field[]): Promise<Insertion> {
    const insertion = new Insertion(context, entry, entry.definition, NO_SINK);
    insertion.#hidden = hidden.map((field) => ({ ...field, hidden: true }));
    return insertion.#withViews([]);
  }

  async #withViews(upstream: readonly TableEntry[]): Promise<this> {
    try {
      for (const view of viewsOf(this.#entry))
        this.#dependents.push({
          view,
          insertion: await Insertion.open(this.#context, holderOf(view), undefined, [...upstream, this.#entry]),
        });
    } catch (error) {
      await this.abort();
      throw error;
    }
    return this;
  }

  /** Has the views, and theirs, see exactly this many rows at a time. */
  inBlocksOf(rows: number): this {
    this.#blockRows = rows;
    for (const { insertion } of this.#dependents) insertion.inBlocksOf(rows);
    return this;
  }

  async add(block: Block): Promise<void> {
    await this.#sink.add(block);
    if (this.#dependents.length === 0) return;
    for (let from = 0; from < block.rows; ) {
      const to = Math.min(block.rows, from + this.#blockRows - this.#buffer.rows);
      this.#buffer.add({ rows: to - from, columns: block.columns.map((column) => sliceColumn(column, from, to)) });
      if (this.#buffer.isFull(Math.min(VIEW_ROWS, this.#blockRows))) await this.#feedViews();
      from = to;
    }
  }

  async prepare(): Promise<void> {
    await this.#feedViews();
    for (const sink of this.#all) await sink.prepare();
  }

  async commit(): Promise<void> {
    for (const sink of this.#all) await sink.commit();
  }

  async abort(): Promise<void> {
    for (const sink of this.#all) await sink.abort();
  }

  get #all(): Sink[] {
    return [this.#sink, ...this.#dependents.map(({ insertion }) => insertion)];
  }

  async #feedViews(): Promise<void> {
    if (this.#buffer.rows === 0) return;
    const { columns } = this.#definition;
    const inserted = {
      table: blocksTable(this.#entry.name, [...columns.filter(isStored), ...this.#hidden], () => this.#buffer.blocks),
      columns,
    };
    for (const { view, insertion } of this.#dependents) {
      const { sql = '', database = '', source = ['', ''], definer } = view.definition.view ?? {};
      const { environment, session } = this.#context;
      const { host } = session.catalog;
      const principal = definer && host ? (await session.catalog.access()).principal(definer) : undefined;
      const own = host ? environment.onBehalfOf(principal, database) : environment.inDatabase(database);
      const context = this.#context.forSql(sql, own.replacing(view.catalog.entry(source), inserted));
      const { query } = viewOf(sql, database, []);
      const { root } = await context.plan((scope) => ({
        root: planByName(scope, insertion.#definition, analyseQuery(scope, query)),
      }));
      for await (const block of context.run(root)) await insertion.add(block);
    }
    this.#buffer.clear();
  }
}

/** Gives a sink all the rows or, on an error, none. */
export async function fill(
  context: StatementContext,
  sink: Sink,
  blocks: AsyncIterable<Block> | Iterable<Block>,
): Promise<void> {
  try {
    for await (const block of blocks) {
      await sink.add(block);
      context.execution.addWritten(block);
    }
    await sink.prepare();
    context.execution.check();
    await sink.commit();
  } catch (error) {
    await sink.abort();
    throw error;
  }
}

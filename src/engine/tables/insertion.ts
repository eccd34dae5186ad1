/** Inserting into a table, and into the materialized views that it feeds. */

import { planByName } from '../../compiler/analyzer/insert-plan.ts';
import { analyseQuery } from '../../compiler/analyzer/query.ts';
import { isStored } from '../../compiler/analyzer/schema.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { fail } from '../../runtime/errors.ts';
import { blocksTable } from '../../storage/tables/blocks.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { BlockBuffer } from '../parts/block-buffer.ts';
import type { StatementContext } from '../statements/context.ts';
import type { Sink } from './engine.ts';
import { holderOf, viewOf } from './view.ts';

/** A view's query sees an insert this many rows at a time. */
const VIEW_ROWS = 2 ** 20;

interface Dependent {
  readonly view: TableEntry;
  readonly insertion: Insertion;
}

export class Insertion implements Sink {
  readonly #context: StatementContext;
  readonly #entry: TableEntry;
  readonly #definition: TableDefinition;
  readonly #sink: Sink;
  readonly #dependents: Dependent[] = [];
  readonly #buffer: BlockBuffer;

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
    const sink = await entry.instance.sink?.(context);
    if (!sink)
      return fail(
        'NOT_IMPLEMENTED',
        `${entry.name} cannot be inserted into: its engine is ${entry.definition.engine.name}`,
      );
    const insertion = new Insertion(context, entry, definition, sink);
    try {
      for (const view of entry.catalog.entries) {
        const source = view.definition.view?.source;
        if (!source || !entry.catalog.has(source) || holderOf(entry.catalog.entry(source)) !== entry) continue;
        insertion.#dependents.push({
          view,
          insertion: await Insertion.open(context, holderOf(view), undefined, [...upstream, entry]),
        });
      }
    } catch (error) {
      await insertion.abort();
      throw error;
    }
    return insertion;
  }

  async add(block: Block): Promise<void> {
    await this.#sink.add(block);
    if (this.#dependents.length === 0) return;
    this.#buffer.add(block);
    if (this.#buffer.isFull(VIEW_ROWS)) await this.#feedViews();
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
      table: blocksTable(this.#entry.name, columns.filter(isStored), () => this.#buffer.blocks),
      columns,
    };
    for (const { view, insertion } of this.#dependents) {
      const { sql = '', database = '', source = ['', ''], definer } = view.definition.view ?? {};
      const { environment, session } = this.#context;
      const principal = definer && session.principal ? (await session.catalog.access()).principal(definer) : undefined;
      const own = session.principal ? environment.onBehalfOf(principal, database) : environment.inDatabase(database);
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
export async function fill(context: StatementContext, sink: Sink, blocks: AsyncIterable<Block>): Promise<void> {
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

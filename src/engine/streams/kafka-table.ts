/** A Kafka table. While a materialized view reads it, it consumes its topics in the background. */
import { isStored } from '../../compiler/analyzer/schema.ts';
import type { StoredRows } from '../../compiler/analyzer/stored-rows.ts';
import { fail } from '../../runtime/errors.ts';
import { messageFields } from '../../storage/outside/kafka/signature.ts';
import { streamedTable } from '../../storage/outside/table.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { SessionEnvironment } from '../environment.ts';
import type { StatementContext } from '../statements/context.ts';
import type { Sink, TableInstance } from '../tables/engine.ts';
import { viewsOf } from '../tables/insertion.ts';
import type { StreamStatus } from './kafka-stream.ts';

const streams = () => import('./kafka-stream.ts');

export class KafkaTable implements TableInstance {
  readonly status: StreamStatus = { isConsuming: false, messages: 0, commits: 0, errors: [] };
  readonly #entry: TableEntry;
  #stop: AbortController | undefined;
  /** Each run waits for the one before. */
  #runs: Promise<void> = Promise.resolve();
  #isClosed = false;

  constructor(entry: TableEntry) {
    this.#entry = entry;
  }

  readable(environment: SessionEnvironment): StoredRows {
    const entry = this.#entry;
    const { columns } = entry.definition;
    const fields = [...columns.filter(isStored), ...messageFields().map((field) => ({ ...field, hidden: true }))];
    const table = streamedTable(entry.name, fields, async function* ({ wanted }) {
      if (!environment.settings.stream_like_engine_allow_direct_select)
        fail(
          'QUERY_NOT_ALLOWED',
          `Kafka table ${entry.name} is read by a materialized view, or with stream_like_engine_allow_direct_select`,
        );
      if (viewsOf(entry).length > 0)
        fail('QUERY_NOT_ALLOWED', `Kafka table ${entry.name} is being read by a materialized view`);
      for (const { rows, columns: all } of await (await streams()).waitingRows(entry, environment))
        yield { rows, columns: wanted.map((field) => all[field]) };
    });
    return { table: environment.fetch(`Kafka ${entry.database}.${entry.name}`, () => table), columns };
  }

  async sink({ environment }: StatementContext): Promise<Sink> {
    return (await streams()).producerOf(this.#entry, environment);
  }

  watchViews(): void {
    const entry = this.#entry;
    const isWanted = !this.#isClosed && entry.catalog.entries.includes(entry) && viewsOf(entry).length > 0;
    if (isWanted === (this.#stop !== undefined)) return;
    this.#stop?.abort();
    this.#stop = isWanted ? new AbortController() : undefined;
    const signal = this.#stop?.signal;
    if (signal) this.#runs = this.#runs.then(async () => (await streams()).feedViews(entry, this.status, signal));
  }

  close(): Promise<void> {
    this.#isClosed = true;
    this.watchViews();
    return this.#runs;
  }
}

import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { isStored } from '../../compiler/analyzer/schema.ts';
import type { StoredRows } from '../../compiler/analyzer/stored-rows.ts';
import { fail } from '../../runtime/errors.ts';
import { release, takeLease } from '../../runtime/lease.ts';
import { discard } from '../../storage/durable/files.ts';
import { totalRows } from '../../storage/parts/encode-column.ts';
import { MEMORY_STORE, type Part, type PartData, type PartInfo, type PartStore } from '../../storage/parts/part.ts';
import { DiskStore, PART_SUFFIX } from '../../storage/parts/part-file.ts';
import { Snapshot } from '../../storage/parts/snapshot.ts';
import { Unions, type Uniter } from '../../storage/parts/unions.ts';
import { orderingOf, type TableDefinition, tableSetting } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { SessionEnvironment } from '../environment.ts';
import type { Execution } from '../execution.ts';
import { runOnce } from '../pool/pool.ts';
import type { StatementContext } from '../statements/context.ts';
import type { Sink, TableInstance } from '../tables/engine.ts';
import { type Change, Commits } from './commits.ts';
import type { PartsEngine } from './engines.ts';
import { hasTtl, unexpired } from './expiry.ts';
import { joinTableOf } from './joins.ts';
import { Merger } from './merger.ts';
import { newPart, type Partition } from './partitions.ts';
import { PartsSink } from './sink.ts';
import type { PartFormat } from './writing.ts';

/** What the table's document holds beside its definition. Part of the format on disk. */
interface Manifest {
  /** The number of each stored column, in their order. */
  readonly columnIds: readonly number[];
  readonly nextColumnId: number;
  readonly nextBlock: number;
  readonly parts: readonly PartInfo[];
  readonly detached: readonly PartInfo[];
}

/** A table as one change leaves it for the next. */
export interface Contents extends Omit<Manifest, 'parts' | 'detached'> {
  readonly definition: TableDefinition;
  /** In the order of their inserts. */
  readonly parts: readonly Part[];
  readonly detached: readonly Part[];
}

/** All that writing and reading parts needs to know of one definition. */
export interface Version extends PartFormat {
  readonly definition: TableDefinition;
  /** As the items of an ORDER BY. */
  readonly sortKey: readonly string[];
  /** The query that a merge runs, for an engine that folds rows together. */
  readonly merged: string | undefined;
  /** For a table with a TTL: what is left of a query's rows. */
  readonly unexpired: ((sql: string) => string) | undefined;
  snapshotOf(parts: readonly Part[]): Snapshot;
}

export interface NewPart {
  readonly partition: Partition;
  readonly data: PartData;
}

/** Checksums of fewer bytes than this many times a small job's rows are done on the spot. */
const BYTES_PER_ROW = 64;

const uniteInPool: Uniter = async (pieces, memory) => {
  const scratch = takeLease();
  try {
    return await runOnce({ kind: 'unite', pieces, scratch, memory }, totalRows(pieces));
  } finally {
    release(scratch);
  }
};

/** Every table that keeps its own rows: the MergeTree and Log families, and Memory. */
export class PartsTable implements TableInstance {
  readonly entry: TableEntry;
  readonly engine: PartsEngine;
  readonly merger = new Merger(this);
  readonly #store: PartStore;
  readonly #unions: Unions;
  readonly #commits = new Commits(
    () => this.#contents,
    (after) => this.#publish(after),
  );
  #contents: Contents;
  #readers = 0;
  #afterReaders: (() => Promise<void>) | undefined;

  constructor(entry: TableEntry, engine: PartsEngine) {
    this.entry = entry;
    this.engine = engine;
    const { path, catalog, definition } = entry;
    const checksum = (bytes: Uint8Array) => runOnce({ kind: 'checksum', bytes }, bytes.length / BYTES_PER_ROW);
    const disk = path && engine.lasts ? new DiskStore(path, { cache: catalog.cache, checksum }) : undefined;
    this.#store = disk ?? MEMORY_STORE;
    this.#unions = new Unions(catalog.cache, uniteInPool);
    const ids = definition.columns.filter(isStored).map((_, i) => i);
    const manifest = (entry.state as Manifest | undefined) ?? {
      columnIds: ids,
      nextColumnId: ids.length,
      nextBlock: 1,
      parts: [],
      detached: [],
    };
    const open = (infos: readonly PartInfo[]) => (disk ? infos.map((info) => ({ info, data: disk.open(info) })) : []);
    this.#contents = { ...manifest, definition, parts: open(manifest.parts), detached: open(manifest.detached) };
  }

  get contents(): Contents {
    return this.#contents;
  }

  versionOf(
    { definition, columnIds }: Pick<Contents, 'definition' | 'columnIds'> = this.#contents,
    unions?: Unions,
  ): Version {
    const columns = definition.columns.filter(isStored).map(({ name, type }, i) => ({ name, type, id: columnIds[i] }));
    const { engine, entry } = this;
    // A portion stays in the cache while it is worked on, and the next is being read.
    const portionBytes = () => (this.#store.copies ? entry.catalog.cache.budget / 4 : Infinity);
    return {
      definition,
      columns,
      store: this.#store,
      segmentRows: engine.segmentRows,
      sortKey: engine.sortKey?.(definition) ?? orderingOf(definition.engine),
      merged: engine.fold?.(definition, 'merge'),
      unexpired: hasTtl(definition) && !this.merger.keepsExpired ? (sql) => unexpired(definition, sql) : undefined,
      snapshotOf: (parts) =>
        new Snapshot({
          name: entry.name,
          columns,
          parts,
          portionBytes,
          showsParts: engine.keys === 'sorted' || engine.fold !== undefined,
          unions,
        }),
    };
  }

  readable(environment: SessionEnvironment): StoredRows {
    const { parts, ...contents } = this.heldBy(environment);
    const snapshot = this.versionOf(contents).snapshotOf(parts);
    // The planner needs the parts' footers. A damaged one is reported by the read that needs it.
    const key = `footers ${JSON.stringify([this.entry.database, this.entry.name])}`;
    environment.prepare<unknown>(key, () => {
      const pending = parts.map((part) => snapshot.segmentsOf(part)).filter((segments) => segments instanceof Promise);
      return pending.length > 0 && Promise.allSettled(pending);
    });
    return this.rowsOf(contents, parts, environment, this.#unions);
  }

  /** One statement sees one state of the table, however often it reads it. */
  heldBy(environment: SessionEnvironment): Contents {
    return environment.snapshotOf(this, (execution) => this.#held(execution));
  }

  rowsOf(
    contents: Pick<Contents, 'definition' | 'columnIds'>,
    parts: readonly Part[],
    { context, settings }: SessionEnvironment,
    unions?: Unions,
  ): StoredRows {
    const { columns, engine, timeZone, indexes } = contents.definition;
    // In another zone, the same expression on a time has other values.
    const partitionBy = timeZone === context.timeZone ? engine.partitionBy : undefined;
    const folded = settings.do_not_merge_across_partitions_select_final
      ? { ...engine, orderBy: [...(engine.orderBy ?? []), ...(engine.partitionBy ?? [])] }
      : engine;
    const table = this.versionOf(contents, unions).snapshotOf(parts);
    const finalLabels = table.fields.filter(
      ({ name, hidden }) => hidden && !this.engine.foldsOnRead && /^_part(ition_id)?$/.test(name),
    );
    const labelled = [...columns, ...finalLabels];
    return {
      table,
      columns,
      partitionBy,
      indexes,
      final: this.engine.fold?.({ ...contents.definition, columns: labelled, engine: folded }, 'final'),
      finalLabels,
      isAlwaysFinal: this.engine.foldsOnRead,
      sampleBy: engine.sampleBy,
      rows: parts.reduce((sum, { info }) => sum + info.rows, 0),
      joinTable: engine.name === 'Join' ? joinTableOf(contents.definition) : undefined,
    };
  }

  sink(context: StatementContext): Promise<Sink> {
    return this.sinkReplacing(context);
  }

  /** With `replaced`, the rows take the place of those parts, and start no merge: the caller may be keeping merges away. */
  async sinkReplacing(context: StatementContext, replaced?: (info: PartInfo) => boolean): Promise<Sink> {
    const { columnIds, definition } = this.#contents;
    const version = this.versionOf();
    const level = Number(version.merged !== undefined && context.environment.settings.optimize_on_insert);
    if (this.#store.copies) await this.entry.folder();
    return new PartsSink(context, version, async (added) => {
      await this.commit(
        added.map(({ data }) => data),
        (contents) => {
          if (
            contents.columnIds.join() !== columnIds.join() ||
            contents.definition.engine.orderBy?.join() !== definition.engine.orderBy?.join()
          ) {
            fail('ABORTED', `Table ${this.entry.name} was altered during the insert, which has added nothing`);
          }
          const most = Number(tableSetting(definition.engine, 'max_parts_in_total')) || Infinity;
          if (added.length > 0 && contents.parts.length >= most)
            fail('TOO_MANY_PARTS', `Table ${this.entry.name} already has max_parts_in_total = ${most} parts`);
          const parts = added.map(({ partition, data }, i) => newPart(partition, data, contents.nextBlock + i, level));
          return {
            ...contents,
            nextBlock: contents.nextBlock + parts.length,
            parts: [...contents.parts.filter(({ info }) => !replaced?.(info)), ...parts],
          };
        },
      );
      if (!replaced) await this.merger.afterInsert(context);
    });
  }

  /** Makes a change durable, and then visible. If it is refused, the `written` parts are removed. */
  commit(written: readonly PartData[], change: Change): Promise<void> {
    return this.#commits.submit(written, change);
  }

  async #publish(after: Contents): Promise<void> {
    const { definition, parts, detached, ...counters } = after;
    const infos = (list: readonly Part[]) => (this.#store.copies ? list.map(({ info }) => info) : []);
    if (this.#store.copies || definition !== this.#contents.definition) {
      await this.entry.save(definition, {
        ...counters,
        parts: infos(parts),
        detached: infos(detached),
      } satisfies Manifest);
    }
    this.#contents = after;
    this.#unions.clear();
  }

  truncate(): Promise<void> {
    return this.merger.alone(() => this.commit([], (contents) => ({ ...contents, parts: [] })));
  }

  async detach(): Promise<void> {
    if (!this.engine.lasts) await this.truncate();
  }

  async recover(): Promise<void> {
    const { path } = this.entry;
    if (!path || !this.#store.copies) return;
    const listed = new Set([...this.#contents.parts, ...this.#contents.detached].map(({ info }) => info.file));
    for (const file of await readdir(path).catch(() => [])) {
      if (file.endsWith(PART_SUFFIX) && !listed.has(file)) await discard(join(path, file));
    }
  }

  async close(): Promise<void> {
    await this.merger.close();
    await this.#commits.idle();
    this.#unions.clear();
  }

  async whenUnread(task: () => Promise<void>): Promise<void> {
    if (this.#readers === 0) await task();
    else this.#afterReaders = task;
  }

  /** The present contents, kept readable until the statement ends. */
  #held(execution: Execution): Contents {
    const holds = [this.#countReader(), ...this.#contents.parts.map(({ data }) => data.hold())];
    execution.atEnd(() => {
      for (const letGo of holds) letGo();
    });
    return this.#contents;
  }

  #countReader(): () => void {
    this.#readers++;
    return () => {
      if (--this.#readers === 0) void this.#afterReaders?.();
    };
  }
}

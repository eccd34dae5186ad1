import { MillraceError } from '../../runtime/errors.ts';
import { Mutex } from '../../runtime/mutex.ts';
import type { Part, PartData } from '../../storage/parts/part.ts';
import { Execution } from '../execution.ts';
import type { StatementContext } from '../statements/context.ts';
import { mergeParts } from './merging.ts';
import type { PartsTable, Version } from './table.ts';

/** With this many parts that could be merged, an insert waits for the merge. A short-lived process would otherwise never finish one. */
const BACKLOG = 24;

/** Runs what rewrites a table's parts, one task at a time, so that those it works on stay in the table. */
export class Merger {
  stopped = false;
  /** From SYSTEM STOP TTL MERGES. */
  keepsExpired = false;
  readonly #table: PartsTable;
  readonly #tasks = new Mutex();
  /** Parts that could not be merged, as for damage. They are not tried again. */
  readonly #failed = new WeakSet<Part>();
  #background: Execution | undefined;
  #waiting = 0;
  #closed = false;

  constructor(table: PartsTable) {
    this.#table = table;
  }

  /** Runs a statement's task ahead of the merge that is under way, which is given up. */
  alone<Result>(task: () => Promise<Result>): Promise<Result> {
    this.#waiting++;
    this.#background?.cancel('A statement needs the table');
    return this.#tasks.run(() => {
      this.#waiting--;
      return task();
    });
  }

  /** Replaces neighbouring parts by the one that `make` gives of them. Call it within a task. */
  async merge(parts: readonly Part[], make: (version: Version) => Promise<PartData | undefined>): Promise<void> {
    const data = await make(this.#table.versionOf());
    const most = (of: 'maxBlock' | 'level' | 'mutation') =>
      parts.reduce((greatest, { info }) => Math.max(greatest, info[of]), 0);
    const merged = data && {
      data,
      info: {
        ...parts[0].info,
        maxBlock: most('maxBlock'),
        level: most('level') + 1,
        mutation: most('mutation'),
        rows: data.rows,
        bytes: data.bytes,
        file: data.file,
        unset: undefined,
      },
    };
    await this.#table.commit(data ? [data] : [], (contents) => ({
      ...contents,
      parts: [...contents.parts.filter((part) => !parts.includes(part)), ...(merged ? [merged] : [])],
    }));
  }

  /** Starts the merges that are due. They never fail the insert, whose rows are already in. */
  async afterInsert(context: StatementContext): Promise<void> {
    const due = this.#due();
    if (!due) return;
    const merging = this.#tasks.run(() => this.#mergeDue(context));
    if (!this.#table.engine.lasts || due.length >= BACKLOG) await merging;
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.alone(async () => {});
  }

  #due(): readonly Part[] | undefined {
    const { entry, engine, contents } = this.#table;
    if (this.#closed || this.stopped || entry.catalog.mergesStopped || this.#waiting > 0) return undefined;
    const { parts } = contents;
    return engine.policy(parts.slice(parts.findLastIndex((part) => this.#failed.has(part)) + 1));
  }

  async #mergeDue(inserter: StatementContext): Promise<void> {
    for (let parts = this.#due(); parts; parts = this.#due()) {
      const execution = new Execution();
      const due = parts;
      this.#background = execution;
      try {
        await this.merge(due, (version) => mergeParts(inserter.inBackground(execution), version, due));
      } catch (error) {
        if (error instanceof MillraceError && /^(CORRUPTED_DATA|CHECKSUM_DOESNT_MATCH)$/.test(error.codeName))
          for (const part of due) this.#failed.add(part);
        return;
      } finally {
        this.#background = undefined;
        execution.end();
      }
    }
  }
}

/** Runs an artefact's own code on a database's tables, in the pool. */

import { canGenerateCode } from '../../codegen/link.ts';
import type { Link, PipelineSpec } from '../../codegen/program.ts';
import { loadLibrary } from '../../functions/catalogue.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { copyBlock } from '../../runtime/columns/copy.ts';
import * as kernels from '../../runtime/kernels/index.ts';
import { sharedMemory } from '../../runtime/memory.ts';
import { feedOf, type Reading } from '../../runtime/table.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { Source } from '../../standalone/artefact.ts';
import { subqueryValue } from '../../standalone/subqueries.ts';
import { NumbersTable } from '../../storage/tables/numbers.ts';
import { Scheduler } from '../compiled/scheduler.ts';
import { withinResultLimits } from '../limits/counts.ts';
import { SMALL_WORK } from '../pool/pool.ts';
import { prepareScript } from '../run-plan.ts';
import type { Rows, StatementContext } from '../statements/context.ts';
import { contextFor, type Work } from '../statements/execute.ts';
import { blocksFeed, rounds } from '../subqueries/recursive.ts';
import { type Runnable, runnableOf } from './manifests.ts';
import { inputColumns } from './tables.ts';

type Opened = Pick<Reading, 'feed' | 'weight' | 'order'>;

function ofBlocks(blocks: readonly Block[], wanted?: readonly number[]): Opened {
  const picked = blocks.map(({ rows, columns }) => ({ rows, columns: wanted?.map((i) => columns[i]) ?? columns }));
  return {
    feed: feedOf([{ kind: 'blocks', blocks: picked }]),
    weight: blocks.reduce((sum, { rows }) => sum + rows, 0),
  };
}

class ArtefactRun {
  readonly #context: StatementContext;
  readonly #query: Runnable;
  readonly #late: Value[] = [];
  readonly #kept = new Map<number, readonly Block[]>();

  constructor(context: StatementContext, query: Runnable) {
    this.#context = context;
    this.#query = query;
  }

  async *result(): AsyncGenerator<Block> {
    const { programs, late, timeZone } = this.#query.plan;
    const { environment } = this.#context;
    const zoned = environment.using({ ...environment.settings, session_timezone: timeZone });
    for (const slot of late) {
      this.#late.push(
        slot.kind === 'parameter'
          ? zoned.parameter(slot.name, slot.type)
          : subqueryValue(slot, await this.#all(slot.program), programs[slot.program].result.shape.types),
      );
    }
    yield* this.#blocks(0);
  }

  async #all(program: number): Promise<Block[]> {
    const blocks: Block[] = [];
    for await (const block of this.#blocks(program)) blocks.push(copyBlock(block, sharedMemory));
    return blocks;
  }

  /** With the values of this run in place. */
  #filled(spec: PipelineSpec<Source>): PipelineSpec<Source> {
    const { moment } = this.#context.environment.context;
    const bound = [...spec.bound];
    const links = spec.links.flatMap((link): Link | [] => {
      if (link.kind === 'late') bound[link.index] = this.#late[link.slot];
      if (!('signature' in link)) return link.kind === 'late' ? [] : link;
      return { ...link, signature: { ...link.signature, context: { ...link.signature.context, moment } } } as Link;
    });
    return { ...spec, bound, links, local: !canGenerateCode() };
  }

  async #open(source: Source): Promise<Opened> {
    switch (source.kind) {
      case 'input': {
        const { table, positions } = await inputColumns(
          this.#context,
          this.#query.tables[source.table],
          source.columns,
        );
        const wanted = positions.toSorted((a, b) => a - b);
        const reading = await table.read({ wanted });
        return { ...reading, order: positions.map((position) => wanted.indexOf(position)) };
      }
      case 'numbers':
        return new NumbersTable('numbers', source.first, source.rows, source.step).read({ wanted: [] });
      case 'blocks':
        return ofBlocks(source.blocks);
      case 'recursion': {
        const blocks = rounds(source.name, source.mostRounds, (previous) => {
          if (previous) this.#kept.set(source.next, previous);
          return this.#blocks(previous ? source.next : source.first);
        });
        return { feed: blocksFeed(blocks, source.wanted), weight: SMALL_WORK + 1 };
      }
      case 'stored':
      case 'round':
        this.#kept.set(source.program, this.#kept.get(source.program) ?? (await this.#all(source.program)));
        return ofBlocks(this.#kept.get(source.program) ?? [], source.wanted);
    }
  }

  /** A block is valid until the next is asked for. */
  async *#blocks(index: number): AsyncGenerator<Block> {
    const { environment, execution } = this.#context;
    const { module, code, result, pipelines: written } = this.#query.plan.programs[index];
    const pipelines = written.map((spec) => this.#filled(spec));
    const readings: Reading[] = [];
    const memory = execution.lease();
    try {
      const specs: PipelineSpec<Reading>[] = [];
      for (const { input, ...spec } of pipelines) {
        if (input.kind !== 'scan') specs.push({ ...spec, input });
        else {
          const { feed, weight, order } = await this.#open(input.scan);
          const scan = { feed, weight, order, layouts: input.scan.layouts, maxRows: Infinity, ordered: true };
          readings.push(scan);
          specs.push({ ...spec, input: { kind: 'scan', scan } });
        }
      }
      const startedAt = performance.now();
      if (pipelines.some(({ links }) => links.some((link) => 'signature' in link))) await loadLibrary();
      const weight = readings.reduce((sum, reading) => sum + reading.weight, 0);
      const script = await prepareScript(module, weight, environment.settings);
      const ready = canGenerateCode() ? script : { ...script, code: code?.(kernels) };
      execution.engine = 'compiled';
      execution.compileMs += performance.now() - startedAt;
      const { max_threads: threads } = environment.settings;
      yield* new Scheduler({ pipelines: specs, result }, ready, (scan) => scan, execution, memory, threads).blocks(
        result,
      );
    } finally {
      execution.release(memory);
      await Promise.all(readings.map(({ feed }) => feed.close()));
    }
  }
}

async function runArtefact(context: StatementContext, given: unknown): Promise<Rows> {
  const query = await runnableOf(given);
  const { fields, format, timeZone } = query.plan;
  const { environment, execution } = context;
  for (const table of query.tables) await inputColumns(context, table, table.columns);
  const blocks = withinResultLimits(new ArtefactRun(context, query).result(), execution.limits);
  return { fields, blocks, format, formatOptions: { ...environment.formats, timeZone } };
}

export function artefactWork(query: unknown): Work {
  return (...args) => runArtefact(contextFor(...args), query);
}

export { exportedQuery, manifestOf } from './manifests.ts';

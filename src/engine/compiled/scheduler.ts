/** Runs a program's pipelines, each after those that it merges, and decides where. */

import type { JoinTable, PipelineInput, PipelineSpec, Schedule, Stream, TableOutput } from '../../codegen/program.ts';
import { hasLibrary } from '../../functions/catalogue.ts';
import { Arena } from '../../runtime/arena.ts';
import { type Block, sliceBlock } from '../../runtime/columns/column.ts';
import { copyBlock } from '../../runtime/columns/copy.ts';
import type { Layout } from '../../runtime/columns/layout.ts';
import type { Lease } from '../../runtime/lease.ts';
import { MORSEL_ROWS } from '../../runtime/pipeline.ts';
import type { PartitionedRun } from '../../runtime/records/group-table.ts';
import { allocateIndex, type JoinIndex } from '../../runtime/records/join-index.ts';
import type { RecordRun } from '../../runtime/records/records.ts';
import { bytesOfRun, isSpilled } from '../../runtime/records/spilled-run.ts';
import type { Feed, Reading } from '../../runtime/table.ts';
import { countMorsels } from '../../storage/morsels.ts';
import type { Execution } from '../execution.ts';
import { allEnded, CALLING_THREAD, runOnce, SMALL_WORK, takeWorker } from '../pool/pool.ts';
import type { CompiledScript } from './lane-job.ts';
import { PipelineRun } from './pipeline-run.ts';
import { type WorkFeed, WorkQueue } from './work-queue.ts';

interface OpenInput {
  readonly feed: WorkFeed;
  readonly layouts: readonly Layout[];
  readonly order?: Reading['order'];
  /** About how many rows of work it is. */
  readonly weight: number;
  close(): Promise<unknown>;
}

/** Aborted when the pipeline that waits for some work has stopped. Undefined for the result's own. */
type Unwanted = AbortSignal | undefined;

/** A share of a merge has about this many records, so that its table stays in the cache. */
const SHARE_RECORDS = MORSEL_ROWS / 2;

/** Up to this much input, which is 8 MB of a file, floats are summed on one thread and give the same digits each time. */
const REPEATABLE_ROWS = 500_000;

const NO_WORK: WorkFeed = { drained: true, next: async () => undefined };

function workOf(feed: Pick<Feed, 'next' | 'drained'>): WorkFeed {
  return {
    get drained() {
      return feed.drained;
    },
    async next(memory) {
      const source = await feed.next(memory);
      return source && { source, count: countMorsels(source) };
    },
  };
}

export class Scheduler<Source> {
  readonly #program: Schedule<Source>;
  readonly #script: CompiledScript;
  readonly #readingOf: (scan: Source) => Reading;
  readonly #execution: Execution;
  /** Lasts as long as the program runs. */
  readonly #memory: Lease;
  readonly #threads: number;
  readonly #indexes = new Map<JoinTable, JoinIndex>();
  readonly #left = new Map<number, RecordRun[][][]>();

  constructor(
    program: Schedule<Source>,
    script: CompiledScript,
    readingOf: (scan: Source) => Reading,
    execution: Execution,
    memory: Lease,
    maxThreads: number,
  ) {
    this.#program = program;
    this.#script = script;
    this.#readingOf = readingOf;
    this.#execution = execution;
    this.#memory = memory;
    this.#threads = Math.min(maxThreads || Infinity, execution.allowance.lanes);
  }

  /** A block is valid until the next is asked for. */
  async *blocks(stream: Stream, unwanted?: AbortSignal): AsyncGenerator<Block> {
    switch (stream.kind) {
      case 'pipeline': {
        const spec = this.#program.pipelines[stream.pipeline];
        const input = await this.#open(spec.input, unwanted);
        try {
          yield* (await this.#start(spec, input, stream.limit, unwanted)).blocks();
        } finally {
          await input.close();
        }
        break;
      }
      case 'slice':
        if (stream.limit > 0) yield* sliced(this.blocks(stream.input, unwanted), stream, this.#execution);
        break;
      case 'concatenation':
        for (const input of stream.inputs) yield* this.blocks(input, unwanted);
        break;
      case 'select':
        for await (const { rows, columns } of this.blocks(stream.input, unwanted)) {
          yield { rows, columns: stream.positions.map((position) => columns[position]) };
        }
    }
  }

  /** What each lane of a pipeline without output leaves. It runs on the first call. */
  async #tablesOf(pipeline: number, unwanted: Unwanted): Promise<RecordRun[][][]> {
    const known = this.#left.get(pipeline);
    if (known) return known;
    const spec = this.#program.pipelines[pipeline];
    const input = await this.#open(spec.input, unwanted);
    try {
      const tables = await (await this.#start(spec, input, Infinity, unwanted)).tables();
      this.#left.set(pipeline, tables);
      return tables;
    } finally {
      await input.close();
    }
  }

  async #runsOf(tables: readonly TableOutput[], unwanted: Unwanted): Promise<RecordRun[]> {
    const runs: RecordRun[] = [];
    for (const { pipeline, table } of tables) {
      for (const lane of await this.#tablesOf(pipeline, unwanted)) runs.push(...lane[table]);
    }
    return runs;
  }

  /** A join's stored rows, ready to be looked up. They are gathered and indexed on the first call. */
  async #indexOf(table: JoinTable, unwanted: Unwanted): Promise<JoinIndex> {
    const known = this.#indexes.get(table);
    if (known) return known;
    const runs = (await this.#runsOf([table.runs], unwanted)) as PartitionedRun[];
    const shape = { stride: table.stride, strings: table.strings };
    const index = allocateIndex(runs, shape, table.leastBuckets, new Arena(this.#memory));
    const shares = index.count <= SMALL_WORK ? 1 : this.#threads;
    await allEnded(
      Array.from({ length: shares }, (_, share) =>
        runOnce({ kind: 'index', index, runs, shape, share, shares }, index.count),
      ),
    );
    this.#indexes.set(table, index);
    return index;
  }

  async #open(input: PipelineInput<Source>, unwanted: Unwanted): Promise<OpenInput> {
    if (input.kind === 'scan') {
      const { feed, layouts, order, weight } = this.#readingOf(input.scan);
      return { feed: workOf(feed), layouts, order, weight, close: async () => {} };
    }
    if (input.kind === 'stream') {
      const reader = new AbortController();
      const blocks = this.blocks(input.stream, reader.signal);
      const feed = workOf({
        async next(memory) {
          const { done, value } = await blocks.next();
          return done ? undefined : { kind: 'blocks', blocks: [copyBlock(value, memory, 'plan')] };
        },
      });
      return {
        feed,
        layouts: input.stream.shape.layouts,
        weight: input.maxRows,
        close: () => blocks.return(undefined),
      };
    }
    if (input.kind === 'stored' && input.after !== undefined) await this.#tablesOf(input.after, unwanted);
    const runs =
      input.kind === 'stored'
        ? [await this.#indexOf(input.table, unwanted)]
        : await this.#runsOf(input.tables, unwanted);
    const maxShares = input.kind === 'stored' ? Infinity : input.maxShares;
    const records = runs.reduce((sum, run) => sum + run.count, 0);
    const portions = Math.ceil(runs.reduce((sum, run) => sum + bytesOfRun(run), 0) / this.#execution.allowance.portion);
    // A few groups can hold a great deal.
    const weight = portions > 1 || runs.some(isSpilled) ? Math.max(records, SMALL_WORK + 1) : records;
    const shares = weight <= SMALL_WORK ? 1 : Math.max(Math.ceil(records / SHARE_RECORDS), portions, this.#threads);
    const feed = {
      drained: false,
      async next() {
        feed.drained = true;
        return { source: { kind: 'runs', runs } as const, count: Math.min(shares, maxShares) };
      },
    };
    return { feed, layouts: [], weight, close: async () => {} };
  }

  async #start(
    spec: PipelineSpec<Source>,
    { feed, layouts, order, weight }: OpenInput,
    limit: number,
    unwanted: Unwanted,
  ): Promise<PipelineRun> {
    const execution = this.#execution;
    const { index, links, output, expands } = spec;
    const memory = new Arena(this.#memory);
    const bound = [...spec.bound];
    let givesNothing = false;
    for (const link of links) {
      if (link.kind === 'shared') bound[link.index] = memory.zeroed(Uint8Array, link.length);
      if (link.kind === 'tally') bound[link.index] = execution.tally;
      if (link.kind !== 'join') continue;
      const stored = await this.#indexOf(link.table, unwanted);
      bound[link.index] = stored;
      givesNothing ||= Boolean(link.table.dropsMisses) && stored.count === 0;
    }
    // However few its rows, a pipeline that multiplies them may be heavy.
    const small = spec.local || (weight <= SMALL_WORK && !expands);
    return new PipelineRun({
      execution,
      queue: new WorkQueue(givesNothing ? NO_WORK : feed, execution),
      setup: {
        script: this.#script,
        usesLibrary: hasLibrary() && links.some((link) => 'signature' in link),
        grant: execution.grant(this.#memory),
        pipeline: index,
        bound,
        links,
        layouts,
        order,
        output,
        expands,
        limit,
      },
      lanes: small || spec.serial || (spec.rounds && weight <= REPEATABLE_ROWS) ? 1 : this.#threads,
      takeThread: small ? () => CALLING_THREAD : takeWorker,
      unwanted,
      measured: execution.profile?.of(spec),
      scans: spec.input.kind === 'scan',
    });
  }
}

async function* sliced(
  blocks: AsyncIterable<Block>,
  { offset: from, limit, tallied }: Extract<Stream, { kind: 'slice' }>,
  execution: Execution,
): AsyncGenerator<Block> {
  const to = from + limit;
  let passed = 0;
  for await (const block of blocks) {
    if (tallied) execution.addTallied(block.rows);
    const [start, end] = [Math.max(from - passed, 0), Math.min(to - passed, block.rows)];
    if (start < end) yield sliceBlock(block, start, end);
    passed += block.rows;
    if (passed >= to && tallied !== 'all') return;
  }
}

/** Runs generated code over the morsels that it claims, a slice of time at a go. */
import { hasLibrary, loadLibrary } from '../../functions/catalogue.ts';
import { Arena } from '../../runtime/arena.ts';
import { blockBytes } from '../../runtime/columns/column.ts';
import { conform } from '../../runtime/columns/conform.ts';
import { Output } from '../../runtime/columns/output.ts';
import { fail, toFailure } from '../../runtime/errors.ts';
import { isHeld } from '../../runtime/lease.ts';
import { BATCH_ROWS, MORSEL_ROWS, type Morsel, type PipelineCode } from '../../runtime/pipeline.ts';
import type { Region } from '../../runtime/workspace.ts';
import { type MorselReader, openPortion } from '../../storage/morsels.ts';
import { MemoryWatch } from '../limits/machine.ts';
import { ThreadWorkspace } from '../limits/workspace.ts';
import type { Chunk, LaneJob, LaneReply, LaneSetup, Work } from './lane-job.ts';
import { boundValuesOf, codeOf } from './linking.ts';

/** A job returns after this many milliseconds, so that other queries get their turn and progress is seen. */
const TIME_SLICE = 25;
/** It also returns when it has this many rows to hand over. */
const REPLY_ROWS = 2 * MORSEL_ROWS;
/** Rows that multiply are given in batches that double while one takes less than this many milliseconds. */
const QUICK_BATCH = 1;

/** Thrown through generated code once the lane has written all the rows that are needed. */
const ENOUGH = Symbol('enough');

interface Claimed {
  readonly number: number;
  readonly morsel: Morsel;
  readonly rows: number;
  done: number;
}

class Lane {
  readonly setup: LaneSetup;
  readonly #code: PipelineCode;
  readonly #state: unknown;
  readonly #output: Output | undefined;
  readonly #workspace: ThreadWorkspace;
  readonly #watch = new MemoryWatch();
  /** Holds what decoding the present morsel made. */
  readonly #scratch: Region;
  #work: Work | undefined;
  #read: MorselReader | undefined;
  #claimed: Claimed | undefined;
  #lastClaim = 0;
  #batchRows: number;
  #written = 0;
  #reply = { chunks: [] as Chunk[], rowsRead: 0, bytesRead: 0 };

  constructor(setup: LaneSetup) {
    this.setup = setup;
    this.#code = codeOf(setup);
    this.#output = setup.output && new Output(setup.output);
    this.#workspace = new ThreadWorkspace(setup.grant, () => this.#poll());
    this.#state = this.#code.open(boundValuesOf(setup), this.#workspace, this.#output);
    this.#scratch = this.#workspace.temporary();
    this.#batchRows = setup.expands ? 1 : BATCH_ROWS;
  }

  async accept(work: Work): Promise<void> {
    this.#work = work;
    this.#read = work.source.kind === 'runs' ? undefined : await openPortion(work.source, this.setup.layouts);
  }

  run(job: LaneJob): LaneReply {
    const startedAt = performance.now();
    return { ...this.#run(job), busyMs: performance.now() - startedAt };
  }

  #run(job: LaneJob): Omit<LaneReply, 'busyMs'> {
    this.#reply = { chunks: [], rowsRead: 0, bytesRead: 0 };
    try {
      const state = this.#advance(job.output && new Arena(job.output));
      if (state !== 'idle' || !job.last) return { ...this.#reply, state };
      return { ...this.#reply, state: 'closed', tables: this.#code.close(this.#state) };
    } catch (error) {
      this.#reply.chunks.push({ morsel: this.#lastClaim, failure: toFailure(error), completes: true });
      return { ...this.#reply, state: 'closed' };
    }
  }

  close(): void {
    this.#workspace.close();
  }

  #poll(): void {
    if (!this.setup.running.every(isHeld)) fail('QUERY_WAS_CANCELLED', 'The rows are no longer needed');
    this.#watch.check(performance.now());
    if (this.#claimed && this.#output && this.#written + this.#output.rows >= this.setup.limit) throw ENOUGH;
  }

  /** Apart from other batches, whose loops are slower when V8 inlines them under a handler. */
  #runExpanding(morsel: Morsel, from: number, to: number): void {
    try {
      this.#code.rows(this.#state, morsel, from, to);
    } catch (thrown) {
      if (thrown !== ENOUGH) throw thrown;
    }
  }

  #advance(memory: Region | undefined): LaneReply['state'] {
    const output = this.#output;
    const [startedAt, writtenBefore] = [performance.now(), this.#written];
    let now = startedAt;
    for (;;) {
      this.#claimed ??= this.#claim();
      const claimed = this.#claimed;
      if (!claimed) return 'idle';
      if (memory) output?.begin(memory);
      const first = claimed.done;
      let interrupted = false;
      while (claimed.done < claimed.rows && !interrupted) {
        const [from, before] = [claimed.done, now];
        claimed.done = Math.min(from + this.#batchRows, claimed.rows);
        if (this.setup.expands) this.#runExpanding(claimed.morsel, from, claimed.done);
        else this.#code.rows(this.#state, claimed.morsel, from, claimed.done);
        now = performance.now();
        this.#watch.check(now);
        if (this.setup.expands)
          this.#batchRows = Math.ceil(Math.min(this.#batchRows * (now - before < QUICK_BATCH ? 2 : 0.5), BATCH_ROWS));
        const written = this.#written + (output?.rows ?? 0);
        const replyIsFull =
          written - writtenBefore >= REPLY_ROWS || (memory?.bytes ?? 0) >= 2 * this.#workspace.portion;
        interrupted = now - startedAt > TIME_SLICE || replyIsFull || written >= this.setup.limit;
      }
      const completes = claimed.done === claimed.rows;
      if (completes) this.#claimed = undefined;
      if (output) {
        this.#written += output.rows;
        const block = output.rows > 0 ? output.finish(claimed.morsel.columns, first) : undefined;
        this.#reply.chunks.push({ morsel: claimed.number, block, completes, ends: this.#written >= this.setup.limit });
      }
      if (this.#written >= this.setup.limit || !this.setup.running.every(isHeld)) return 'closed';
      if (interrupted && !(completes && this.#work?.count === 1)) return 'paused';
    }
  }

  #claim(): Claimed | undefined {
    const work = this.#work;
    const index = work ? Atomics.add(work.counter, 0, 1) : 0;
    if (!work || index >= work.count) {
      this.#work = undefined;
      return undefined;
    }
    const number = work.first + index;
    this.#lastClaim = number;
    const sequence = number * 2 ** 28;
    if (work.source.kind === 'runs' || !this.#read) {
      const rows =
        work.source.kind === 'runs' ? this.#code.load?.(this.#state, work.source.runs, index, work.count) : 0;
      this.#reply.rowsRead += rows ?? 0;
      return { number, morsel: { columns: [], sequence }, rows: rows ?? 0, done: 0 };
    }
    this.#scratch.reset();
    const block = this.#read(index, this.#scratch);
    this.#reply.rowsRead += block.rows;
    this.#reply.bytesRead += blockBytes(block);
    const { layouts, order } = this.setup;
    const columns = layouts.map((layout, i) =>
      conform(block.columns[order?.[i] ?? i], block.rows, layout, this.#scratch),
    );
    return { number, morsel: { columns, sequence }, rows: block.rows, done: 0 };
  }
}

export const shareIsLost = (): never => fail('UNFINISHED', 'A worker stopped, and its share of the query was lost');

const lanes = new Map<number, Lane>();

export async function runLaneJob(job: LaneJob): Promise<LaneReply> {
  for (const [id, { setup }] of lanes) if (id !== job.lane && !isHeld(setup.grant.lease)) lanes.delete(id);
  if (job.setup?.usesLibrary && !hasLibrary()) await loadLibrary();
  if (job.setup) lanes.set(job.lane, new Lane(job.setup));
  const lane = lanes.get(job.lane) ?? shareIsLost();
  if (job.work) await lane.accept(job.work);
  const reply = lane.run(job);
  if (reply.state === 'closed') {
    lane.close();
    lanes.delete(job.lane);
  }
  return reply;
}

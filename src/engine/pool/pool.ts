/** The process's worker threads, shared by all open databases. They start on first need. */

import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { fail } from '../../runtime/errors.ts';
import { leaseBoard } from '../../runtime/lease.ts';
import { shareIsLost } from '../compiled/lane.ts';
import { type Job, type JobResult, type Outcome, runJob } from './jobs.ts';

export const THREADS = availableParallelism();

/** Where jobs run. Jobs that share state must go to the same thread. */
export interface Thread {
  run<Kind extends Job>(job: Kind): Promise<JobResult<Kind>>;
  /** Tells the pool that no more jobs will come. */
  leave(): void;
}

/** For work too small to be worth a message. */
export const CALLING_THREAD: Thread = { run: runJob, leave: () => {} };

/** Work on up to this many rows takes about as long as handing it over would. */
export const SMALL_WORK = 16_384;

interface Started {
  readonly piscina: Piscina;
  readonly seatKey: symbol;
}

let started: Promise<Started> | undefined;
let databases = 0;
/** How many users each seat has. A seat stands for one worker, or for its replacement. */
const users: number[] = Array.from({ length: THREADS }, () => 0);

async function start(): Promise<Started> {
  const { Piscina, queueOptionsSymbol: seatKey } = await import('piscina');
  const seats: number[] = [];
  const piscina = new Piscina({
    filename: new URL('./worker.js', import.meta.url).href,
    minThreads: THREADS,
    maxThreads: THREADS,
    // A worker takes its jobs one by one; this only lets them wait at the worker that they are meant for.
    concurrentTasksPerWorker: 2 ** 20,
    workerData: leaseBoard(),
    recordTiming: false,
    // A worker may open a statement's temporary file, but the main thread closes it.
    trackUnmanagedFds: false,
    loadBalancer(task, workers) {
      const { seat } = Reflect.get(task, seatKey) as { seat: number };
      const worker = workers.find(({ id }) => id === seats[seat]) ?? workers.find(({ id }) => !seats.includes(id));
      if (worker) seats[seat] = worker.id;
      return worker ?? null;
    },
  });
  // An idle worker that dies is replaced, and no query is the worse for it.
  piscina.on('error', () => {});
  return { piscina, seatKey };
}

export function startPool(): Promise<Started> {
  started ??= start();
  return started;
}

/** The jobs that each seat has been given and has not finished, the oldest first. */
const pending = users.map(() => new Set<Job>());
/** The job that a worker was running when it died, by the error that all its jobs get. */
const culprits = new WeakMap<Error, Job | undefined>();

/** When a worker dies, the jobs that only waited for it go to its replacement, unless they share their state with others. */
async function runAt<Kind extends Job>(seat: number, job: Kind): Promise<JobResult<Kind>> {
  const { piscina, seatKey } = await startPool();
  let outcome: Outcome<JobResult<Kind>>;
  pending[seat].add(job);
  try {
    outcome = await piscina.run({ ...job, [seatKey]: { seat } });
  } catch (thrown) {
    const error = thrown as NodeJS.ErrnoException;
    if (!culprits.has(error)) culprits.set(error, [...pending[seat]][0]);
    if (culprits.get(error) !== job && started)
      return job.kind === 'lane' || job.kind === 'index' ? shareIsLost() : runAt(seat, job);
    return fail(
      error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'MEMORY_LIMIT_EXCEEDED' : 'ABORTED',
      `A worker stopped: ${error.message}`,
    );
  } finally {
    pending[seat].delete(job);
  }
  return 'failure' in outcome ? fail(outcome.failure.codeName, outcome.failure.message) : outcome.result;
}

/** The worker with the fewest users. */
export function takeWorker(): Thread {
  const seat = users.indexOf(Math.min(...users));
  users[seat]++;
  return { run: (job) => runAt(seat, job), leave: () => users[seat]-- };
}

/** Runs one job, on a worker unless it is small. */
export async function runOnce<Kind extends Job>(job: Kind, weight: number): Promise<JobResult<Kind>> {
  const thread = weight <= SMALL_WORK ? CALLING_THREAD : takeWorker();
  try {
    return await thread.run(job);
  } finally {
    thread.leave();
  }
}

/** Waits for every job, even if one fails: until they have ended, the memory that they use cannot be reused. */
export async function allEnded(jobs: readonly Promise<unknown>[]): Promise<void> {
  for (const outcome of await Promise.allSettled(jobs)) if (outcome.status === 'rejected') throw outcome.reason;
}

export function retainPool(): void {
  databases++;
}

/** Stops the workers when the last database closes. */
export async function releasePool(): Promise<void> {
  if (--databases > 0 || !started) return;
  const stopping = started;
  started = undefined;
  await (await stopping).piscina.destroy();
}

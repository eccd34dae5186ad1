/** The entry point of a worker thread. */
import { workerData } from 'piscina';
import { toFailure } from '../../runtime/errors.ts';
import { adoptLeaseBoard } from '../../runtime/lease.ts';
import { type Job, type Outcome, runJob } from './jobs.ts';

adoptLeaseBoard(workerData);

export default async function work(job: Job): Promise<Outcome<unknown>> {
  try {
    return { result: await runJob(job) };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

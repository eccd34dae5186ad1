/** The work that a thread can be given. Jobs and their results are plain data. */

import { createRequire } from 'node:module';
import { Arena } from '../../runtime/arena.ts';
import type { Block, Column } from '../../runtime/columns/column.ts';
import type { Failure } from '../../runtime/errors.ts';
import type { Lease } from '../../runtime/lease.ts';
import { sharedMemory } from '../../runtime/memory.ts';
import type { PartitionedRun } from '../../runtime/records/group-table.ts';
import { fillIndex, type JoinIndex } from '../../runtime/records/join-index.ts';
import type { RecordShape } from '../../runtime/records/records.ts';
import { setModuleLoader } from '../../runtime/regex/engines.ts';
import type { Portion } from '../../runtime/table.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import { crc32 } from '../../storage/compression/crc32.ts';
import type { BuildRequest, Contents } from '../../storage/dictionaries/contents.ts';
import { openPortion } from '../../storage/morsels.ts';
import { type EncodedChunk, encodeChunks } from '../../storage/parts/encode-chunks.ts';
import type { Piece } from '../../storage/parts/encode-column.ts';
import { unite } from '../../storage/parts/unite.ts';
import { runLaneJob } from '../compiled/lane.ts';
import type { LaneJob, LaneReply } from '../compiled/lane-job.ts';

setModuleLoader(createRequire(import.meta.url));

interface EncodeJob {
  readonly kind: 'encode';
  readonly type: DataType;
  readonly pieces: readonly Piece[];
  readonly orders: readonly Int32Array[] | undefined;
  readonly scratch: Lease;
  readonly transient: Lease | undefined;
}

interface UniteJob {
  readonly kind: 'unite';
  readonly pieces: readonly Piece[];
  readonly scratch: Lease;
  /** Without one, the result is left to the garbage collector. */
  readonly memory: Lease | undefined;
}

interface ChecksumJob {
  readonly kind: 'checksum';
  readonly bytes: Uint8Array;
}

interface DecodeJob {
  readonly kind: 'decode';
  readonly portion: Portion;
  readonly memory: Lease;
}

interface IndexJob {
  readonly kind: 'index';
  readonly index: JoinIndex;
  readonly runs: readonly PartitionedRun[];
  readonly shape: RecordShape;
  readonly share: number;
  readonly shares: number;
}

interface DictionaryJob extends BuildRequest {
  readonly kind: 'dictionary';
}

export type Job = DictionaryJob | LaneJob | EncodeJob | UniteJob | ChecksumJob | DecodeJob | IndexJob;

export type JobResult<Kind extends Job> = {
  lane: LaneReply;
  encode: EncodedChunk[];
  unite: Column;
  checksum: number;
  decode: Block;
  index: undefined;
  dictionary: Contents;
}[Kind['kind']];

export type Outcome<Result> = { readonly result: Result } | { readonly failure: Failure };

async function perform(job: Job): Promise<JobResult<Job>> {
  switch (job.kind) {
    case 'lane':
      return runLaneJob(job);
    case 'encode':
      return encodeChunks(
        job.type,
        job.pieces,
        job.orders,
        new Arena(job.scratch),
        job.transient && new Arena(job.transient),
      );
    case 'unite':
      return unite(job.pieces, new Arena(job.scratch), job.memory ? new Arena(job.memory) : sharedMemory);
    case 'checksum':
      return crc32(job.bytes);
    case 'index':
      fillIndex(job.index, job.runs, job.shape, job.share, job.shares);
      return undefined;
    case 'dictionary':
      return (await import('../../storage/dictionaries/contents.ts')).buildContents(job);
    case 'decode':
      return (await openPortion(job.portion, []))(0, new Arena(job.memory));
  }
}

export function runJob<Kind extends Job>(job: Kind): Promise<JobResult<Kind>> {
  return perform(job) as Promise<JobResult<Kind>>;
}

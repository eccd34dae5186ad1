import type { SpillReason } from '../../runtime/workspace.ts';
import { machineMemory } from './machine.ts';
import type { LimitSettings } from './settings.ts';

/** How a statement may use memory and disk, in bytes. Plain data. */
export interface Allowance {
  readonly memory: number;
  /** Work goes to disk once the statement holds more than this. Infinity if it never does. */
  readonly thresholds: Readonly<Record<SpillReason, number>>;
  readonly disk: number;
  readonly lanes: number;
  /** The most that a lane gathers or merges at a time. */
  readonly portion: number;
  /** The most that a lane sets aside for an array of groups. */
  readonly array: number;
}

const DEFAULT_SHARE = 0.7;
/** A lane's buffers need about this much, so a small limit means fewer lanes. */
const LANE_BYTES = 8 << 20;
const [LEAST_PORTION, MOST_PORTION] = [1 << 17, 1 << 24];

export function allowanceFor(settings: LimitSettings, threads: number): Allowance {
  const memory = settings.max_memory_usage || machineMemory() * DEFAULT_SHARE;
  const threshold = (bytes: number, ratio: number) => Math.min(bytes || Infinity, ratio * memory || Infinity);
  const thresholds = {
    grouping: threshold(settings.max_bytes_before_external_group_by, settings.max_bytes_ratio_before_external_group_by),
    sorting: threshold(settings.max_bytes_before_external_sort, settings.max_bytes_ratio_before_external_sort),
  };
  const lanes = Math.max(1, Math.min(threads, Math.floor(memory / LANE_BYTES)));
  const each = Math.min(memory, 2 * thresholds.grouping, 2 * thresholds.sorting) / lanes;
  return {
    memory,
    thresholds,
    disk: settings.max_temporary_data_on_disk_size_for_query || Infinity,
    lanes,
    // A portion is held several times over: in a buffer that doubles, as objects, and as output that waits to be read.
    portion: Math.min(Math.max(each / 32, LEAST_PORTION), MOST_PORTION),
    array: each / 8,
  };
}

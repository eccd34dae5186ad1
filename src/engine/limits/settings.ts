import { COMPILER_SETTINGS } from '../../compiler/settings.ts';

/** Zero means no limit, except that memory then has its default share of the machine's. */
export const LIMIT_SETTINGS = {
  max_memory_usage: 0,
  /** In seconds. */
  max_execution_time: 0,
  max_rows_to_read: 0,
  max_bytes_to_read: 0,
  max_result_rows: 0,
  max_result_bytes: 0,
  result_overflow_mode: 'throw',
  max_block_size: COMPILER_SETTINGS.max_block_size,
  max_query_size: 262_144,
  max_bytes_before_external_group_by: 0,
  max_bytes_ratio_before_external_group_by: 0.5,
  max_bytes_before_external_sort: 0,
  max_bytes_ratio_before_external_sort: 0.5,
  max_temporary_data_on_disk_size_for_query: 0,
};

export type LimitSettings = Readonly<typeof LIMIT_SETTINGS>;

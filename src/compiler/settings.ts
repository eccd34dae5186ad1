/** Settings that change what a user's query gives, and which the queries that the engine writes must not heed. */
export const QUERY_SETTINGS = {
  /** For these and the `max_` ones, zero means no limit. */
  limit: 0,
  offset: 0,
  /** A map, as SQL. */
  additional_table_filters: '{}',
  additional_result_filter: '',
  aggregate_functions_null_for_empty: false,
  count_distinct_implementation: 'uniqExact',
  empty_result_for_aggregation_by_empty_set: false,
  empty_result_for_aggregation_by_constant_keys_on_empty_set: true,
  force_grouping_standard_compatibility: true,
  any_join_distinct_right_table_keys: false,
  join_any_take_last_row: false,
  joined_subquery_requires_alias: false,
  single_join_prefer_left_table: true,
  analyzer_compatibility_join_using_top_level_identifier: false,
  enable_unaligned_array_join: false,
  enable_global_with_statement: true,
  enable_order_by_all: true,
  enable_materialized_cte: false,
  enable_named_columns_in_function_tuple: false,
  asterisk_include_alias_columns: false,
  asterisk_include_materialized_columns: false,
  max_subquery_depth: 0,
  max_columns_to_read: 0,
  max_rows_to_sort: 0,
  sort_overflow_mode: 'throw',
  max_rows_to_group_by: 0,
  group_by_overflow_mode: 'throw',
  max_rows_in_distinct: 0,
  distinct_overflow_mode: 'throw',
  max_rows_in_set: 0,
  set_overflow_mode: 'throw',
  max_rows_in_join: 0,
  max_bytes_in_join: 0,
  join_overflow_mode: 'throw',
};

/** The settings that the analyzer and optimiser read, with their defaults. */
export const COMPILER_SETTINGS = {
  ...QUERY_SETTINGS,
  /** A limit that does not throw takes effect after a whole number of such blocks. */
  max_block_size: 65_409,
  /** It only says whether a join's limits are errors, or the point at which ClickHouse would spill. */
  join_algorithm: 'direct,parallel_hash,hash',
  enable_positional_arguments: true,
  prefer_column_name_to_alias: false,
  insert_null_as_default: true,
  allow_suspicious_low_cardinality_types: false,
  allow_suspicious_fixed_string_types: false,
  allow_suspicious_ttl_expressions: false,
  final: false,
  apply_prewhere_after_final: false,
  insert_allow_materialized_columns: false,
  join_use_nulls: false,
  join_default_strictness: 'ALL',
  group_by_use_nulls: false,
  totals_mode: 'after_having_exclusive',
  extremes: false,
  union_default_mode: '',
  intersect_default_mode: 'ALL',
  except_default_mode: 'ALL',
  max_recursive_cte_evaluation_depth: 1000,
  max_parser_depth: 1000,
  max_expanded_ast_elements: 500_000,
  query_plan_enable_optimizations: true,
  query_plan_fold_constants: true,
  query_plan_filter_push_down: true,
  query_plan_convert_mark_joins: true,
  query_plan_push_down_semi_joins: true,
  query_plan_order_joins: true,
  enable_join_runtime_filters: true,
  query_plan_push_down_limit: true,
  query_plan_merge_expressions: true,
  optimize_injective_functions_in_group_by: true,
  query_plan_simplify_aggregates: true,
  query_plan_push_down_to_shards: true,
  optimize_trivial_count_query: true,
  query_plan_group_early: true,
  query_plan_lift_up_array_join: true,
  query_plan_prune_scans: true,
  query_plan_remove_unused_columns: true,
  query_plan_group_distinct: true,
  /** Checks the plan's schema after each rule. */
  query_plan_check: false,
};

export type CompilerSettings = Readonly<typeof COMPILER_SETTINGS>;

/** The rows up to the end of the block that reaches the count. */
export function inWholeBlocks(rows: number, settings: Pick<CompilerSettings, 'max_block_size'>): number {
  const size = Math.min(settings.max_block_size || 1, COMPILER_SETTINGS.max_block_size);
  return Math.ceil(rows / size) * size;
}

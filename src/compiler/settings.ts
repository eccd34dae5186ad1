/** The settings that the analyzer and optimiser read, with their defaults. */
export const COMPILER_SETTINGS = {
  enable_positional_arguments: true,
  prefer_column_name_to_alias: false,
  insert_null_as_default: true,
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
  query_plan_enable_optimizations: true,
  query_plan_fold_constants: true,
  query_plan_filter_push_down: true,
  query_plan_convert_mark_joins: true,
  query_plan_order_joins: true,
  enable_join_runtime_filters: true,
  query_plan_push_down_limit: true,
  query_plan_merge_expressions: true,
  query_plan_simplify_aggregates: true,
  optimize_trivial_count_query: true,
  query_plan_lift_up_array_join: true,
  query_plan_prune_scans: true,
  query_plan_remove_unused_columns: true,
  /** Checks the plan's schema after each rule. */
  query_plan_check: false,
};

export type CompilerSettings = Readonly<typeof COMPILER_SETTINGS>;

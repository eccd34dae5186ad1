/** The settings that the analyzer and optimiser read, with their defaults. */
export const COMPILER_SETTINGS = {
  enable_positional_arguments: true,
  prefer_column_name_to_alias: false,
  insert_null_as_default: true,
  max_parser_depth: 1000,
  query_plan_enable_optimizations: true,
  query_plan_fold_constants: true,
  query_plan_filter_push_down: true,
  query_plan_push_down_limit: true,
  query_plan_merge_expressions: true,
  query_plan_lift_up_array_join: true,
  query_plan_remove_unused_columns: true,
  /** Checks the plan's schema after each rule. */
  query_plan_check: false,
};

export type CompilerSettings = Readonly<typeof COMPILER_SETTINGS>;

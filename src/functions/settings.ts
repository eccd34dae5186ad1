/** The settings that functions read, with their defaults. Names and meanings are ClickHouse's. */
export const FUNCTION_SETTINGS = {
  allow_deprecated_snowflake_conversion_functions: false,
  bool_false_representation: 'false',
  bool_true_representation: 'true',
  cast_keep_nullable: false,
  count_matches_stop_at_empty_match: false,
  function_base58_max_input_size: 10_000,
  function_locate_has_mysql_compatible_argument_order: true,
  highlight_max_matches_per_row: 10000,
  function_json_value_return_type_allow_complex: false,
  function_json_value_return_type_allow_nullable: false,
  print_pretty_type_names: true,
  regexp_max_matches_per_row: 1000,
  splitby_max_substrings_includes_remaining_string: false,
  transform_null_in: false,
  use_legacy_to_time: false,
};

export type FunctionSettings = Readonly<typeof FUNCTION_SETTINGS>;

/** The settings that functions read, with their defaults. Names and meanings are ClickHouse's. */
export const FUNCTION_SETTINGS = {
  cast_keep_nullable: false,
  function_base58_max_input_size: 10_000,
  print_pretty_type_names: true,
  splitby_max_substrings_includes_remaining_string: false,
  transform_null_in: false,
};

export type FunctionSettings = Readonly<typeof FUNCTION_SETTINGS>;

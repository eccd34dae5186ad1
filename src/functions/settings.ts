/** The settings that functions read, with their defaults. Names and meanings are ClickHouse's. */
export const FUNCTION_SETTINGS = {
  cast_keep_nullable: false,
  print_pretty_type_names: true,
  transform_null_in: false,
};

export type FunctionSettings = Readonly<typeof FUNCTION_SETTINGS>;

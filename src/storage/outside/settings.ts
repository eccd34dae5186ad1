export const OUTSIDE_SETTINGS = {
  allow_named_collection_override_by_default: true,
  check_named_collection_dependencies: true,
  check_table_dependencies: true,
  format_display_secrets_in_show_and_select: false,
  show_remote_databases_in_system_tables: true,
  /** Zero means no time-out. */
  external_storage_connect_timeout_sec: 10,
  external_storage_rw_timeout_sec: 300,
  external_table_functions_use_nulls: true,
  skip_unavailable_shards: false,
  stream_like_engine_allow_direct_select: false,
  regexp_dict_flag_case_insensitive: false,
  regexp_dict_flag_dotall: false,
};

export type OutsideSettings = Readonly<typeof OUTSIDE_SETTINGS>;

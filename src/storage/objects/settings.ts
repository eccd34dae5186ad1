export const OBJECT_SETTINGS = {
  engine_file_allow_create_multiple_files: false,
  engine_file_empty_if_not_exists: false,
  engine_file_skip_empty_files: false,
  engine_file_truncate_on_insert: false,
  engine_url_skip_empty_files: false,
  glob_expansion_max_elements: 1000,
  max_http_get_redirects: 0,
  /** The time-outs are in seconds. Zero means none. */
  http_connection_timeout: 1,
  http_send_timeout: 30,
  http_receive_timeout: 30,
  http_max_tries: 10,
  http_retry_initial_backoff_ms: 100,
  http_retry_max_backoff_ms: 10000,
  http_skip_not_found_url_for_globs: true,
};

export type ObjectSettings = Readonly<typeof OBJECT_SETTINGS>;

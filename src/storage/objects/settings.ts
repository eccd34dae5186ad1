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
  enable_filesystem_cache: true,
  s3_connect_timeout_ms: 1000,
  s3_request_timeout_ms: 30_000,
  /** The tries after the first. */
  s3_retry_attempts: 6,
  s3_list_object_keys_size: 1000,
  s3_max_single_part_upload_size: 32 * 2 ** 20,
  s3_min_upload_part_size: 16 * 2 ** 20,
  s3_max_inflight_parts_for_one_file: 4,
  s3_create_new_file_on_insert: false,
  s3_truncate_on_insert: false,
  s3_ignore_file_doesnt_exist: false,
  s3_skip_empty_files: true,
  s3_throw_on_zero_files_match: false,
};

export type ObjectSettings = Readonly<typeof OBJECT_SETTINGS>;

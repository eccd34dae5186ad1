/** The settings that only a server heeds. Zero means no limit. */
export const SERVING_SETTINGS = {
  max_concurrent_queries_for_user: 0,
  max_concurrent_queries_for_all_users: 0,
  replace_running_query: false,
  replace_running_query_max_wait_ms: 5000,
  log_queries: true,
  log_comment: '',
  network_compression_method: 'LZ4',
  enable_http_compression: true,
  http_zlib_compression_level: 3,
  http_native_compression_disable_checksumming_on_decompress: false,
  send_progress_in_http_headers: false,
  http_headers_progress_interval_ms: 100,
  http_response_buffer_size: 0,
  http_wait_end_of_query: false,
  http_write_exception_in_output_format: false,
  cancel_http_readonly_queries_on_client_close: true,
  /** A server takes these from its default profile, since they hold before it knows the user. */
  /** In seconds, for a native client: within a packet or an insert, and between queries. */
  receive_timeout: 300,
  idle_connection_timeout: 3600,
  http_max_uri_size: 1_048_576,
  http_max_fields: 1000,
  http_max_field_value_size: 131_072,
  http_max_multipart_form_data_size: 1_073_741_824,
};

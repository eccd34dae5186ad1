import { parseStructure } from '../../../runtime/types/parse-type.ts';
import type { Signature } from '../parameters.ts';

const IN_ORDER = [
  'kafka_broker_list',
  'kafka_topic_list',
  'kafka_group_name',
  'kafka_format',
  'kafka_row_delimiter',
  'kafka_schema',
  'kafka_num_consumers',
  'kafka_max_block_size',
  'kafka_skip_broken_messages',
];

export const KAFKA_SIGNATURE: Signature = {
  name: 'Kafka',
  positions: () => IN_ORDER,
  keys: [
    ...IN_ORDER,
    'kafka_client_id',
    'kafka_security_protocol',
    'kafka_sasl_mechanism',
    'kafka_sasl_username',
    'kafka_sasl_password',
    'kafka_flush_interval_ms',
    'kafka_poll_timeout_ms',
    'kafka_max_rows_per_message',
    'kafka_thread_per_consumer',
    'kafka_commit_every_batch',
    'kafka_poll_max_batch_size',
  ],
};

/** What is known of the message that a row came in. */
export const messageFields = () =>
  parseStructure(
    '_topic LowCardinality(String), _key String, _offset UInt64, _partition UInt64, _timestamp Nullable(DateTime), _timestamp_ms Nullable(DateTime64(3)), `_headers.name` Array(String), `_headers.value` Array(String)',
  );

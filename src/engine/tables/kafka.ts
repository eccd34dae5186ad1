import { checkFormatName } from '../../storage/formats/index.ts';
import { KAFKA_SIGNATURE } from '../../storage/outside/kafka/signature.ts';
import type { SessionEnvironment } from '../environment.ts';
import { KafkaTable } from '../streams/kafka-table.ts';
import { storedParameters } from './arguments.ts';
import type { TableEngine } from './engine.ts';

export const kafkaEngine: TableEngine = {
  name: 'Kafka',
  arity: [0, Infinity],
  source: 'KAFKA',
  signature: KAFKA_SIGNATURE,
  check({ engine }, scope) {
    const parameters = storedParameters(KAFKA_SIGNATURE, engine, scope.environment as SessionEnvironment);
    for (const key of ['kafka_broker_list', 'kafka_topic_list', 'kafka_group_name']) parameters.required(key);
    checkFormatName(parameters.required('kafka_format'));
  },
  open: (entry) => new KafkaTable(entry),
};

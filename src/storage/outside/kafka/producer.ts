/** An insert as messages. Kafka cannot take one back, so they are held until the commit, unless there are very many. */
import type { Message } from 'kafkajs';
import { sliceBlock } from '../../../runtime/columns/column.ts';
import { valueReader } from '../../../runtime/columns/reader.ts';
import { fail } from '../../../runtime/errors.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import { findOutputFormat } from '../../formats/index.ts';
import { NO_SUMMARY, type ObjectSink } from '../../objects/object-sink.ts';
import type { TableContext } from '../../table-functions/definition.ts';
import type { Parameters } from '../parameters.ts';
import { listIn, openKafka } from './client.ts';

const MOST_HELD = 2 ** 25;
/** Below what a broker takes in one request by default. */
const REQUEST_BYTES = 2 ** 19;
/** About what a message takes beside its contents. */
const OVERHEAD = 64;

/** A String column `_key` is the key of its message. */
export async function kafkaSink(
  parameters: Parameters,
  context: TableContext,
  fields: readonly Field[],
): Promise<ObjectSink> {
  const [topic, second] = listIn(parameters, 'kafka_topic_list');
  if (second !== undefined) fail('NOT_IMPLEMENTED', 'A Kafka table with several topics cannot be inserted into');
  const format = await findOutputFormat(parameters.required('kafka_format'));
  const rowsEach = parameters.integer('kafka_max_rows_per_message', 1) || 1;
  const keyAt = fields.findIndex(({ name, type }) => name === '_key' && type.kind === 'String');
  const withoutKey = <Item>(items: readonly Item[]) => items.filter((_, i) => i !== keyAt);
  const { kafka, line, driver } = await openKafka(parameters, context);
  const producer = kafka.producer({ createPartitioner: driver.Partitioners.DefaultPartitioner });
  line.onClose(() => producer.disconnect());
  await line.connected(producer.connect());
  let [requests, held, room]: [Message[][], number, number] = [[], 0, 0];

  async function send(): Promise<void> {
    for (const messages of requests) await line.reply(producer.send({ topic, messages, acks: -1 }));
    [requests, held, room] = [[], 0, 0];
  }
  return {
    async add(block) {
      for (let from = 0; from < block.rows; from += rowsEach) {
        const { rows, columns } = sliceBlock(block, from, Math.min(from + rowsEach, block.rows));
        const encoder = format.createEncoder(withoutKey(fields), context.formats);
        const value = Buffer.concat([encoder.write({ rows, columns: withoutKey(columns) }), encoder.end(NO_SUMMARY)]);
        const key =
          keyAt < 0 ? undefined : Buffer.from(valueReader(columns[keyAt], fields[keyAt].type)(0) as string, 'latin1');
        const size = value.length + (key?.length ?? 0) + OVERHEAD;
        if (size > room) {
          requests.push([]);
          room = REQUEST_BYTES;
        }
        requests[requests.length - 1].push({ key, value });
        [room, held] = [room - size, held + size];
        if (held > MOST_HELD) await send();
      }
    },
    async prepare() {},
    commit: () => send().then(() => line.close()),
    abort: async () => line.close(),
  };
}

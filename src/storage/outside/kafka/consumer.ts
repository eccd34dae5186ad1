/** Reading topics as a member of a group. */
import type { EachBatchPayload, KafkaMessage } from 'kafkajs';
import { encodeUtf8 } from '../../../runtime/bytes.ts';
import { rowsToBlock } from '../../../runtime/columns/builder.ts';
import type { Block } from '../../../runtime/columns/column.ts';
import { blockToRows } from '../../../runtime/columns/reader.ts';
import { MillraceError } from '../../../runtime/errors.ts';
import { privateMemory } from '../../../runtime/memory.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import type { Value } from '../../../runtime/types/value.ts';
import type { TableContext } from '../../table-functions/definition.ts';
import { decodeBytes } from '../../tables/formatted.ts';
import type { Parameters } from '../parameters.ts';
import { listIn, openKafka } from './client.ts';
import { messageFields } from './signature.ts';

const HEARTBEAT_MS = 1000;
const SESSION_MS = 10_000;
/** How long a member waits to tell its group that it leaves. */
const FAREWELL_MS = 2000;

/** Some messages of one partition, in order. */
export interface Delivery {
  readonly count: number;
  /** The table's fields, then `messageFields`. */
  decode(): Promise<Block>;
  /** Moves the group past them. */
  commit(): Promise<void>;
  /** False once another member has their partition. */
  isCurrent(): boolean;
}

export interface Subscriber {
  /** Until it resolves, no more come. With false, the same come again. */
  take(delivery: Delivery): Promise<boolean>;
  /** Whenever a broker has answered a request for messages. */
  polled?(): void;
  /** Resolves when it has had enough. */
  readonly until: Promise<void>;
}

function factsOf(
  { topic, partition }: EachBatchPayload['batch'],
  { key, offset, timestamp, headers = {} }: KafkaMessage,
): Value[] {
  const pairs = Object.entries(headers).flatMap(([name, values]) =>
    [values].flat().map((value) => [encodeUtf8(name), Buffer.from(value ?? '').toString('latin1')]),
  );
  const time = Number(timestamp) >= 0 ? [Math.floor(Number(timestamp) / 1000), BigInt(timestamp)] : [null, null];
  return [
    encodeUtf8(topic),
    key?.toString('latin1') ?? '',
    BigInt(offset),
    BigInt(partition),
    ...time,
    pairs.map(([name]) => name),
    pairs.map(([, value]) => value),
  ];
}

/** Each message is decoded on its own, so that a broken one spoils no other. */
async function decoded(
  batch: EachBatchPayload['batch'],
  messages: readonly KafkaMessage[],
  fields: readonly Field[],
  parameters: Parameters,
  context: TableContext,
): Promise<Block> {
  const [format, types] = [parameters.required('kafka_format'), fields.map(({ type }) => type)];
  const rows: Value[][] = [];
  let tolerated = parameters.integer('kafka_skip_broken_messages', 0);
  for (const message of messages) {
    if (!message.value?.length) continue;
    const name = `message ${message.offset} of Kafka topic ${batch.topic}, partition ${batch.partition}`;
    const blocks = await decodeBytes(name, message.value, format, fields, context.formats).catch((error) => {
      if (!(error instanceof MillraceError) || tolerated-- === 0) throw error;
      return [];
    });
    const facts = factsOf(batch, message);
    for (const block of blocks) for (const row of blockToRows(block, types)) rows.push([...row, ...facts]);
  }
  return rowsToBlock(rows, [...types, ...messageFields().map(({ type }) => type)], privateMemory);
}

/** It starts where the group has got to, or at the beginning. */
export async function consume(
  parameters: Parameters,
  context: TableContext,
  fields: readonly Field[],
  subscriber: Subscriber,
): Promise<void> {
  const { kafka, line } = await openKafka(parameters, context);
  const most = parameters.integer('kafka_max_block_size', 0) || Infinity;
  const consumer = kafka.consumer({
    groupId: parameters.required('kafka_group_name'),
    // The broker gathers messages for that long, so that they are not inserted one by one.
    minBytes: 2 ** 20,
    maxWaitTimeInMs: Math.min(parameters.integer('kafka_flush_interval_ms', 500), SESSION_MS / 2),
    heartbeatInterval: HEARTBEAT_MS,
    sessionTimeout: SESSION_MS,
    retry: { retries: 3, restartOnFailure: async () => false },
  });
  consumer.on('consumer.crash', ({ payload }) => line.fail(payload.error));
  consumer.on('consumer.fetch', () => subscriber.polled?.());

  async function eachBatch({ batch, heartbeat, resolveOffset, isRunning, isStale }: EachBatchPayload): Promise<void> {
    let isMember = true;
    const beat = () =>
      heartbeat().catch(() => {
        isMember = false;
      });
    const timer = setInterval(beat, HEARTBEAT_MS);
    const isCurrent = () => line.isOpen && isMember && isRunning() && !isStale();
    try {
      for (let from = 0; from < batch.messages.length; from += most) {
        const messages = batch.messages.slice(from, from + most);
        const { offset } = messages[messages.length - 1];
        const commit = () =>
          consumer.commitOffsets([
            { topic: batch.topic, partition: batch.partition, offset: String(BigInt(offset) + 1n) },
          ]);
        const decode = () => decoded(batch, messages, fields, parameters, context);
        if (!isCurrent() || !(await subscriber.take({ count: messages.length, decode, commit, isCurrent }))) return;
        resolveOffset(offset);
      }
      // What follows the last message may be the marks of transactions.
      resolveOffset(batch.lastOffset());
    } finally {
      clearInterval(timer);
    }
  }

  const start = async () => {
    await line.connected(consumer.connect());
    await line.reply(consumer.subscribe({ topics: listIn(parameters, 'kafka_topic_list'), fromBeginning: true }));
    await line.reply(consumer.run({ autoCommit: false, eachBatchAutoResolve: false, eachBatch }));
    await line.ended();
  };
  try {
    await Promise.race([start(), subscriber.until]);
  } finally {
    await Promise.race([
      consumer.disconnect().catch(() => {}),
      new Promise((resolve) => setTimeout(resolve, FAREWELL_MS).unref()),
    ]);
    line.close();
  }
}

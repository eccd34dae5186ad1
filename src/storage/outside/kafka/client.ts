import { connect, isIP, type Socket } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import type { Kafka, SASLOptions } from 'kafkajs';
import { fail } from '../../../runtime/errors.ts';
import { chunksOf } from '../../byte-queue.ts';
import { decodeRaw } from '../../compression/snappy-frame.ts';
import { type Compression, decompressed } from '../../compression/streams.ts';
import { bytesSource } from '../../sources/bytes.ts';
import type { TableContext } from '../../table-functions/definition.ts';
import { loadDriver } from '../drivers.ts';
import { openLine, parseEndpoint } from '../endpoints.ts';
import type { Line } from '../line.ts';
import type { Parameters } from '../parameters.ts';

const PORT = 9092;

export const listIn = (parameters: Parameters, key: string): string[] =>
  parameters
    .required(key)
    .split(',')
    .map((item) => item.trim());

const XERIAL = Buffer.from('\x82SNAPPY\0', 'latin1');

/** One block or, after the Java client's header of 16 bytes, blocks that each follow their size. */
function* snappyBlocks(bytes: Buffer): Generator<Uint8Array> {
  if (!bytes.subarray(0, XERIAL.length).equals(XERIAL)) return yield decodeRaw(bytes);
  for (let at = 16; at < bytes.length; at += 4 + bytes.readUInt32BE(at))
    yield decodeRaw(bytes.subarray(at + 4, at + 4 + bytes.readUInt32BE(at)));
}

/** The driver itself reads only gzip. */
const codecOf = (compression: Compression) => () => ({
  compress: () => fail('NOT_IMPLEMENTED', `Kafka messages cannot be written with ${compression}`),
  async decompress(bytes: Buffer) {
    const parts: Uint8Array[] = [];
    const blocks =
      compression === 'snappy'
        ? snappyBlocks(bytes)
        : chunksOf(decompressed(bytesSource('Kafka messages', bytes), compression));
    for await (const part of blocks) parts.push(part.slice());
    return Buffer.concat(parts);
  },
});

function saslOf(parameters: Parameters): SASLOptions {
  const mechanism = parameters.choice('kafka_sasl_mechanism', ['plain', 'scram-sha-256', 'scram-sha-512']);
  return {
    mechanism,
    username: parameters.required('kafka_sasl_username'),
    password: parameters.required('kafka_sasl_password'),
  };
}

/** The line owns every socket, so that its end is the client's. */
export async function openKafka(
  parameters: Parameters,
  context: TableContext,
): Promise<{ kafka: Kafka; line: Line; driver: typeof import('kafkajs') }> {
  const driver = await loadDriver('kafkajs', async () => (await import('kafkajs')).default);
  const { CompressionCodecs: codecs, CompressionTypes: types } = driver;
  Object.assign(codecs, {
    [types.Snappy]: codecOf('snappy'),
    [types.LZ4]: codecOf('lz4'),
    [types.ZSTD]: codecOf('zstd'),
  });
  const brokers = listIn(parameters, 'kafka_broker_list').map((text) => parseEndpoint(text, PORT, context).text);
  const protocol = parameters.choice('kafka_security_protocol', ['plaintext', 'ssl', 'sasl_plaintext', 'sasl_ssl']);
  const sasl = protocol.startsWith('sasl') ? saslOf(parameters) : undefined;
  const line = openLine(`Kafka at ${brokers.join(', ')}`, 'EXTERNAL_LIBRARY_ERROR', context);
  const sockets = new Set<Socket>();
  line.onClose(() => {
    for (const socket of sockets) socket.destroy(new Error('closed'));
  });
  const kafka = new driver.Kafka({
    brokers,
    sasl,
    clientId: parameters.text('kafka_client_id') ?? 'millrace',
    logLevel: driver.logLevel.NOTHING,
    connectionTimeout: (context.outside.external_storage_connect_timeout_sec || 3600) * 1000,
    retry: { retries: 3, initialRetryTime: 100 },
    socketFactory({ host, port, onConnect }) {
      // A broker names the others, which a server's clients may not be allowed to reach.
      parseEndpoint(`${host.includes(':') ? `[${host}]` : host}:${port}`, PORT, context);
      if (!line.isOpen) fail('ABORTED', `The connection to ${line.name} was closed`);
      const socket = protocol.endsWith('ssl')
        ? connectSecurely({ host, port, servername: isIP(host) ? undefined : host }, onConnect)
        : connect({ host, port }, onConnect);
      sockets.add(socket.once('close', () => sockets.delete(socket)));
      return socket;
    },
  });
  return { kafka, line, driver };
}

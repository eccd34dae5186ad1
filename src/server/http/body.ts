/** A request's body, as it is read. */
import type { IncomingMessage } from 'node:http';
import type { Settings } from '../../engine/settings.ts';
import { fail, MillraceError } from '../../runtime/errors.ts';
import { decompressBlocks } from '../../storage/compression/blocks.ts';
import { compressionNamed, decompressedChunks } from '../../storage/compression/streams.ts';
import { inTime } from './reply.ts';
import type { HttpRequest } from './request.ts';

/** Leaving the loop leaves the connection open, for the answer. */
export async function* received(message: IncomingMessage, seconds: number): AsyncGenerator<Uint8Array> {
  const chunks = message.iterator({ destroyOnReturn: false });
  try {
    for (;;) {
      const { done, value } = await inTime(chunks.next(), seconds, 'http_receive_timeout');
      if (done) return;
      yield value;
    }
  } catch (error) {
    throw error instanceof MillraceError
      ? error
      : new MillraceError('NETWORK_ERROR', "The request's body was cut short");
  }
}

export async function* limited(
  chunks: AsyncIterable<Uint8Array>,
  name: string,
  limit: number,
): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > (limit || Infinity)) fail('QUERY_IS_TOO_LARGE', `The request's body is too large: ${name} is ${limit}`);
    yield chunk;
  }
}

/** With its `Content-Encoding` undone, and then, after `decompress=1`, ClickHouse's own compression. */
export function bodyOf(request: HttpRequest, settings: Settings, mostDecompressed: number): AsyncIterable<Uint8Array> {
  const sent = received(request.message, settings.http_receive_timeout);
  const method = compressionNamed(request.header('content-encoding')?.replace(/^identity$/i, 'none') ?? 'none');
  const decoded =
    method === 'auto' || method === 'none' ? sent : decompressedChunks("the request's body", sent, method);
  const verifies = !settings.http_native_compression_disable_checksumming_on_decompress;
  const plain = request.flag('decompress') ? decompressBlocks(decoded, verifies) : decoded;
  return plain === sent ? sent : limited(plain, 'max_decompressed_body_size', mostDecompressed);
}

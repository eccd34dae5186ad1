/** Telling a request's statement from the data that follows it. */
import { insertedData } from '../../compiler/syntax/split.ts';
import { byteString, bytesOf } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { ByteQueue } from '../../storage/byte-queue.ts';
import { escapedText } from './request.ts';

export interface Statement {
  readonly sql: string;
  /** The same without any rows after VALUES. */
  readonly head: string;
  readonly data?: AsyncIterable<Uint8Array>;
}

/** Rows after VALUES are read as SQL, which may have expressions, up to this many bytes. More are read as a stream. */
export const LONGEST_VALUES = 1 << 20;
/** Whatever max_query_size says. */
const LONGEST_QUERY = 1 << 26;

async function* joined(head: string, rest: ByteQueue): AsyncGenerator<Uint8Array> {
  if (head !== '') yield bytesOf(head);
  while (!(await rest.atEnd())) yield rest.advance((await rest.peek(1)).length);
}

/** `begun` is what the URL or a handler gives, as a byte string. The body goes on after it, on a new line. */
export async function readStatement(
  begun: string,
  body: AsyncIterable<Uint8Array>,
  maxQuerySize: number,
): Promise<Statement> {
  const queue = new ByteQueue(body, () => fail('LOGICAL_ERROR', 'Only what has come is taken'));
  const own = insertedData(begun);
  if (own && !own.isValues && begun.slice(own.start).trim() === '') {
    const sql = escapedText(begun);
    return { sql, head: sql, data: joined('', queue) };
  }
  const limit = Math.min(maxQuerySize || Infinity, LONGEST_QUERY);
  const most = Math.max(limit, LONGEST_VALUES);
  const held = queue.advance((await queue.peek(most + 1)).length);
  const text = [begun, byteString(held)].filter(Boolean).join('\n');
  const [data, isWhole] = [insertedData(text), held.length <= most];
  if (!data && !isWhole) fail('SYNTAX_ERROR', `The query is longer than the ${limit} bytes of max_query_size`);
  const head = escapedText(text.slice(0, data?.start));
  if (!data) return { sql: head, head };
  const rows = text.slice(data.start);
  return data.isValues && isWhole && rows.trim() !== ''
    ? { sql: head + escapedText(rows), head }
    : { sql: head, head, data: joined(rows, queue) };
}

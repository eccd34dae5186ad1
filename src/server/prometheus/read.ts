/** Remote read: the series of a TimeSeries table that match each query, with their samples. */
import { allowanceFor } from '../../engine/limits/allowance.ts';
import { checkCount } from '../../engine/limits/counts.ts';
import { execute } from '../../engine/statements/execute.ts';
import type { Tag } from '../../engine/time-series/rows.ts';
import { NAME_TAG } from '../../engine/time-series/settings.ts';
import { blockToRows } from '../../runtime/columns/reader.ts';
import { fail } from '../../runtime/errors.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import { compareValues, identityKey, type Value } from '../../runtime/types/value.ts';
import { compressSnappy } from '../../storage/compression/snappy.ts';
import type { Element } from '../config/element.ts';
import type { Handler } from '../http/handlers.ts';
import { decodeReadRequest, encodeQueryResult, type Query, type Series } from './messages.ts';
import { messageOf, type RemoteCall, remoteHandler } from './remote.ts';
import { Samples } from './samples.ts';
import { type Selection, selectionOf } from './selection.ts';

/** A response is made whole. At the peak, it takes about this many bytes for each sample, and for each series. */
const [SAMPLE_BYTES, SERIES_BYTES] = [100, 2000];
const MOST_BYTES = 500_000_000;

/** Counts what a response takes, and fails if that is too much. */
type Charge = (samples: number, bytes: number) => void;

function millisecondsOf(time: Value, type: DataType): number {
  const scale = type.kind === 'DateTime64' ? type.scale : 0;
  return Number(scale === 3 ? time : (BigInt(time as number | bigint) * 1000n) / 10n ** BigInt(scale));
}

async function* rowsOf({ context, options }: RemoteCall, sql: string, { parameters }: Selection) {
  const rows = await execute(context.session, { sql, settings: options.settings, parameters }, context.execution);
  const types = rows?.fields.map(({ type }) => type) ?? [];
  for await (const block of rows?.blocks ?? []) yield { rows: blockToRows(block, types), types };
}

async function find(call: RemoteCall, query: Query, charge: Charge): Promise<Series[]> {
  const { context, table } = call;
  const entryOf = (name: typeof table) => context.environment.entry(name);
  const selection = await context.analyse(() => selectionOf(entryOf(table), entryOf, query));
  const [start, end] = [Number(query.start), Number(query.end)];
  // Samples come first: a write that lands between the two statements has stored its tags before its samples.
  const byId = new Map<Value, Samples>();
  for await (const { rows, types } of rowsOf(call, selection.samples, selection)) {
    const known = byId.size;
    for (const [id, timestamp, value] of rows) {
      const time = millisecondsOf(timestamp, types[1]);
      if (time < start || time > end) continue;
      const samples = byId.get(id) ?? new Samples();
      samples.add(time, value as number);
      byId.set(id, samples);
    }
    charge(rows.length, rows.length * SAMPLE_BYTES + (byId.size - known) * SERIES_BYTES);
  }
  if (byId.size === 0) return [];
  // A series has several ids if id_generator has been changed.
  const found = new Map<unknown, Series>();
  for await (const { rows } of rowsOf(call, selection.series, selection)) {
    for (const [id, name, tags] of rows) {
      const samples = byId.get(id);
      if (!samples) continue;
      const labels = [[NAME_TAG, name as string] as const, ...(tags as Tag[])].sort((a, b) => compareValues(a, b));
      const key = String(identityKey(labels));
      const same = found.get(key);
      if (same) samples.each((time, value) => same.samples.add(time, value));
      else found.set(key, { labels, samples });
      charge(0, key.length);
    }
  }
  return [...found.values()].sort((a, b) => compareValues(a.labels, b.labels));
}

async function read(call: RemoteCall): Promise<void> {
  const { exchange, context, table } = call;
  const { settings } = context.environment;
  context.environment.require('SELECT', table);
  const queries = decodeReadRequest(await messageOf(exchange, context, settings.max_query_size));
  const most = Math.min(MOST_BYTES, allowanceFor(settings, 1).memory);
  let [total, held] = [0, 0];
  const charge: Charge = (samples, bytes) => {
    total += samples;
    held += bytes;
    checkCount(settings, 'max_result_rows', total);
    if (held > most) fail('TOO_MANY_ROWS_OR_BYTES', 'The response is too large: ask for fewer series, or less time');
  };
  const results: Uint8Array[] = [];
  let size = 0;
  for (const query of queries) {
    context.execution.check();
    const result = encodeQueryResult(await find(call, query, charge));
    size += result.length;
    checkCount(settings, 'max_result_bytes', size);
    results.push(result);
  }
  exchange.delivery.whole(compressSnappy(Buffer.concat(results)), total, [
    ['Content-Type', 'application/x-protobuf'],
    ['Content-Encoding', 'snappy'],
  ]);
}

export const remoteRead = (element: Element): Handler =>
  remoteHandler(element, 'SELECT /* remote read */ * FROM', read);

/** The system tables about a server at work. Outside a server they are empty. */

import type { SessionEnvironment } from '../environment.ts';
import type { Host } from '../serving/host.ts';
import type { Figures, LogEntry } from '../serving/monitor.ts';
import type { Client, Process } from '../serving/process.ts';
import { asynchronousMetricsOf, eventsOf, metricsOf, type Readings } from '../serving/readings.ts';
import { type Columns, listing, type SystemTable } from './definition.ts';

const ofServer =
  <Item>(items: (host: Host, environment: SessionEnvironment) => Iterable<Item>) =>
  (environment: SessionEnvironment): Item[] => {
    const { host } = environment.state.session.catalog;
    return host ? [...items(host, environment)] : [];
  };

const seconds = (milliseconds: number): number => Math.floor(milliseconds / 1000);

function queryColumns<Item>(
  of: (item: Item) => Pick<Process, 'id' | 'sql' | 'kind' | 'database'> & { readonly client: Client },
): Columns<Item> {
  return {
    query_id: ['String', (item) => of(item).id],
    query: ['String', (item) => of(item).sql],
    query_kind: ['String', (item) => of(item).kind],
    current_database: ['String', (item) => of(item).database],
    user: ['String', (item) => of(item).client.user],
    address: ['String', (item) => of(item).client.address],
    http_user_agent: ['String', (item) => of(item).client.userAgent],
    quota_key: ['String', (item) => of(item).client.quotaKey],
    is_initial_query: ['UInt8', () => 1],
  };
}

export function processListing(items: (environment: SessionEnvironment) => readonly Process[]): SystemTable {
  return listing(items, {
    ...queryColumns((process: Process) => process),
    elapsed: ['Float64', (process) => process.seconds],
    is_cancelled: ['UInt8', ({ isCancelled }) => isCancelled],
    read_rows: ['UInt64', ({ execution }) => execution.rowsRead],
    read_bytes: ['UInt64', ({ execution }) => execution.bytesRead],
    total_rows_approx: [
      'UInt64',
      ({ execution: { rowsExpected } }) => (rowsExpected < Number.MAX_SAFE_INTEGER ? Math.round(rowsExpected) : 0),
    ],
    written_rows: ['UInt64', ({ execution }) => execution.rowsWritten],
    written_bytes: ['UInt64', ({ execution }) => execution.bytesWritten],
    memory_usage: ['Int64', ({ memory }) => memory],
    peak_memory_usage: ['Int64', ({ memory, peakMemory }) => Math.max(memory, peakMemory)],
  });
}

const figure = (type: string, name: Exclude<keyof Figures, 'engine'>) =>
  [type, ({ figures }: LogEntry) => figures?.[name] ?? 0] as const;
const TYPES = ['QueryStart', 'QueryFinish', 'ExceptionBeforeStart', 'ExceptionWhileProcessing'];

const queryLog = listing(
  ofServer(({ monitor }) => monitor.log),
  {
    type: [`Enum8(${TYPES.map((name, i) => `'${name}' = ${i + 1}`)})`, ({ type }) => TYPES.indexOf(type) + 1],
    event_date: ['Date', ({ at }) => Math.floor(at / 86_400_000)],
    event_time: ['DateTime', ({ at }) => seconds(at)],
    event_time_microseconds: ['DateTime64(6)', ({ at }) => at * 1000],
    query_start_time: ['DateTime', ({ query }) => seconds(query.startedAt)],
    query_duration_ms: ['UInt64', ({ figures }) => Math.round((figures?.seconds ?? 0) * 1000)],
    ...queryColumns(({ query }: LogEntry) => query),
    read_rows: figure('UInt64', 'rowsRead'),
    read_bytes: figure('UInt64', 'bytesRead'),
    written_rows: figure('UInt64', 'rowsWritten'),
    written_bytes: figure('UInt64', 'bytesWritten'),
    result_rows: figure('UInt64', 'resultRows'),
    result_bytes: figure('UInt64', 'resultBytes'),
    memory_usage: figure('UInt64', 'peakMemory'),
    exception_code: ['Int32', ({ error }) => error?.code ?? 0],
    exception: ['String', ({ error }) => error?.message ?? ''],
    log_comment: ['String', ({ query }) => query.comment],
    engine: ['String', ({ figures }) => figures?.engine ?? ''],
    plan_ms: figure('Float64', 'planMs'),
    compile_ms: figure('Float64', 'compileMs'),
  },
);

function readings(title: string, type: string, items: Readings): SystemTable {
  return listing(
    ofServer((host, { state }) => items(host, state.session.catalog)),
    {
      [title]: ['String', ([name]) => name],
      value: [type, ([, value]) => value],
      description: ['String', ([, , description]) => description],
      name: ['String', ([name]) => name],
    },
  );
}

const errors = listing(
  ofServer(({ monitor }) => monitor.errors.values()),
  {
    name: ['String', ({ name }) => name],
    code: ['Int32', ({ code }) => code],
    value: ['UInt64', ({ count }) => count],
    last_error_time: ['DateTime', ({ at }) => seconds(at)],
    last_error_message: ['String', ({ message }) => message],
  },
);

const clusters = listing(
  ofServer((host) =>
    [...host.clusters].flatMap(([cluster, shards]) =>
      shards.flatMap(({ weight, replicas }, shard) =>
        replicas.map((replica, at) => ({ cluster, shard, weight, at, replica })),
      ),
    ),
  ),
  {
    cluster: ['String', ({ cluster }) => cluster],
    shard_num: ['UInt32', ({ shard }) => shard + 1],
    shard_weight: ['UInt32', ({ weight }) => weight],
    replica_num: ['UInt32', ({ at }) => at + 1],
    host_name: ['String', ({ replica }) => replica.host],
    port: ['UInt16', ({ replica }) => replica.port],
    user: ['String', ({ replica }) => replica.user],
  },
);

export const SERVER_TABLES = {
  clusters,
  processes: processListing(ofServer(({ monitor }) => monitor.processes.values())),
  query_log: queryLog,
  metrics: readings('metric', 'Int64', metricsOf),
  events: readings('event', 'UInt64', eventsOf),
  asynchronous_metrics: readings('metric', 'Float64', asynchronousMetricsOf),
  errors,
};

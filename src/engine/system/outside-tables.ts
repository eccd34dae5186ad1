/** The system tables of dictionaries, named collections, streams and the cache of remote objects. */
import { HIDDEN } from '../../compiler/syntax/secrets.ts';
import { columnBytes } from '../../runtime/columns/column.ts';
import { statementOf } from '../collections/collections.ts';
import type { Dictionary } from '../dictionaries/dictionary.ts';
import { fieldsIn } from '../dictionaries/layout.ts';
import { dictionariesIn, type ListedDictionary } from '../dictionaries/registry.ts';
import type { SessionEnvironment } from '../environment.ts';
import { KafkaTable } from '../streams/kafka-table.ts';
import { listing } from './definition.ts';

const STATUS =
  "Enum8('NOT_LOADED' = 0, 'LOADED' = 1, 'FAILED' = 2, 'LOADING' = 3, 'FAILED_AND_RELOADING' = 4, 'LOADED_AND_RELOADING' = 5, 'NOT_EXIST' = 6)";

function statusOf({ loaded, error, isLoading }: Dictionary): number {
  if (loaded) return isLoading ? 5 : 1;
  return error ? (isLoading ? 4 : 2) : isLoading ? 3 : 0;
}

function bytesOf({ loaded }: Dictionary): number {
  if (!loaded?.contents) return 0;
  const { rows, columns, index } = loaded.contents;
  const held = columns.map(
    ({ column }) =>
      columnBytes(column, 0, rows) + (column.kind === 'dictionary' ? column.dictionary.entries.bytes.length : 0),
  );
  return held.reduce(
    (sum, bytes) => sum + bytes,
    index.slots.byteLength + (index.kind === 'bytes' ? columnBytes(index.keys, 0, rows) : 0),
  );
}

const fieldsOf = ({ dictionary: { name, definition, layout } }: ListedDictionary) => fieldsIn(name, definition, layout);

/** Only a dictionary that asks its source counts the keys that it is asked for. */
function rateOf({ dictionary: { loaded } }: ListedDictionary, which: 'hits' | 'found'): number {
  const counts = loaded?.fetcher?.counts;
  return counts ? counts[which] / Math.max(counts.asked, 1) : Number(loaded !== undefined && which === 'hits');
}

const dictionaries = listing(
  (environment) =>
    dictionariesIn(environment.state.session.catalog).filter(({ path }) =>
      path[0] === '' ? environment.holds('SHOW DICTIONARIES', []) : environment.sees(...path),
    ),
  {
    database: ['String', ({ path }) => path[0]],
    name: ['String', ({ path }) => path[1]],
    status: [STATUS, ({ dictionary }) => statusOf(dictionary)],
    type: ['String', ({ dictionary }) => (dictionary.loaded ? dictionary.layout.title : '')],
    'key.names': ['Array(String)', (item) => fieldsOf(item).keys.map(({ name }) => name)],
    'key.types': ['Array(String)', (item) => fieldsOf(item).keys.map(({ type }) => type.name)],
    'attribute.names': ['Array(String)', (item) => fieldsOf(item).attributes.map(({ name }) => name)],
    'attribute.types': ['Array(String)', (item) => fieldsOf(item).attributes.map(({ type }) => type.name)],
    bytes_allocated: ['UInt64', ({ dictionary }) => bytesOf(dictionary)],
    query_count: ['UInt64', ({ dictionary }) => dictionary.loaded?.fetcher?.counts.asked ?? 0],
    hit_rate: ['Float64', (item) => rateOf(item, 'hits')],
    found_rate: ['Float64', (item) => rateOf(item, 'found')],
    element_count: [
      'UInt64',
      ({ dictionary: { loaded } }) =>
        loaded?.contents?.rows ?? loaded?.patterns?.count ?? loaded?.fetcher?.cache?.cells.count ?? 0,
    ],
    load_factor: ['Float64', ({ dictionary }) => dictionary.loaded?.fetcher?.cache?.cells.fullness ?? 0],
    source: ['String', ({ dictionary }) => dictionary.loaded?.source ?? ''],
    lifetime_min: ['UInt64', ({ dictionary }) => dictionary.definition.lifetime?.[0] ?? 0],
    lifetime_max: ['UInt64', ({ dictionary }) => dictionary.definition.lifetime?.[1] ?? 0],
    loading_start_time: ['DateTime', ({ dictionary }) => Math.floor(dictionary.startedAt / 1000)],
    last_successful_update_time: [
      'DateTime',
      ({ dictionary }) => Math.floor((dictionary.loaded?.loadedAt ?? 0) / 1000),
    ],
    error_count: ['UInt64', ({ dictionary }) => dictionary.failures],
    loading_duration: ['Float32', ({ dictionary }) => Math.fround(dictionary.loaded?.seconds ?? 0)],
    last_exception: ['String', ({ dictionary }) => dictionary.error?.message ?? ''],
    comment: ['String', ({ comment }) => comment ?? ''],
  },
);

function collectionsOf(environment: SessionEnvironment) {
  const { collections, host } = environment.state.session.catalog;
  const mayShow = environment.settings.format_display_secrets_in_show_and_select && (host?.showsSecrets ?? true);
  return collections.names
    .filter((name) => environment.holds('SHOW NAMED COLLECTIONS', ['', name]))
    .map((name) => {
      const shows = mayShow && environment.holds('SHOW NAMED COLLECTIONS SECRETS', ['', name]);
      const entries = collections.get(name).map((entry) => (shows ? entry : { ...entry, value: HIDDEN }));
      return { name, entries, isConfigured: collections.configured.has(name) };
    });
}

const namedCollections = listing(collectionsOf, {
  name: ['String', ({ name }) => name],
  collection: ['Map(String, String)', ({ entries }) => entries.map(({ key, value }) => [key, value]).sort()],
  source: ['String', ({ isConfigured }) => (isConfigured ? 'CONFIG' : 'SQL')],
  create_query: ['String', ({ name, entries, isConfigured }) => (isConfigured ? '' : statementOf(name, entries))],
});

const kafkaConsumers = listing(
  (environment) =>
    environment.state.session.catalog.entries.flatMap((entry) =>
      entry.instance instanceof KafkaTable && environment.sees(entry.database, entry.name)
        ? [{ entry, ...entry.instance.status }]
        : [],
    ),
  {
    database: ['String', ({ entry }) => entry.database],
    table: ['String', ({ entry }) => entry.name],
    is_currently_used: ['UInt8', ({ isConsuming }) => isConsuming],
    num_messages_read: ['UInt64', ({ messages }) => messages],
    num_commits: ['UInt64', ({ commits }) => commits],
    'exceptions.time': ['Array(DateTime)', ({ errors }) => errors.map(({ at }) => Math.floor(at / 1000))],
    'exceptions.text': ['Array(String)', ({ errors }) => errors.map(({ message }) => message)],
  },
);

const filesystemCache = listing(
  (environment) =>
    environment.fetch(
      'segments',
      async () => (await environment.state.session.catalog.remoteCache?.())?.segments ?? [],
    ),
  {
    key: ['String', ({ object }) => object],
    cache_path: ['String', ({ path }) => path],
    file_segment_range_begin: ['UInt64', ({ start }) => start],
    file_segment_range_end: ['UInt64', ({ start, length }) => start + length - 1],
    size: ['UInt64', ({ length }) => length],
  },
);

export const OUTSIDE_TABLES = {
  dictionaries,
  named_collections: namedCollections,
  kafka_consumers: kafkaConsumers,
  filesystem_cache: filesystemCache,
};

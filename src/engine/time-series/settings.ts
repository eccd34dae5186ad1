/** The settings of a TimeSeries table. */
import { formatExpression } from '../../compiler/syntax/format.ts';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { plainReader } from '../../runtime/text/read.ts';
import { mapType, STRING } from '../../runtime/types/data-type.ts';
import type { EngineDefinition } from '../catalog/definition.ts';
import { argumentText } from '../tables/engine.ts';

export const NAME_TAG = '__name__';

/** Those that shape the inner tables cannot change. */
export const SERIES_SETTINGS = new Map([
  ['id_generator', { isAlterable: true }],
  ['filter_by_min_time_and_max_time', { isAlterable: true }],
  ['tags_to_columns', { isAlterable: false }],
  ['use_all_tags_column_to_generate_id', { isAlterable: false }],
  ['store_min_time_and_max_time', { isAlterable: false }],
  ['aggregate_min_time_and_max_time', { isAlterable: false }],
]);

export interface SeriesSettings {
  /** As SQL. */
  readonly generator: string | undefined;
  /** For each tag that has a column, as a byte string, that column's name. */
  readonly tagColumns: ReadonlyMap<string, string>;
  readonly usesAllTags: boolean;
  readonly storesBounds: boolean;
  readonly aggregatesBounds: boolean;
  readonly filtersByBounds: boolean;
}

function tagColumnsOf(text = '{}'): Map<string, string> {
  const pairs =
    (plainReader(mapType(STRING, STRING), 'UTC')(encodeUtf8(text)) as readonly [string, string][] | undefined) ??
    fail('BAD_ARGUMENTS', "tags_to_columns is written as {'tag': 'column'}");
  const columns = new Map<string, string>();
  const taken = new Set(['', 'id', 'metric_name', 'tags', 'all_tags', 'min_time', 'max_time']);
  for (const [tag, column] of pairs) {
    if (tag === '' || tag === NAME_TAG || columns.has(tag) || taken.has(column))
      fail('BAD_ARGUMENTS', decodeUtf8(`tags_to_columns cannot give the tag '${tag}' the column '${column}'`));
    columns.set(tag, decodeUtf8(column));
    taken.add(column);
  }
  return columns;
}

export function seriesSettings(engine: EngineDefinition): SeriesSettings {
  const given = new Map(engine.settings);
  const flag = (name: string): boolean => {
    const text = argumentText(given.get(name) ?? '1');
    return /^(0|1|true|false)$/i.test(text) ? /^(1|true)$/i.test(text) : fail('BAD_ARGUMENTS', `${name} is 0 or 1`);
  };
  const generator = argumentText(given.get('id_generator') ?? "''");
  return {
    generator: generator === '' ? undefined : formatExpression(parseExpression(generator)),
    tagColumns: tagColumnsOf(given.get('tags_to_columns')),
    usesAllTags: flag('use_all_tags_column_to_generate_id'),
    storesBounds: flag('store_min_time_and_max_time'),
    aggregatesBounds: flag('aggregate_min_time_and_max_time'),
    filtersByBounds: flag('filter_by_min_time_and_max_time'),
  };
}

/** A query of remote read as SQL. All that the request says is in parameters. */
import type { QualifiedName, TableDefinition } from '../../engine/catalog/definition.ts';
import type { TableEntry } from '../../engine/catalog/entry.ts';
import { EscapedText } from '../../engine/parameters.ts';
import { allTagsSql } from '../../engine/time-series/policies.ts';
import { NAME_TAG, seriesSettings } from '../../engine/time-series/settings.ts';
import { checkedTargets } from '../../engine/time-series/targets.ts';
import { compileRegex } from '../../runtime/regex/engines.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import { escapedText } from '../http/request.ts';
import type { Matcher, Query } from './messages.ts';

export interface Selection {
  /** Gives the id, the timestamp and the value. It may give samples just outside the query's times. */
  readonly samples: string;
  /** Gives the id, the metric's name and the other labels. */
  readonly series: string;
  readonly parameters: ReadonlyMap<string, unknown>;
}

/** In milliseconds, about as far as DateTime64(9) reaches. Prometheus asks for all time with bounds far beyond. */
const FURTHEST = 9_000_000_000_000n;

/** Whether the rows of a series still cover all its samples once the tags table has merged them. */
function keepsBounds({ columns, engine }: TableDefinition): boolean {
  return ['min', 'max'].every((bound) => {
    const column = columns.find(({ name }) => name === `${bound}_time`);
    if (!column) return false;
    if (/^(MergeTree|Memory|\w*Log)$/.test(engine.name) || engine.orderBy?.includes(column.name)) return true;
    return engine.name === 'AggregatingMergeTree' && column.type.name.startsWith(`SimpleAggregateFunction(${bound},`);
  });
}

export function selectionOf(
  owner: TableEntry,
  entryOf: (name: QualifiedName) => TableEntry,
  { start, end, matchers }: Query,
): Selection {
  const settings = seriesSettings(owner.definition.engine);
  const { samples, tags } = checkedTargets(owner, settings, entryOf);
  const parameters = new Map<string, unknown>();
  const parameter = (type: string, value: unknown): string => {
    const name = `p${parameters.size}`;
    parameters.set(name, value);
    return `{${name}:${type}}`;
  };
  const text = (bytes: string) => parameter('String', new EscapedText(escapedText(bytes.replaceAll('\\', '\\\\'))));
  const time = (milliseconds: bigint) => `fromUnixTimestamp64Milli(${parameter('Int64', milliseconds)})`;

  function conditionOf({ operator, name, value }: Matcher): string {
    const column = name === NAME_TAG ? 'metric_name' : settings.tagColumns.get(name);
    const label = column ? `ifNull(${quoteName(column)}, '')` : `tags[${text(name)}]`;
    if (operator === '=' || operator === '!=') return `${label} ${operator} ${text(value)}`;
    // Alone first, since `a)|(b` would be valid between the anchors, and escape them.
    compileRegex(value);
    return `${operator === '!~' ? 'NOT ' : ''}match(${label}, ${text(`^(?:${value})$`)})`;
  }

  /** That rows which span from one column to the other may be within the query's times. */
  function overlap({ columns }: TableDefinition, first: string, last: string): string[] {
    const moment = (name: string) =>
      columns.some((column) => column.name === name && column.type.name.includes('DateTime64'))
        ? name
        : `toDateTime64(${name}, 3)`;
    return [
      ...(start > -FURTHEST ? [`${moment(last)} >= ${time(start < FURTHEST ? start : FURTHEST)}`] : []),
      ...(end < FURTHEST ? [`${moment(first)} < ${time(end > -FURTHEST ? end + 1n : -FURTHEST)}`] : []),
    ];
  }

  const usesBounds = settings.filtersByBounds && settings.storesBounds && keepsBounds(tags.definition);
  const bounds = usesBounds ? overlap(tags.definition, 'min_time', 'max_time').map((sql) => `ifNull(${sql}, 1)`) : [];
  const table = [owner.database, owner.name].map((name) => parameter('String', name)).join(', ');
  const matching = `FROM timeSeriesTags(${table}) WHERE ${[...matchers.map(conditionOf), ...bounds].join(' AND ') || '1'}`;
  const wanted = [...overlap(samples.definition, 'timestamp', 'timestamp'), `id IN (SELECT id ${matching})`];
  return {
    samples: `SELECT id, timestamp, value FROM timeSeriesSamples(${table}) WHERE ${wanted.join(' AND ')}`,
    series: `SELECT id, metric_name, ${allTagsSql(settings)} ${matching} LIMIT 1 BY id`,
    parameters,
  };
}

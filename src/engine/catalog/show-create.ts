/** A definition as the statement that would make it, in ClickHouse's layout. */

import type { ColumnSchema } from '../../compiler/analyzer/schema.ts';
import { dictionaryLines, mapClauses } from '../../compiler/syntax/dictionaries.ts';
import { formatConstraint, formatIndex, formatTtl, projectionLines } from '../../compiler/syntax/elements.ts';
import { phrase } from '../../compiler/syntax/format-expression.ts';
import { oneLine as joined, type Lines, prefixed } from '../../compiler/syntax/lines.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import { granularityOf } from '../parts/elements.ts';
import { shownArguments, shownValue } from '../tables/arguments.ts';
import type { TableEngine } from '../tables/engine.ts';
import { findEngine } from '../tables/engines.ts';
import { type EngineDefinition, orderingOf } from './definition.ts';
import type { TableEntry } from './entry.ts';
import { shownQuery } from './shown-query.ts';

const backticked = (name: string): string => (quoteName(name) === name ? `\`${name}\`` : quoteName(name));
const qualified = (parts: readonly string[]): string =>
  parts
    .filter((part) => part !== '')
    .map(quoteName)
    .join('.');

export const keyText = (key: readonly string[]): string =>
  key.length === 1 ? key[0] : key.length === 0 ? 'tuple()' : `(${key.join(', ')})`;

function columnLine({
  name,
  type,
  kind,
  default: fallback,
  comment,
  codec,
  statistics,
  ttl,
  settings,
}: ColumnSchema): string {
  return phrase(
    backticked(name),
    type.name,
    kind,
    fallback,
    comment && `COMMENT ${quoteString(comment)}`,
    codec && `CODEC(${codec})`,
    statistics && `STATISTICS(${statistics})`,
    ttl && `TTL ${ttl}`,
    settings && `SETTINGS (${settings})`,
  );
}

/** Without `ENGINE =`. */
export function engineLines(
  engine: EngineDefinition,
  { keys, signature }: Pick<TableEngine, 'keys' | 'signature'> = findEngine(engine.name),
): string[] {
  const { name, args, oldArgs, partitionBy, primaryKey, orderBy, sampleBy, ttl, settings } = engine;
  if (oldArgs) return [`${name}(${oldArgs.join(', ')})`];
  const implied = keys === 'sorted' && !settings.some(([setting]) => setting === 'index_granularity');
  const all = [...settings, ...(implied ? [['index_granularity', '8192']] : [])];
  return [
    name + (args.length > 0 ? `(${(signature ? shownArguments(signature, args) : args).join(', ')})` : ''),
    ...(partitionBy ? [`PARTITION BY ${keyText(partitionBy)}`] : []),
    ...(primaryKey ? [`PRIMARY KEY ${keyText(primaryKey)}`] : []),
    ...(orderBy ? [`ORDER BY ${keyText(orderingOf(engine))}`] : []),
    ...(sampleBy ? [`SAMPLE BY ${sampleBy}`] : []),
    ...(ttl ? [formatTtl(ttl)] : []),
    ...(all.length > 0
      ? [`SETTINGS ${all.map(([setting, value]) => `${setting} = ${shownValue(setting, value)}`).join(', ')}`]
      : []),
  ];
}

const listed = (elements: readonly string[], oneLine: boolean): string =>
  oneLine ? `(${elements.join(', ')})` : `(\n    ${elements.join(',\n    ')}\n)`;

function targetLines(owner: TableEntry, oneLine: boolean): string[] {
  return Object.entries(owner.definition.targets ?? {}).flatMap(([kind, { database, name }]) => {
    const word = kind.toUpperCase();
    if (database !== undefined) return [`${word} ${qualified([database, name])}`];
    const inner = owner.catalog.names.databases.get(owner.database)?.get(name)?.entry?.definition;
    if (!inner) return [];
    const [engine, ...keys] = engineLines(inner.engine);
    const columns = listed(inner.columns.map(columnLine), oneLine);
    return [`${word} INNER COLUMNS`, columns, `${word} INNER`, `ENGINE = ${engine}`, ...keys];
  });
}

export function createStatement(entry: TableEntry, oneLine = false): string {
  const { database, name, definition } = entry;
  const { columns, indexes = [], projections = [], constraints, engine, view, dictionary, comment } = definition;
  const separator = oneLine ? ' ' : '\n';
  const commentLines = comment ? [`COMMENT ${quoteString(comment)}`] : [];
  if (dictionary) {
    const lines = dictionaryLines(
      mapClauses(dictionary, (sql, key) => shownValue(key, sql)),
      backticked,
    );
    const text = [`CREATE DICTIONARY ${qualified([database, name])}`, ...lines, ...commentLines].join('\n');
    return oneLine
      ? text
          .replace(/\(\n */, '(')
          .replace('\n)', ')')
          .replace(/\n */g, ' ')
      : text;
  }
  const what = phrase(database === '' && 'TEMPORARY', view?.source && 'MATERIALIZED', view ? 'VIEW' : 'TABLE');
  const element = (lines: Lines) => (oneLine ? joined(lines) : lines.join('\n    '));
  const elements = [
    ...columns.map(columnLine),
    ...indexes.map((index) => `INDEX ${formatIndex({ ...index, granularity: granularityOf(index) })}`),
    ...constraints.map((one) => `CONSTRAINT ${formatConstraint(one.name, one.check, one.assumed)}`),
    ...projections.map((projection) => element(prefixed('PROJECTION', projectionLines(projection)))),
  ];
  return [
    phrase('CREATE', what, qualified([database, name]), view?.target && `TO ${qualified(view.target)}`),
    ...(elements.length > 0 ? [listed(elements, oneLine)] : []),
    ...(engine.call ? [`AS ${shownQuery(engine.call)}`] : []),
    ...(engine.name === 'View' || engine.call ? [] : [`ENGINE = ${engineLines(engine).join(separator)}`]),
    ...targetLines(entry, oneLine),
    ...commentLines,
    ...(view ? [`AS ${oneLine ? shownQuery(view.sql).replace(/\n */g, ' ') : shownQuery(view.sql)}`] : []),
  ].join(separator);
}

/** Column lists and engine clauses back to SQL. */
import { quoteString } from '../../runtime/text/quote.ts';
import type { ColumnDefinition, CreateTable, EngineClause, Expression } from './ast.ts';
import { formatConstraint, formatIndex, formatTtl, projectionLines } from './elements.ts';
import { formatArguments, formatUnaliased, phrase } from './format-expression.ts';
import { formatSettings } from './format-query.ts';
import { formatName } from './format-tokens.ts';
import { commaSeparated, enclose, type Lines, prefixed, present } from './lines.ts';

export function keyClause(keyword: string, expression: Expression | undefined): string | undefined {
  return expression && `${keyword} ${formatUnaliased(expression)}`;
}

export function commentClause(comment: string | undefined): string | false {
  return comment !== undefined && `COMMENT ${quoteString(comment)}`;
}

export function formatColumn(column: ColumnDefinition): string {
  return phrase(
    formatName(column.name),
    column.type,
    column.notNull && 'NOT NULL',
    column.default?.kind,
    column.default?.expression && formatUnaliased(column.default.expression),
    commentClause(column.comment),
    column.codec && `CODEC${formatArguments(column.codec)}`,
    column.statistics && `STATISTICS(${column.statistics})`,
    keyClause('TTL', column.ttl),
    column.settings && `SETTINGS (${column.settings})`,
  );
}

export function columnLines(
  columns: readonly ColumnDefinition[],
  {
    constraints = [],
    indexes = [],
    projections = [],
  }: Pick<CreateTable, 'constraints' | 'indexes' | 'projections'> = {},
): Lines {
  const lines = [
    ...columns.map(formatColumn),
    ...indexes.map((index) => `INDEX ${formatIndex(index)}`),
    ...constraints.map(
      ({ name, check, assumed }) => `CONSTRAINT ${formatConstraint(name, formatUnaliased(check), assumed)}`,
    ),
  ];
  const elements = [
    ...lines.map((line) => [line]),
    ...projections.map((projection) => prefixed('PROJECTION', projectionLines(projection))),
  ];
  return elements.length > 0 ? enclose(commaSeparated(elements)) : [];
}

function orderClause({ orderBy, descending }: EngineClause): string | undefined {
  if (!orderBy || !descending) return keyClause('ORDER BY', orderBy);
  const keys = orderBy.kind === 'call' && orderBy.name === 'tuple' ? orderBy.args : [orderBy];
  return `ORDER BY (${keys.map((key, i) => phrase(formatUnaliased(key), descending.includes(i) && 'DESC')).join(', ')})`;
}

export function engineLines(engine: EngineClause | undefined): Lines {
  if (!engine) return [];
  return present(
    engine.name && `ENGINE = ${formatName(engine.name)}${engine.args.length > 0 ? formatArguments(engine.args) : ''}`,
    keyClause('PARTITION BY', engine.partitionBy),
    keyClause('PRIMARY KEY', engine.primaryKey),
    orderClause(engine),
    keyClause('SAMPLE BY', engine.sampleBy),
    engine.ttl && formatTtl(engine.ttl),
    formatSettings('SETTINGS', engine.settings),
  );
}

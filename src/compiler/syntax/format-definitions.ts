/** Column lists and engine clauses back to SQL. */
import { quoteString } from '../../runtime/text/quote.ts';
import type { ColumnDefinition, Constraint, EngineClause, Expression, TextIndex } from './ast.ts';
import { formatArguments, formatUnaliased, phrase } from './format-expression.ts';
import { formatSettings } from './format-query.ts';
import { formatName } from './format-tokens.ts';
import { commaSeparated, enclose, type Lines, present } from './lines.ts';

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
    column.default?.kind,
    column.default?.expression && formatUnaliased(column.default.expression),
    commentClause(column.comment),
    column.codec && `CODEC${formatArguments(column.codec)}`,
    keyClause('TTL', column.ttl),
  );
}

export function columnLines(
  columns: readonly ColumnDefinition[],
  constraints: readonly Constraint[] = [],
  textIndexes: readonly TextIndex[] = [],
): Lines {
  const indexes = textIndexes.map(
    ({ name, expression, type }) =>
      `INDEX ${formatName(name)} ${formatUnaliased(expression)} TYPE ${formatUnaliased(type)}`,
  );
  const checks = constraints.map(({ name, check }) => `CONSTRAINT ${formatName(name)} CHECK ${formatUnaliased(check)}`);
  return columns.length > 0
    ? enclose(commaSeparated([...columns.map(formatColumn), ...indexes, ...checks].map((line) => [line])))
    : [];
}

export function engineLines(engine: EngineClause | undefined): Lines {
  if (!engine) return [];
  return present(
    engine.name && `ENGINE = ${formatName(engine.name)}${engine.args.length > 0 ? formatArguments(engine.args) : ''}`,
    keyClause('PARTITION BY', engine.partitionBy),
    keyClause('PRIMARY KEY', engine.primaryKey),
    keyClause('ORDER BY', engine.orderBy),
    keyClause('SAMPLE BY', engine.sampleBy),
    keyClause('TTL', engine.ttl),
    formatSettings('SETTINGS', engine.settings),
  );
}

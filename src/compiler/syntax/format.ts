/** Trees back to SQL, such that parsing the text gives the same tree. */
import { quoteString } from '../../runtime/text/quote.ts';
import type {
  ColumnDefinition,
  CreateTable,
  EngineClause,
  Expression,
  Insert,
  OutputClauses,
  Statement,
} from './ast.ts';
import { formatArguments, formatExpression, formatList, formatUnaliased, phrase } from './format-expression.ts';
import { formatObjectName, formatSettings, formatTableName, queryLines, tableLines } from './format-query.ts';
import { formatName } from './format-tokens.ts';
import { commaSeparated, enclose, type Lines, prefixed, present } from './lines.ts';

export { formatExpression };

function keyClause(keyword: string, expression: Expression | undefined): string | undefined {
  return expression && `${keyword} ${formatUnaliased(expression)}`;
}

function commentClause(comment: string | undefined): string | false {
  return comment !== undefined && `COMMENT ${quoteString(comment)}`;
}

function outputLines({ format, settings }: OutputClauses): Lines {
  return present(format && `FORMAT ${formatName(format)}`, formatSettings('SETTINGS', settings));
}

function formatColumn(column: ColumnDefinition): string {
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

function columnLines(columns: readonly ColumnDefinition[]): Lines {
  return columns.length > 0 ? enclose(commaSeparated(columns.map((column) => [formatColumn(column)]))) : [];
}

function engineLines(engine: EngineClause | undefined): Lines {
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

function createHead(statement: Pick<CreateTable, 'orReplace' | 'ifNotExists'>, what: string, name: string): string {
  return phrase('CREATE', statement.orReplace && 'OR REPLACE', what, statement.ifNotExists && 'IF NOT EXISTS', name);
}

function createTableLines(statement: CreateTable): Lines {
  const { as } = statement;
  return [
    createHead(statement, statement.temporary ? 'TEMPORARY TABLE' : 'TABLE', formatTableName(statement.name)),
    ...columnLines(statement.columns),
    ...engineLines(statement.engine),
    ...present(commentClause(statement.comment), statement.empty && 'EMPTY'),
    ...(as ? prefixed('AS', as.kind === 'derived' ? queryLines(as.query) : tableLines(as)) : []),
  ];
}

function sourceLines(source: Insert['source']): Lines {
  switch (source.kind) {
    case 'query':
      return queryLines(source.query);
    case 'values': {
      const rows = source.rows.map((row) => row.map((cell) => (cell ? formatUnaliased(cell) : 'DEFAULT')));
      return ['VALUES', ...commaSeparated(rows.map((cells) => [`(${cells.join(', ')})`]))];
    }
    case 'format':
      return present(source.format === 'Values' ? 'VALUES' : `FORMAT ${formatName(source.format)}`, source.data);
  }
}

function insertLines({ table, columns, settings, source }: Insert): Lines {
  const target = phrase(table.kind === 'tableFunction' && 'FUNCTION', ...tableLines(table));
  const head = phrase('INSERT INTO', target, columns && `(${formatList(columns)})`);
  return [...present(head, formatSettings('SETTINGS', settings)), ...sourceLines(source)];
}

/** Directly after a SELECT, the statement's settings would read as that SELECT's own. */
function innerLines(statement: Statement, outer: OutputClauses): Lines {
  if (statement.kind !== 'query') return statementLines(statement);
  const lines = queryLines(statement.query);
  return outer.settings.length > 0 && outer.format === undefined ? enclose(lines) : lines;
}

function statementLines(statement: Statement): Lines {
  switch (statement.kind) {
    case 'query':
      return [...innerLines(statement, statement), ...outputLines(statement)];
    case 'explain': {
      const head = phrase('EXPLAIN', statement.what, formatSettings('', statement.options));
      return [head, ...innerLines(statement.statement, statement), ...outputLines(statement)];
    }
    case 'describe':
      return [...prefixed('DESCRIBE TABLE', tableLines(statement.table)), ...outputLines(statement)];
    case 'createTable':
      return createTableLines(statement);
    case 'createView': {
      const head = createHead(statement, 'VIEW', formatTableName(statement.name));
      return [head, ...columnLines(statement.columns), ...prefixed('AS', queryLines(statement.query))];
    }
    case 'createDatabase':
      return [createHead(statement, 'DATABASE', formatObjectName(statement.name)), ...engineLines(statement.engine)];
    case 'createFunction':
      return [
        `${createHead(statement, 'FUNCTION', formatName(statement.name))} AS ${formatUnaliased(statement.lambda)}`,
      ];
    case 'insert':
      return insertLines(statement);
    case 'drop': {
      const names = statement.names.map(formatTableName).join(', ');
      return [
        phrase('DROP', statement.temporary && 'TEMPORARY', statement.what, statement.ifExists && 'IF EXISTS', names),
      ];
    }
    case 'truncate':
      return [phrase('TRUNCATE TABLE', statement.ifExists && 'IF EXISTS', formatTableName(statement.name))];
    case 'set':
      return present(formatSettings('SET', statement.settings));
    case 'use':
      return [`USE ${formatObjectName(statement.database)}`];
  }
}

export function formatStatement(statement: Statement): string {
  return statementLines(statement).join('\n');
}

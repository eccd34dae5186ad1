/** Trees back to SQL, such that parsing the text gives the same tree. */

import { quoteString } from '../../runtime/text/quote.ts';
import { accessLine } from './access/format.ts';
import type { CreateTable, Insert, OutputClauses, Statement, TargetClause } from './ast.ts';
import { collectionLine } from './collections.ts';
import { dictionaryLines, mapClauses } from './dictionaries.ts';
import { columnLines, commentClause, engineLines, keyClause } from './format-definitions.ts';
import { formatExpression, formatList, formatUnaliased, phrase } from './format-expression.ts';
import { alterLines, maintenanceLine, showLine } from './format-maintenance.ts';
import { formatObjectName, formatSettings, formatTableName, queryLines, tableLines } from './format-query.ts';
import { formatName } from './format-tokens.ts';
import { commaSeparated, enclose, type Lines, prefixed, present } from './lines.ts';

export { formatExpression };

const compressionClause = (method: string | undefined) => method && `COMPRESSION ${quoteString(method)}`;

function outputLines({ outfile, format, settings }: OutputClauses): Lines {
  const into =
    outfile &&
    phrase(
      'INTO OUTFILE',
      quoteString(outfile.path),
      outfile.andStdout && 'AND STDOUT',
      outfile.mode,
      compressionClause(outfile.compression),
    );
  return present(into, format && `FORMAT ${formatName(format)}`, formatSettings('SETTINGS', settings));
}

function createHead(
  statement: Pick<CreateTable, 'orReplace' | 'mustExist' | 'ifNotExists' | 'attach'>,
  what: string,
  name: string,
): string {
  return phrase(
    statement.attach ? 'ATTACH' : statement.mustExist ? 'REPLACE' : 'CREATE',
    statement.orReplace && !statement.mustExist && 'OR REPLACE',
    what,
    statement.ifNotExists && 'IF NOT EXISTS',
    name,
  );
}

function targetLines({ target, table, columns, engine }: TargetClause): Lines {
  const word = target.toUpperCase();
  return [
    ...present(table && `${word} ${formatTableName(table)}`),
    ...(columns ? [`${word} INNER COLUMNS`, ...columnLines(columns)] : []),
    ...(engine ? [`${word} INNER`, ...engineLines(engine)] : []),
  ];
}

function createTableLines(statement: CreateTable): Lines {
  const { as } = statement;
  return [
    createHead(statement, statement.temporary ? 'TEMPORARY TABLE' : 'TABLE', formatTableName(statement.name)),
    ...columnLines(statement.columns, statement),
    ...engineLines(statement.engine),
    ...(statement.targets ?? []).flatMap(targetLines),
    ...present(commentClause(statement.comment), statement.empty && 'EMPTY', statement.clones && 'CLONE'),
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
    case 'infile':
      return [
        phrase(
          'FROM INFILE',
          quoteString(source.path),
          compressionClause(source.compression),
          source.format && `FORMAT ${formatName(source.format)}`,
        ),
      ];
    case 'format':
      return present(source.format === 'Values' ? 'VALUES' : `FORMAT ${formatName(source.format)}`, source.data);
  }
}

function insertLines({ table, partitionBy, columns, settings, source }: Insert): Lines {
  const target = phrase(table.kind === 'tableFunction' && 'FUNCTION', ...tableLines(table));
  const head = phrase(
    'INSERT INTO',
    target,
    keyClause('PARTITION BY', partitionBy),
    columns && `(${formatList(columns)})`,
  );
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
      const { materialized } = statement;
      const what = phrase(materialized && 'MATERIALIZED', statement.temporary && 'TEMPORARY', 'VIEW');
      const head = createHead(statement, what, formatTableName(statement.name));
      return [
        phrase(head, materialized?.to && `TO ${formatTableName(materialized.to)}`),
        ...columnLines(statement.columns, statement),
        ...engineLines(materialized?.engine),
        ...present(materialized?.populate && 'POPULATE', commentClause(statement.comment)),
        ...prefixed('AS', queryLines(statement.query)),
      ];
    }
    case 'createDatabase':
      return [createHead(statement, 'DATABASE', formatObjectName(statement.name)), ...engineLines(statement.engine)];
    case 'createDictionary':
      return [
        createHead(statement, 'DICTIONARY', formatTableName(statement.name)),
        ...dictionaryLines(mapClauses(statement, (node) => formatUnaliased(node))),
        ...present(commentClause(statement.comment)),
      ];
    case 'collection':
      return [collectionLine(statement)];
    case 'createFunction':
      return [
        `${createHead(statement, 'FUNCTION', formatName(statement.name))} AS ${formatUnaliased(statement.lambda)}`,
      ];
    case 'insert':
      return insertLines(statement);
    case 'drop': {
      const names = statement.names.map(formatTableName).join(', ');
      return [
        phrase(
          'DROP',
          statement.temporary && 'TEMPORARY',
          statement.what,
          statement.ifExists && 'IF EXISTS',
          statement.ifEmpty && 'IF EMPTY',
          names,
        ),
      ];
    }
    case 'truncate':
      return [
        phrase(
          'TRUNCATE',
          statement.every ?? 'TABLE',
          statement.ifExists && 'IF EXISTS',
          formatTableName(statement.name),
        ),
      ];
    case 'set':
      return present(formatSettings('SET', statement.settings));
    case 'alter':
      return alterLines(statement);
    case 'show':
    case 'showCreate':
    case 'exists':
      return [showLine(statement), ...outputLines(statement)];
    case 'check':
      return [maintenanceLine(statement), ...outputLines(statement)];
    case 'optimize':
    case 'rename':
    case 'attach':
    case 'detach':
    case 'system':
      return [maintenanceLine(statement)];
    case 'kill':
      return [
        `KILL ${statement.ofMutations ? 'MUTATION' : 'QUERY'} WHERE ${formatExpression(statement.where)} ${statement.mode}`,
        ...outputLines(statement),
      ];
    case 'showAccess':
      return [accessLine(statement), ...outputLines(statement)];
    case 'defineEntities':
    case 'dropEntities':
    case 'grant':
    case 'setRole':
      return [accessLine(statement)];
    case 'use':
      return [`USE ${formatObjectName(statement.database)}`];
  }
}

export function formatStatement(statement: Statement): string {
  return statementLines(statement).join('\n');
}

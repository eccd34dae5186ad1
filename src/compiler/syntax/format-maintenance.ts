/** ALTER, SHOW and the statements that look after tables, back to SQL. */
import { quoteString } from '../../runtime/text/quote.ts';
import type * as ast from './ast.ts';
import { formatConstraint, formatIndex, formatTtl, projectionLines } from './elements.ts';
import { formatColumn } from './format-definitions.ts';
import { clause, formatExpression, formatList, phrase } from './format-expression.ts';
import { formatQueryInline, formatSettings, formatTableName } from './format-query.ts';
import { formatName } from './format-tokens.ts';
import { commaSeparated, type Lines, oneLine, present } from './lines.ts';

function formatPartition(choice: ast.PartitionChoice): string {
  if (choice.kind === 'all') return 'PARTITION ALL';
  if (choice.kind === 'value') return `PARTITION ${formatExpression(choice.value)}`;
  return `${choice.kind === 'id' ? 'PARTITION ID' : 'PART'} ${quoteString(choice.name)}`;
}

const inPartition = (choice: ast.PartitionChoice | undefined) => choice && `IN ${formatPartition(choice)}`;

const formatPosition = (position: ast.ColumnPosition | undefined) =>
  position && (position.after ? `AFTER ${formatName(position.after)}` : 'FIRST');

function formatChanges(settings: readonly ast.Setting[]): string {
  if (settings.some(({ value }) => value)) return phrase(formatSettings('MODIFY SETTING', settings));
  return `RESET SETTING ${settings.map(({ name }) => formatName(name)).join(', ')}`;
}

function formatAction(action: ast.AlterAction): string {
  const column = (verb: string, { name, optional }: { name: string; optional: boolean }) =>
    phrase(verb, 'COLUMN', optional && 'IF EXISTS', formatName(name));
  switch (action.kind) {
    case 'addColumn':
    case 'modifyColumn': {
      const [verb, guard] = action.kind === 'addColumn' ? ['ADD', 'IF NOT EXISTS'] : ['MODIFY', 'IF EXISTS'];
      return phrase(
        verb,
        'COLUMN',
        action.optional && guard,
        formatColumn(action.column),
        formatPosition(action.position),
      );
    }
    case 'dropColumn':
      return column('DROP', action);
    case 'materializeColumn':
      return column('MATERIALIZE', action);
    case 'clearColumn':
      return phrase(column('CLEAR', action), inPartition(action.partition));
    case 'renameColumn':
      return `${column('RENAME', action)} TO ${formatName(action.text)}`;
    case 'commentColumn':
      return `${column('COMMENT', action)} ${quoteString(action.text)}`;
    case 'removeProperty':
      return `${column('MODIFY', action)} REMOVE ${action.text}`;
    case 'modifyComment':
      return `MODIFY COMMENT ${quoteString(action.text)}`;
    case 'modifyOrderBy':
      return `MODIFY ORDER BY ${formatExpression(action.key)}`;
    case 'modifySettings':
      return formatChanges(action.settings);
    case 'columnSettings':
      return `${column('MODIFY', action)} ${formatChanges(action.settings)}`;
    case 'addIndex':
      return phrase(
        'ADD INDEX',
        action.optional && 'IF NOT EXISTS',
        formatIndex(action.index),
        formatPosition(action.position),
      );
    case 'addProjection': {
      const projection = oneLine(projectionLines(action.projection));
      return phrase('ADD PROJECTION', action.optional && 'IF NOT EXISTS', projection, formatPosition(action.position));
    }
    case 'addConstraint': {
      const { name, check, assumed } = action.constraint;
      return phrase(
        'ADD CONSTRAINT',
        action.optional && 'IF NOT EXISTS',
        formatConstraint(name, formatExpression(check), assumed),
      );
    }
    case 'dropElement':
      return phrase('DROP', action.what, action.optional && 'IF EXISTS', formatName(action.name));
    case 'statistics': {
      const { verb, optional, columns, types } = action;
      const guard = verb === 'ADD' ? 'IF NOT EXISTS' : 'IF EXISTS';
      return phrase(
        verb,
        'STATISTICS',
        optional && guard,
        columns.map(formatName).join(', '),
        types && `TYPE ${types}`,
      );
    }
    case 'upkeep':
      return phrase(action.text, inPartition(action.partition));
    case 'modifyTtl':
      return action.rules ? `MODIFY ${formatTtl(action.rules)}` : 'REMOVE TTL';
    case 'materializeTtl':
      return phrase('MATERIALIZE TTL', inPartition(action.partition));
    case 'modifySampleBy':
      return clause('MODIFY SAMPLE BY', action.key) ?? 'REMOVE SAMPLE BY';
    case 'modifyQuery':
      return `MODIFY QUERY ${formatQueryInline(action.query)}`;
    case 'update': {
      const assignments = action.assignments.map(
        ({ name, value }) => `${formatName(name)} = ${formatExpression(value)}`,
      );
      return phrase('UPDATE', assignments.join(', '), inPartition(action.partition), clause('WHERE', action.where));
    }
    case 'delete':
      return phrase('DELETE', inPartition(action.partition), clause('WHERE', action.where));
    case 'dropPartition':
    case 'detachPartition':
    case 'attachPartition':
      return `${action.kind.replace('Partition', '').toUpperCase()} ${formatPartition(action.partition)}`;
    case 'dropDetached':
      return `DROP DETACHED ${formatPartition(action.partition)}`;
    case 'movePartition':
      return `MOVE ${formatPartition(action.partition)} TO TABLE ${formatTableName(action.other)}`;
    case 'copyPartition':
    case 'replacePartition':
      return `${action.kind === 'copyPartition' ? 'ATTACH' : 'REPLACE'} ${formatPartition(action.partition)} FROM ${formatTableName(action.other)}`;
  }
}

export function alterLines({ name, actions, lightweight, settings }: ast.Alter): Lines {
  if (lightweight) {
    const rows = formatAction(actions[0]).slice('DELETE'.length);
    return present(`DELETE FROM ${formatTableName(name)}${rows}`, formatSettings('SETTINGS', settings));
  }
  const lines = commaSeparated(actions.map((action) => [`(${formatAction(action)})`]));
  return [`ALTER TABLE ${formatTableName(name)}`, ...lines, ...present(formatSettings('SETTINGS', settings))];
}

export function showLine(statement: ast.Show | ast.ShowCreate | ast.Exists): string {
  if (statement.kind !== 'show')
    return phrase(
      statement.kind === 'exists' ? 'EXISTS' : 'SHOW CREATE',
      statement.temporary && 'TEMPORARY',
      statement.what,
      formatTableName(statement.name),
    );
  const { what, from, where, limit } = statement;
  return phrase(
    'SHOW',
    statement.full && 'FULL',
    what,
    from && `FROM ${formatTableName(from)}`,
    clause('WHERE', where),
    clause('LIMIT', limit),
  );
}

export function maintenanceLine(
  statement: ast.Optimize | ast.Check | ast.Rename | ast.Attachment | ast.System,
): string {
  switch (statement.kind) {
    case 'optimize': {
      const { name, partition, final, deduplicateBy: by, settings } = statement;
      const deduplicate = by && phrase('DEDUPLICATE', by.length > 0 && `BY ${formatList(by)}`);
      return phrase(
        'OPTIMIZE TABLE',
        formatTableName(name),
        partition && formatPartition(partition),
        final && 'FINAL',
        statement.cleanup && 'CLEANUP',
        deduplicate,
        formatSettings('SETTINGS', settings),
      );
    }
    case 'check':
      return phrase(
        'CHECK TABLE',
        formatTableName(statement.name),
        statement.partition && formatPartition(statement.partition),
      );
    case 'rename': {
      const pairs = statement.pairs.map(
        ({ from, to, ifExists }) =>
          `${ifExists ? 'IF EXISTS ' : ''}${formatTableName(from)} ${statement.exchange ? 'AND' : 'TO'} ${formatTableName(to)}`,
      );
      return `${statement.exchange ? 'EXCHANGE TABLES' : `RENAME ${statement.what}`} ${pairs.join(', ')}`;
    }
    case 'attach':
      return phrase('ATTACH', statement.what, statement.optional && 'IF NOT EXISTS', formatTableName(statement.name));
    case 'detach':
      return phrase(
        'DETACH',
        statement.what,
        statement.optional && 'IF EXISTS',
        formatTableName(statement.name),
        statement.permanently && 'PERMANENTLY',
      );
    case 'system':
      return phrase('SYSTEM', statement.action, statement.name && formatTableName(statement.name));
  }
}

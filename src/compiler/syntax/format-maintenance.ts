/** ALTER, SHOW and the statements that look after tables, back to SQL. */
import { quoteString } from '../../runtime/text/quote.ts';
import type * as ast from './ast.ts';
import { formatColumn } from './format-definitions.ts';
import { clause, formatExpression, formatList, phrase } from './format-expression.ts';
import { formatSettings, formatTableName } from './format-query.ts';
import { formatName } from './format-tokens.ts';
import { commaSeparated, type Lines, present } from './lines.ts';

function formatPartition(choice: ast.PartitionChoice): string {
  if (choice.kind === 'all') return 'PARTITION ALL';
  if (choice.kind === 'value') return `PARTITION ${formatExpression(choice.value)}`;
  return `${choice.kind === 'id' ? 'PARTITION ID' : 'PART'} ${quoteString(choice.name)}`;
}

const inPartition = (choice: ast.PartitionChoice | undefined) => choice && `IN ${formatPartition(choice)}`;

function formatAction(action: ast.AlterAction): string {
  const column = (verb: string, { name, optional }: { name: string; optional: boolean }) =>
    phrase(verb, 'COLUMN', optional && 'IF EXISTS', formatName(name));
  switch (action.kind) {
    case 'addColumn':
    case 'modifyColumn': {
      const [verb, guard] = action.kind === 'addColumn' ? ['ADD', 'IF NOT EXISTS'] : ['MODIFY', 'IF EXISTS'];
      const { position } = action;
      return phrase(
        verb,
        'COLUMN',
        action.optional && guard,
        formatColumn(action.column),
        position && (position.after ? `AFTER ${formatName(position.after)}` : 'FIRST'),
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
      if (action.settings.some(({ value }) => value)) return phrase(formatSettings('MODIFY SETTING', action.settings));
      return `RESET SETTING ${action.settings.map(({ name }) => formatName(name)).join(', ')}`;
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

export function alterLines({ name, actions, settings }: ast.Alter): Lines {
  const lines = commaSeparated(actions.map((action) => [`(${formatAction(action)})`]));
  return [`ALTER TABLE ${formatTableName(name)}`, ...lines, ...present(formatSettings('SETTINGS', settings))];
}

export function showLine(statement: ast.Show | ast.ShowCreate | ast.Exists): string {
  if (statement.kind !== 'show')
    return phrase(
      statement.kind === 'exists' ? 'EXISTS' : 'SHOW CREATE',
      statement.what,
      formatTableName(statement.name),
    );
  const { what, from, where, limit } = statement;
  return phrase('SHOW', what, from && `FROM ${formatTableName(from)}`, clause('WHERE', where), clause('LIMIT', limit));
}

export function maintenanceLine(statement: ast.Optimize | ast.Rename | ast.Attachment | ast.System): string {
  switch (statement.kind) {
    case 'optimize': {
      const { name, partition, final, deduplicateBy: by, settings } = statement;
      const deduplicate = by && phrase('DEDUPLICATE', by.length > 0 && `BY ${formatList(by)}`);
      return phrase(
        'OPTIMIZE TABLE',
        formatTableName(name),
        partition && formatPartition(partition),
        final && 'FINAL',
        deduplicate,
        formatSettings('SETTINGS', settings),
      );
    }
    case 'rename': {
      const pairs = statement.pairs.map(
        ({ from, to }) => `${formatTableName(from)} ${statement.exchange ? 'AND' : 'TO'} ${formatTableName(to)}`,
      );
      return `${statement.exchange ? 'EXCHANGE TABLES' : `RENAME ${statement.what}`} ${pairs.join(', ')}`;
    }
    case 'attach':
      return phrase('ATTACH TABLE', statement.optional && 'IF NOT EXISTS', formatTableName(statement.name));
    case 'detach':
      return phrase(
        'DETACH TABLE',
        statement.optional && 'IF EXISTS',
        formatTableName(statement.name),
        statement.permanently && 'PERMANENTLY',
      );
    case 'system':
      return phrase('SYSTEM', statement.action, statement.name && formatTableName(statement.name));
  }
}

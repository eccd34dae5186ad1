import type {
  CommonTable,
  GroupBy,
  Join,
  Name,
  Query,
  Select,
  SetOperation,
  Setting,
  TableExpression,
  TableName,
} from './ast.ts';
import {
  clause,
  formatArguments,
  formatExpression,
  formatList,
  formatOperand,
  formatOrderItem,
  formatUnaliased,
  formatWindow,
  phrase,
} from './format-expression.ts';
import { formatFunctionName, formatName, formatNames } from './format-tokens.ts';
import { enclose, type Lines, listClause, oneLine, prefixed, present, suffixed } from './lines.ts';
import type { SingleTable } from './tables.ts';

export function formatObjectName(name: Name): string {
  return typeof name === 'string' ? formatName(name) : formatExpression(name);
}

export function formatTableName({ database, table }: TableName): string {
  return (database === undefined ? [table] : [database, table]).map(formatObjectName).join('.');
}

/** Nothing if there are no settings. */
export function formatSettings(keyword: string, settings: readonly Setting[]): string | undefined {
  const texts = settings.map(({ name, value }) => `${formatName(name)} = ${value ? formatOperand(value) : 'DEFAULT'}`);
  return texts.length > 0 ? phrase(keyword, texts.join(', ')) : undefined;
}

const columnNamesText = (names: readonly string[] | undefined): string => (names ? `(${formatNames(names)})` : '');

function sourceLines(table: SingleTable): Lines {
  switch (table.kind) {
    case 'table':
      return [formatTableName(table.name)];
    case 'tableFunction':
      return [
        (table.database ? `${formatName(table.database)}.` : '') +
          formatFunctionName(table.name) +
          formatArguments(table.args),
      ];
    case 'derived':
      return enclose(queryLines(table.query));
  }
}

function joinLines({ type, strictness, left, right, on, using, natural }: Join): Lines {
  const joined = prefixed(phrase(natural && 'NATURAL', strictness, type, 'JOIN'), tableLines(right));
  const condition = clause(' ON', on) ?? (using ? ` USING (${formatList(using)})` : '');
  return [...tableLines(left), ...suffixed(joined, condition)];
}

export function tableLines(table: TableExpression): Lines {
  if (table.kind === 'join') return joinLines(table);
  if (table.kind === 'arrayJoin') {
    const arrays = listClause(table.left ? 'LEFT ARRAY JOIN' : 'ARRAY JOIN', table.arrays.map(formatExpression));
    return [...(table.input ? tableLines(table.input) : []), ...arrays];
  }
  const modifiers = phrase(
    table.alias && `AS ${formatName(table.alias)}`,
    table.kind === 'derived' && columnNamesText(table.columnNames),
    table.final && 'FINAL',
    clause('SAMPLE', table.sample?.ratio),
    clause('OFFSET', table.sample?.offset),
  );
  return suffixed(sourceLines(table), modifiers && ` ${modifiers}`);
}

function beginsWithTable(from: TableExpression | undefined): boolean {
  if (from?.kind === 'join') return beginsWithTable(from.left);
  return from?.kind === 'arrayJoin' ? beginsWithTable(from.input) : from !== undefined;
}

function fromLines(from: TableExpression | undefined): Lines {
  if (!from) return [];
  return beginsWithTable(from) ? prefixed('FROM', tableLines(from)) : tableLines(from);
}

function groupByLines(groupBy: GroupBy | undefined): Lines {
  switch (groupBy?.kind) {
    case undefined:
      return [];
    case 'all':
      return [phrase('GROUP BY ALL', groupBy.subtotals && `WITH ${groupBy.subtotals.toUpperCase()}`)];
    case 'plain':
      return listClause('GROUP BY', groupBy.keys.map(formatExpression));
    case 'rollup':
    case 'cube':
      return [`GROUP BY ${groupBy.kind.toUpperCase()}(${formatList(groupBy.keys)})`];
    case 'sets':
      return [`GROUP BY GROUPING SETS (${groupBy.sets.map((set) => `(${formatList(set)})`).join(', ')})`];
  }
}

function commonTableLines({ name, columnNames, query, materialised }: CommonTable): Lines {
  return [
    `${formatName(name)}${columnNamesText(columnNames)} AS${materialised ? ' MATERIALIZED' : ''}`,
    ...enclose(queryLines(query)),
  ];
}

function formatInterpolate(interpolate: NonNullable<Select['interpolate']>): string {
  const items = interpolate.map(({ column, expression }) =>
    phrase(formatName(column), expression && `AS ${formatUnaliased(expression)}`),
  );
  return phrase('INTERPOLATE', items.length > 0 && `(${items.join(', ')})`);
}

/** An offset comes before its limit, because after a SAMPLE the word OFFSET would belong to the sample. */
function formatRange({ limit, offset }: Pick<Select, 'limit' | 'offset'>): string | undefined {
  return limit ? `LIMIT ${formatList(offset ? [offset, limit] : [limit])}` : clause('OFFSET', offset);
}

function selectLines(select: Select): Lines {
  const { limitBy, interpolate } = select;
  const definitions = [...select.with.map(formatExpression), ...select.commonTables.map(commonTableLines)];
  const windows = select.windows.map(({ name, window }) => `${formatName(name)} AS (${formatWindow(window)})`);
  return [
    ...listClause(select.recursive ? 'WITH RECURSIVE' : 'WITH', definitions),
    ...listClause(select.distinct ? 'SELECT DISTINCT' : 'SELECT', select.columns.map(formatExpression)),
    ...fromLines(select.from),
    ...present(clause('PREWHERE', select.prewhere), clause('WHERE', select.where)),
    ...groupByLines(select.groupBy),
    ...present(select.withTotals && 'WITH TOTALS', clause('HAVING', select.having)),
    ...listClause('WINDOW', windows),
    ...present(clause('QUALIFY', select.qualify)),
    ...listClause('ORDER BY', select.orderBy.map(formatOrderItem)),
    ...present(
      interpolate && formatInterpolate(interpolate),
      limitBy && `${formatRange(limitBy)} BY ${formatList(limitBy.by)}`,
      phrase(formatRange(select), select.withTies && 'WITH TIES'),
      formatSettings('SETTINGS', select.settings),
    ),
  ];
}

function leansLeft(parent: SetOperation, left: Query): left is SetOperation {
  return left.kind === 'setOperation' && (parent.operator !== 'INTERSECT' || left.operator === 'INTERSECT');
}

const termLines = (query: Query): Lines => (query.kind === 'select' ? selectLines(query) : enclose(queryLines(query)));

export function queryLines(query: Query): Lines {
  if (query.kind === 'select') return selectLines(query);
  // A chain of unions may be longer than the stack is deep.
  const chain = [query];
  let first = query;
  while (leansLeft(first, first.left)) {
    first = first.left;
    chain.push(first);
  }
  const rest = chain.reverse().flatMap((step) => [phrase(step.operator, step.quantifier), ...termLines(step.right)]);
  return [...termLines(first.left), ...rest];
}

export const formatQueryInline = (query: Query): string => oneLine(queryLines(query));

import type { CreateTable, CreateView, Drop, Statement, TableName } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseColumnList, parseComment, parseEngine } from './definitions.ts';
import { parseDictionaryClauses } from './dictionaries.ts';
import { parseExpression } from './expressions.ts';
import { wordSet } from './keywords.ts';
import { derivedTable } from './nodes.ts';
import { parseQuery, startsQuery } from './queries.ts';
import { parseColumnNames, parseName, parseTableName, parseTableSource } from './tables.ts';
import { parseTargets } from './targets.ts';

type Creation = Pick<CreateTable, 'ifNotExists' | 'orReplace' | 'attach' | 'at'>;

const OTHER_OBJECTS = wordSet('LIVE WINDOW UNIQUE RESOURCE WORKLOAD');

/** The kind of thing that a CREATE or a DROP is about. */
export function parseObjectKind(cursor: Cursor, verb: string): Drop['what'] {
  const { key } = cursor.token;
  if (OTHER_OBJECTS.has(key)) cursor.unsupported(`${verb} ${key}${cursor.peek().key === 'VIEW' ? ' VIEW' : ''}`);
  return cursor.expectOneOf(['TABLE', 'VIEW', 'DICTIONARY', 'DATABASE', 'FUNCTION']);
}

export function refuseCluster(cursor: Cursor): void {
  if (cursor.is('ON') && cursor.peek().key === 'CLUSTER') cursor.unsupported('ON CLUSTER');
}

function parseContents(cursor: Cursor): CreateTable['as'] {
  const { at } = cursor.token;
  return startsQuery(cursor) || cursor.is('(') ? derivedTable(parseQuery(cursor), at) : parseTableSource(cursor);
}

/** Tables are known by name alone, so a UUID is passed over. */
function parseNewName(cursor: Cursor): TableName {
  const name = parseTableName(cursor);
  if (cursor.accept('UUID')) cursor.string('a UUID');
  return name;
}

/** Takes only the SQL SECURITY that the kind of view has anyway. */
function parseViewQuery(cursor: Cursor, security: 'INVOKER' | 'DEFINER'): Pick<CreateView, 'query' | 'comment'> {
  if (cursor.accept('DEFINER')) {
    cursor.accept('=');
    if (!cursor.accept('CURRENT_USER')) cursor.unsupported('A DEFINER other than CURRENT_USER');
    if (security === 'INVOKER' && !cursor.is('SQL')) cursor.unsupported('SQL SECURITY DEFINER for this kind of view');
  }
  if (cursor.acceptAll('SQL', 'SECURITY') && !cursor.accept(security))
    cursor.unsupported(`SQL SECURITY ${cursor.token.key} for this kind of view`);
  const comment = parseComment(cursor);
  cursor.expect('AS');
  return { query: parseQuery(cursor), comment: comment ?? parseComment(cursor) };
}

function parseCreateTable(cursor: Cursor, creation: Creation, temporary: boolean): Statement {
  const name = parseNewName(cursor);
  if (temporary && cursor.is('ON')) cursor.fail('INCORRECT_QUERY', 'A temporary table is on no cluster');
  refuseCluster(cursor);
  const { primaryKey, ...elements } = parseColumnList(cursor);
  let engine = parseEngine(cursor, primaryKey);
  const targets = parseTargets(cursor);
  let comment = parseComment(cursor);
  const empty = cursor.accept('EMPTY');
  const clones = cursor.accept('CLONE') || undefined;
  const as = cursor.accept('AS') ? parseContents(cursor) : undefined;
  if (clones && as?.kind !== 'table') cursor.fail('BAD_ARGUMENTS', 'CLONE AS takes a table', name.at);
  if (as?.kind === 'table') engine ??= parseEngine(cursor);
  comment ??= parseComment(cursor);
  return {
    kind: 'createTable',
    ...creation,
    name,
    temporary,
    ...elements,
    engine,
    targets,
    as,
    empty,
    clones,
    comment,
  };
}

function parseCreateView(cursor: Cursor, creation: Creation, temporary: true | undefined): Statement {
  const name = parseNewName(cursor);
  if (temporary && cursor.is('ON')) cursor.fail('INCORRECT_QUERY', 'A temporary view is on no cluster');
  refuseCluster(cursor);
  const namesOnly = [',', ')'].includes(cursor.peek(2).key) ? parseColumnNames(cursor) : undefined;
  const columns = namesOnly?.map((column) => ({ name: column, at: name.at })) ?? parseColumnList(cursor).columns;
  return { kind: 'createView', ...creation, name, temporary, columns, ...parseViewQuery(cursor, 'INVOKER') };
}

function parseMaterializedView(cursor: Cursor, creation: Creation): Statement {
  const name = parseNewName(cursor);
  refuseCluster(cursor);
  if (cursor.is('REFRESH')) cursor.unsupported('A refreshed materialized view');
  const to = cursor.accept('TO') ? parseTableName(cursor) : undefined;
  const { columns, primaryKey, indexes, projections, constraints } = parseColumnList(cursor);
  if (constraints) cursor.unsupported('A constraint of a view', name.at);
  const materialized = { to, engine: parseEngine(cursor, primaryKey), populate: cursor.accept('POPULATE') };
  const elements = { columns, indexes, projections };
  return { kind: 'createView', ...creation, name, ...elements, materialized, ...parseViewQuery(cursor, 'DEFINER') };
}

function parseCreateFunction(cursor: Cursor, creation: Creation): Statement {
  const name = cursor.name("a function's name");
  refuseCluster(cursor);
  cursor.expect('AS');
  const lambda = parseExpression(cursor);
  if (lambda.kind !== 'lambda') return cursor.fail('BAD_ARGUMENTS', 'Expected a lambda, such as x -> x + 1', lambda.at);
  return { kind: 'createFunction', ...creation, name, lambda };
}

/** Called after the verb. */
export function parseCreate(cursor: Cursor, at: number, verb: 'CREATE' | 'REPLACE' | 'ATTACH' = 'CREATE'): Statement {
  const orReplace = verb === 'REPLACE' || cursor.acceptAll('OR', 'REPLACE');
  const materialized = cursor.accept('MATERIALIZED');
  if (materialized && !cursor.is('VIEW')) cursor.expect('VIEW');
  const temporary = cursor.accept('TEMPORARY');
  const what = parseObjectKind(cursor, 'CREATE');
  if (temporary && what !== 'TABLE' && (what !== 'VIEW' || materialized))
    cursor.unsupported(`CREATE TEMPORARY ${what}`, at);
  const creation = {
    orReplace,
    ifNotExists: cursor.acceptAll('IF', 'NOT', 'EXISTS'),
    attach: verb === 'ATTACH' || undefined,
    at,
  };
  switch (what) {
    case 'TABLE':
      return parseCreateTable(cursor, creation, temporary);
    case 'VIEW':
      return materialized
        ? parseMaterializedView(cursor, creation)
        : parseCreateView(cursor, creation, temporary || undefined);
    case 'DICTIONARY': {
      const name = parseTableName(cursor);
      refuseCluster(cursor);
      return {
        kind: 'createDictionary',
        ...creation,
        name,
        ...parseDictionaryClauses(cursor),
        comment: parseComment(cursor),
      };
    }
    case 'FUNCTION':
      return parseCreateFunction(cursor, creation);
    case 'DATABASE': {
      const name = parseName(cursor, "a database's name");
      refuseCluster(cursor);
      const engine = parseEngine(cursor);
      // Nothing shows a database's comment.
      parseComment(cursor);
      return { kind: 'createDatabase', ...creation, name, engine };
    }
  }
}

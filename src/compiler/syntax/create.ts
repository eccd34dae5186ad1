import type { CreateTable, Drop, Statement } from './ast.ts';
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

const OTHER_OBJECTS = wordSet('LIVE WINDOW INDEX UNIQUE RESOURCE WORKLOAD');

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

function parseCreateTable(cursor: Cursor, creation: Creation, temporary: boolean): Statement {
  const name = parseTableName(cursor);
  refuseCluster(cursor);
  const { columns, primaryKey, constraints, textIndexes } = parseColumnList(cursor);
  let engine = parseEngine(cursor, primaryKey);
  const targets = parseTargets(cursor);
  let comment = parseComment(cursor);
  const empty = cursor.accept('EMPTY');
  if (cursor.is('CLONE')) cursor.unsupported('CLONE AS');
  const as = cursor.accept('AS') ? parseContents(cursor) : undefined;
  if (as?.kind === 'table') engine ??= parseEngine(cursor);
  comment ??= parseComment(cursor);
  return {
    kind: 'createTable',
    ...creation,
    name,
    temporary,
    columns,
    constraints,
    textIndexes,
    engine,
    targets,
    as,
    empty,
    comment,
  };
}

function parseCreateView(cursor: Cursor, creation: Creation): Statement {
  const name = parseTableName(cursor);
  refuseCluster(cursor);
  const namesOnly = [',', ')'].includes(cursor.peek(2).key) ? parseColumnNames(cursor) : undefined;
  const columns = namesOnly?.map((column) => ({ name: column, at: name.at })) ?? parseColumnList(cursor).columns;
  cursor.expect('AS');
  return { kind: 'createView', ...creation, name, columns, query: parseQuery(cursor) };
}

function parseMaterializedView(cursor: Cursor, creation: Creation): Statement {
  const name = parseTableName(cursor);
  refuseCluster(cursor);
  if (cursor.is('REFRESH')) cursor.unsupported('A refreshed materialized view');
  const to = cursor.accept('TO') ? parseTableName(cursor) : undefined;
  const { columns, primaryKey } = parseColumnList(cursor);
  const materialized = { to, engine: parseEngine(cursor, primaryKey), populate: cursor.accept('POPULATE') };
  cursor.expect('AS');
  return { kind: 'createView', ...creation, name, columns, materialized, query: parseQuery(cursor) };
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
  if (temporary && what !== 'TABLE') cursor.unsupported(`CREATE TEMPORARY ${what}`, at);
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
      return (materialized ? parseMaterializedView : parseCreateView)(cursor, creation);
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
      return { kind: 'createDatabase', ...creation, name, engine: parseEngine(cursor) };
    }
  }
}

/** The sources that are asked for a dictionary's rows: this database, MySQL, PostgreSQL and Redis. */

import { scanOf } from '../../compiler/analyzer/from.ts';
import { analyseOwnQuery } from '../../compiler/analyzer/stored-rows.ts';
import { passedOn, type QueryPlan, type Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { blockToRows } from '../../runtime/columns/reader.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import { quotedWriter } from '../../runtime/text/write.ts';
import { canBeNullable, nullable, STRING } from '../../runtime/types/data-type.ts';
import { clusterAt, REMOTE_SIGNATURE, tablePathIn } from '../../storage/outside/native/cluster.ts';
import { REDIS_SIGNATURE } from '../../storage/outside/redis/signature.ts';
import type { SqlServer } from '../../storage/outside/sql/server.ts';
import { type ServerKind, serverSignature } from '../../storage/outside/sql/signatures.ts';
import { streamedTable } from '../../storage/outside/table.ts';
import { rowsTable } from '../../storage/tables/rows.ts';
import { argumentText } from '../tables/engine.ts';
import { isThisServer } from './definition.ts';
import type { DictionarySource, SourceContext, SourceKind, Wanted } from './sources.ts';

const QUERY_KEYS = ['where', 'query', 'invalidate_query'];
const CONDITION = '{condition}';
const VERSION: Wanted = { fields: [{ name: 'version', type: nullable(STRING) }], fallbacks: [] };

/** How a server's SQL is written. */
interface Wording {
  name(name: string): string;
  table(): string;
  /** That the expressions have one of the wanted keys. */
  membership(expressions: readonly string[]): string;
}

/** The query of the wanted fields, in their order. */
function queryFor(
  { parameters, definition, shape }: SourceContext,
  { fields, keys }: Wanted,
  wording: Wording,
): string {
  const own = parameters.text('query');
  const expressionOf = (name: string) => {
    const sql = own ? undefined : definition.columns.find((column) => column.name === name)?.expression;
    const node = sql === undefined ? undefined : parseExpression(sql);
    // A string holds the expression, for a language that is not this one.
    return sql && node?.kind === 'literal' && node.value.kind === 'string'
      ? argumentText(sql)
      : (sql ?? wording.name(name));
  };
  const membership = keys && wording.membership(shape.keys.map(({ name }) => expressionOf(name)));
  if (own?.includes(CONDITION)) return own.replaceAll(CONDITION, () => membership ?? '1 = 1');
  if (own) return membership ? `SELECT * FROM (${own.replace(/[\s;]+$/, '')}\n) AS queried WHERE ${membership}` : own;
  const conditions = [parameters.text('where'), membership].flatMap((sql) => (sql ? [`(${sql})`] : []));
  const list = fields.map(({ name }) => expressionOf(name)).join(', ');
  return `SELECT ${list} FROM ${wording.table()}${conditions.length > 0 ? ` WHERE ${conditions.join(' AND ')}` : ''}`;
}

function checkQueried({ parameters }: SourceContext): void {
  if (!parameters.text('table') === !parameters.text('query'))
    fail('BAD_ARGUMENTS', `Give ${parameters.owner} either a table or a query`);
}

async function versionOf(
  { parameters }: SourceContext,
  ask: (sql: string) => AsyncIterable<Block>,
): Promise<string | undefined> {
  const sql = parameters.text('invalidate_query');
  if (!sql) return undefined;
  const rows: unknown[] = [];
  for await (const block of ask(sql)) rows.push(blockToRows(block, [VERSION.fields[0].type]));
  return JSON.stringify(rows.flat());
}

/** Another server, in the native protocol. */
function remoteSource(source: SourceContext): DictionarySource {
  const { parameters, shape, context } = source;
  const { tableContext } = context.environment;
  context.environment.requireSource('REMOTE');
  const [cluster, path] = [clusterAt(parameters, tableContext), tablePathIn(parameters)];
  // A time goes as its number, which is the same in every zone.
  const writers = shape.keys.map(({ type }) =>
    type.kind === 'DateTime' ? String : quotedWriter(type, tableContext.query.timeZone),
  );
  const wordingOf = ({ keys = [] }: Wanted): Wording => ({
    name: quoteName,
    table: () => path.map(quoteName).join('.'),
    membership: (expressions) => {
      const tuples = keys.map((key) => `(${key.map((part, i) => writers[i](part)).join(', ')})`);
      return `(${expressions.join(', ')}) IN (${tuples.join(', ').replace(/[\x80-\xff]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16)}`)})`;
    },
  });
  const ask = (sql: string, wanted: Wanted) =>
    source.scan(wanted, async () => {
      const shards = new (await import('../../storage/outside/native/shards.ts')).Shards(cluster, tableContext);
      const fields = wanted.fields.map(({ name, type }) => ({
        name,
        type: canBeNullable(type) ? nullable(type) : type,
      }));
      return streamedTable(parameters.owner, fields, () => shards.blocks(sql, fields));
    });
  return {
    name: `ClickHouse: ${cluster[0].replicas[0].text}`,
    version: () => versionOf(source, (sql) => ask(sql, VERSION)),
    blocks: (wanted) => ask(queryFor(source, wanted, wordingOf(wanted)), wanted),
  };
}

export const clickhouseSource: SourceKind = {
  keys: [...REMOTE_SIGNATURE.keys, ...QUERY_KEYS],
  open(source) {
    const { parameters, definition, shape } = source;
    checkQueried(source);
    if (!isThisServer(parameters.text('host'), parameters.text('port'))) return remoteSource(source);
    const path = [parameters.text('database') ?? definition.database, parameters.text('table') ?? ''];
    const wording: Wording = {
      name: quoteName,
      table: () => path.map(quoteName).join('.'),
      membership: (expressions) => `(${expressions.join(', ')}) IN (SELECT * FROM wanted_keys)`,
    };
    const ask = (sql: string, wanted: Wanted) =>
      source.run(wanted, (scope) => {
        const keys = rowsTable('the wanted keys', shape.keys, wanted.keys ?? []);
        const plan = analyseOwnQuery(scope, sql, (inner) => scanOf(inner, keys), 'wanted_keys');
        return inOrderOf(wanted, plan);
      });
    return {
      name: `ClickHouse: ${path.join('.')}`,
      version: () => versionOf(source, (sql) => ask(sql, VERSION)),
      blocks: (wanted) => ask(queryFor(source, wanted, wording), wanted),
    };
  },
};

/** A query's columns are matched by name if it has all the names, and otherwise by position. */
function inOrderOf({ fields }: Wanted, { root, names }: QueryPlan): Step {
  if (!fields.every(({ name }) => names.includes(name))) return root;
  return {
    kind: 'project',
    input: root,
    definitions: fields.map(({ name }) => passedOn(columnsOf(root)[names.indexOf(name)])),
  };
}

export function sqlServerSource(kind: ServerKind): SourceKind {
  const { keys, privilege } = serverSignature(kind, 'table');
  return {
    keys: [
      ...keys,
      ...QUERY_KEYS,
      'replica.host',
      'replica.port',
      'replica.priority',
      'fail_on_connection_loss',
      'close_connection',
      'share_connection',
    ],
    privilege,
    open(source) {
      const { parameters, context, shape } = source;
      checkQueried(source);
      const connect = async () =>
        (await import('../../storage/outside/sql/server.ts')).sqlServer(
          kind,
          parameters,
          context.environment.tableContext,
        );
      const ask = (wanted: Wanted, sqlFor: (server: SqlServer) => string) =>
        source.scan(wanted, async () => {
          const server = await connect();
          return server.queried(sqlFor(server), wanted.fields);
        });
      const wordingOf = (server: SqlServer, wanted: Wanted): Wording => ({
        name: server.dialect.quoteName,
        table: () => server.tableName(parameters.required('table')),
        membership: (expressions) => server.membership(expressions, shape.keys, wanted.keys ?? []),
      });
      return {
        name: `${kind}: ${parameters.required('database')}.${parameters.text('table') ?? ''}`,
        version: () => versionOf(source, (sql) => ask(VERSION, () => sql)),
        blocks: (wanted) => ask(wanted, (server) => queryFor(source, wanted, wordingOf(server, wanted))),
      };
    },
  };
}

export const redisSource: SourceKind = {
  keys: [...REDIS_SIGNATURE.keys, 'storage_type'],
  privilege: 'REDIS',
  open(source) {
    const { parameters, shape, context } = source;
    const width = parameters.choice('storage_type', ['simple', 'hash_map']) === 'simple' ? 1 : 2;
    if (shape.keys.length !== width || shape.attributes.length !== 1 || shape.range)
      fail(
        'INVALID_CONFIG_PARAMETER',
        'A Redis source gives one attribute, for one key if it is simple and for two if it is a hash_map',
      );
    return {
      name: `Redis: ${parameters.required('host')}`,
      blocks: (wanted) =>
        source.scan(wanted, async () => {
          const { textEntries } = await import('../../storage/outside/redis/text-entries.ts');
          return textEntries(parameters, context.environment.tableContext, wanted.fields, wanted.keys);
        }),
    };
  },
};

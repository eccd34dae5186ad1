/** `millrace client`: statements on a server. A database of this process's own reads their input and writes their output. */

import type * as ast from '../compiler/syntax/ast.ts';
import { formatStatement } from '../compiler/syntax/format.ts';
import { parseStatement } from '../compiler/syntax/parse.ts';
import { isOwnSetting } from '../engine/settings.ts';
import { outerSettings, type Rows, type StatementContext } from '../engine/statements/context.ts';
import { contextFor, execute } from '../engine/statements/execute.ts';
import { insertRows } from '../engine/statements/insert.ts';
import { intoOutfile } from '../engine/statements/outfile.ts';
import type { Block } from '../runtime/columns/column.ts';
import { MillraceError } from '../runtime/errors.ts';
import { quoteName } from '../runtime/text/quote.ts';
import { blockMethodNamed } from '../storage/compression/blocks.ts';
import { FORMAT_SETTINGS } from '../storage/formats/settings.ts';
import { splitEndpoint } from '../storage/outside/endpoints.ts';
import { Line } from '../storage/outside/line.ts';
import { headerOf, type TypedBlock } from '../storage/outside/native/blocks.ts';
import { NativeClient, type Reply, type Statement } from '../storage/outside/native/client.ts';
import { PLAIN_PORT, SECURE_PORT } from '../storage/outside/native/protocol.ts';
import type { Arguments } from './arguments.ts';
import { withDatabase } from './local.ts';
import { converse } from './statements.ts';

function connect({ options }: Arguments, { environment: { settings } }: StatementContext): Promise<NativeClient> {
  const [secure, host] = [options.has('secure'), options.get('host') ?? 'localhost'];
  const endpoint = splitEndpoint(
    `${host.includes(':') && !host.startsWith('[') ? `[${host}]` : host}:${options.get('port') ?? (secure ? SECURE_PORT : PLAIN_PORT)}`,
    0,
  );
  const timeouts = { connect: settings.external_storage_connect_timeout_sec, reply: 0 };
  const line = new Line(`The server at ${endpoint.text}`, 'NETWORK_ERROR', timeouts, new AbortController().signal);
  const account = {
    secure,
    database: options.get('database') ?? '',
    user: options.get('user') ?? process.env.CLICKHOUSE_USER ?? 'default',
    password: options.get('password') ?? process.env.CLICKHOUSE_PASSWORD ?? '',
    compression: blockMethodNamed(settings.network_compression_method),
  };
  return line.connected(NativeClient.connect(endpoint, line, account));
}

/** The server may know SQL that Millrace does not, but an insert's rows have to be read here. */
function parsed(sql: string): ast.Statement | undefined {
  try {
    return parseStatement(sql);
  } catch (error) {
    if (error instanceof MillraceError && !/^\s*INSERT\b(?![\s\S]*\bSELECT\b)/i.test(sql)) return undefined;
    throw error;
  }
}

async function* temporaryBlocks({ session, execution }: StatementContext, name: string): AsyncGenerator<TypedBlock> {
  const { fields = [], blocks = [] } =
    (await execute(
      session,
      { sql: `SELECT * FROM ${quoteName(name)}`, settings: [], parameters: new Map() },
      execution,
    )) ?? {};
  yield headerOf(fields);
  for await (const block of blocks) yield { ...block, fields };
}

async function rowsOf(
  context: StatementContext,
  client: NativeClient,
  replies: AsyncGenerator<Reply, void>,
  format?: string,
): Promise<Rows | undefined> {
  const { value: header } = await replies.next();
  if (!header) return undefined;
  const trailing: { totals?: Block; extremes?: Block } = {};
  async function* blocks(first: Reply): AsyncGenerator<Block> {
    if (first.rows > 0) yield first;
    for await (const reply of replies) {
      if (reply.kind !== 'data') trailing[reply.kind] = reply;
      else if (reply.rows > 0) yield reply;
    }
  }
  const { formats, settings } = context.environment;
  const formatOptions = { ...formats, timeZone: settings.session_timezone || client.timeZone };
  return { fields: header.fields, blocks: blocks(header), format, formatOptions, trailer: async () => trailing };
}

async function runOn(client: NativeClient, outer: StatementContext, sent: Statement): Promise<Rows | undefined> {
  const statement = parsed(sent.sql);
  if (statement?.kind === 'insert' && statement.source.kind !== 'query') {
    const sink = await client.insert({
      ...sent,
      sql: formatStatement({ ...statement, source: { kind: 'format', format: 'Values', data: '' } }),
    });
    const { environment } = await outer.withSettings(statement.settings.filter(({ name }) => isOwnSetting(name)));
    const context = outer.forSql(
      sent.sql,
      environment.using({
        ...environment.settings,
        session_timezone: environment.settings.session_timezone || client.timeZone,
      }),
    );
    await insertRows(context, { columns: sink.fields, constraints: [] }, async () => sink, {
      source: statement.source,
    });
    return undefined;
  }
  const output = statement && 'format' in statement ? statement : undefined;
  const own = [...(output?.settings ?? []), ...(statement?.kind === 'query' ? outerSettings(statement.query) : [])];
  const context = await outer.withSettings(own.filter(({ name }) => Object.hasOwn(FORMAT_SETTINGS, name)));
  const sql = output?.outfile ? formatStatement({ ...output, outfile: undefined }) : sent.sql;
  const rows = await rowsOf(context, client, client.query({ ...sent, sql }), output?.format);
  // The formats are written here, so their settings have to be known here too.
  if (statement?.kind === 'set')
    outer.session.settings = (
      await outer.withSettings(statement.settings.filter(({ name }) => Object.hasOwn(FORMAT_SETTINGS, name)))
    ).environment.settings;
  return rows && output?.outfile ? intoOutfile(context, output.outfile, rows) : rows;
}

export function runClient(args: Arguments): Promise<void> {
  const settings = [...args.settings].map(([name, value]) => ({ name, value, isImportant: !isOwnSetting(name) }));
  const own = new Map([...args.settings].filter(([name]) => isOwnSetting(name)));
  let client: NativeClient | undefined;
  return withDatabase({ ...args, settings: own }, (database) =>
    converse(args, (sql, asking) =>
      database.batches(async (session, request, execution) => {
        const context = contextFor(session, request, execution).forSql(sql);
        // A new connection has a new session, as in ClickHouse's client.
        const current = client?.line.isOpen ? client : await connect(args, context);
        client = current;
        execution.onStop(() => current.cancel());
        const tables = new Map([...session.temporary.keys()].map((name) => [name, temporaryBlocks(context, name)]));
        return runOn(current, context, {
          sql,
          settings,
          parameters: session.parameters,
          tables,
          onProgress: (rows, bytes) => execution.addRead(rows, bytes),
        });
      }, asking),
    ),
  );
}

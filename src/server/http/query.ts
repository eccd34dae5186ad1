/** Answering a request with a statement: its user, its session and its limits. */

import { parseStatement } from '../../compiler/syntax/parse.ts';
import type { Principal } from '../../engine/access/principal.ts';
import type { QuotaKeys } from '../../engine/access/quotas.ts';
import { allowanceFor } from '../../engine/limits/allowance.ts';
import { clipped, type Process } from '../../engine/serving/process.ts';
import type { Session } from '../../engine/session.ts';
import { changeSettings, type Settings } from '../../engine/settings.ts';
import { contextFor, type Request, type Work } from '../../engine/statements/execute.ts';
import { addExternalTable, type ExternalTable } from '../../engine/tables/external-data.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { findOutputFormat } from '../../storage/formats/index.ts';
import { streamSource } from '../../storage/sources/stream.ts';
import type { Service } from '../service.ts';
import { actAs, LONGEST_NAME } from '../sessions.ts';
import { bodyOf } from './body.ts';
import type { Delivery } from './delivery.ts';
import { isForm, readForm } from './form.ts';
import { headerValue } from './headers.ts';
import { identify } from './identity.ts';
import { changesOf, type Extras, parametersOf, sessionChoiceOf } from './options.ts';
import type { Reply } from './reply.ts';
import type { HttpRequest } from './request.ts';

/** A request that is being answered. */
export interface Exchange {
  readonly service: Service;
  readonly request: HttpRequest;
  readonly reply: Reply;
  readonly delivery: Delivery;
}

/** What a handler makes of a request. */
export interface Task {
  readonly work: Work;
  /** For the logs. */
  readonly sql: string;
  /** For an INSERT. */
  readonly data?: AsyncIterable<Uint8Array>;
  readonly parameters?: ReadonlyMap<string, unknown>;
}

export interface QueryHandler extends Extras {
  task(body: AsyncIterable<Uint8Array>, settings: Settings): Promise<Task>;
}

async function* nothing(): AsyncGenerator<Uint8Array> {}

function ownFormat(sql: string): string | undefined {
  try {
    const statement = parseStatement(sql);
    return 'format' in statement ? statement.format : undefined;
  } catch {
    return undefined;
  }
}

/** Runs the work with the request's user, roles and database, which do not outlast it unless its statement sets them. */
async function inRequest(
  { service: { access }, request }: Exchange,
  user: Principal,
  session: Session,
  work: (principal: Principal) => Promise<void>,
) {
  const roles = request.fields.flatMap(([name, value]) => (name === 'role' ? [decodeUtf8(value)] : []));
  access.checkGranted(user, roles);
  const [before, database = session.database] = [session.database, request.text('database', 'x-clickhouse-database')];
  if (database !== before) session.catalog.checkDatabase(database);
  const principal = access.principal(user.name, roles.length > 0 ? roles : session.roles);
  actAs(session, principal);
  session.database = database;
  try {
    await work(principal);
  } finally {
    session.input = undefined;
    if (session.database === database) session.database = before;
  }
}

async function perform(
  exchange: Exchange,
  session: Session,
  task: Task,
  options: Omit<Request, 'sql'>,
  tables: readonly ExternalTable[],
  process: Process,
) {
  const { request, reply, delivery } = exchange;
  const { execution, settings, kind } = process;
  const format = request.text('default_format', 'x-clickhouse-format') ?? 'TabSeparated';
  const context = () => contextFor(session, options, execution);
  const formats = { settings, timeZone: 'UTC' };
  delivery.errorEncoder = async () =>
    (await findOutputFormat(ownFormat(task.sql) ?? format)).createEncoder([], formats);
  if (
    settings.cancel_http_readonly_queries_on_client_close &&
    (settings.readonly > 0 || /^(Select|Explain)$/.test(kind))
  )
    reply.onLoss(() => process.cancel('The client has gone'));
  const added: string[] = [];
  try {
    for (const table of tables) added.push(await addExternalTable(context(), table));
    session.input = task.data && {
      source: streamSource("the request's body", task.data, allowanceFor(settings, 1).memory / 4),
    };
    const rows = await task.work(session, options, execution);
    if (rows) await delivery.rows(rows, rows.format ?? format, process);
  } finally {
    reply.onLoss(undefined);
    for (const name of added) if (session.temporary.has(name)) await session.dropTemporary(name);
  }
}

async function runInSession(
  exchange: Exchange,
  handler: QueryHandler,
  keys: QuotaKeys,
  session: Session,
  principal: Principal,
) {
  const { service, request, reply, delivery } = exchange;
  const { config, access, monitor } = service;
  const bodyWith = (settings: Settings) => bodyOf(request, settings, config.numbers.max_decompressed_body_size);
  const tables = isForm(request) ? await readForm(request, bodyWith(session.settings), config.settings) : undefined;
  const changes = changesOf(request, handler, session.settings);
  const settings = changeSettings(session.settings, changes);
  const id = clipped(request.text('query_id', 'x-clickhouse-query-id') ?? crypto.randomUUID(), LONGEST_NAME);
  reply.set([['X-ClickHouse-Query-Id', headerValue(id)]]);
  const task = await handler.task(tables ? nothing() : bodyWith(settings), settings);
  const options = {
    settings: changes,
    parameters: new Map([...parametersOf(request, handler), ...(task.parameters ?? [])]),
  };
  const [userAgent, quotaKey] = [request.header('user-agent'), keys.client_key].map((text = '') =>
    clipped(text, LONGEST_NAME),
  );
  const client = { user: principal.name, address: request.origin.address, userAgent, quotaKey };
  const submission = {
    id,
    sql: task.sql,
    database: session.database,
    client,
    settings,
    usages: () => access.ledger.usagesOf(principal, keys),
  };
  await monitor.run(submission, (process) =>
    delivery.during(process, () => perform(exchange, session, task, options, tables ?? [], process)),
  );
}

export async function runQuery(exchange: Exchange, handler: QueryHandler): Promise<void> {
  const { service, request, delivery } = exchange;
  const { config, sessions } = service;
  const { user, keys } = await identify(exchange);
  await sessions.use(user, sessionChoiceOf(request, config), config, (session) =>
    inRequest(exchange, user, session, (principal) => runInSession(exchange, handler, keys, session, principal)),
  );
  await delivery.finish();
}

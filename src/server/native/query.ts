/** One statement of a native client: its external tables, its rows in either direction, and its progress. */

import { EscapedText } from '../../engine/parameters.ts';
import type { Process } from '../../engine/serving/process.ts';
import type { Session } from '../../engine/session.ts';
import { isOwnSetting, isSetting, type SettingChanges } from '../../engine/settings.ts';
import type { Rows } from '../../engine/statements/context.ts';
import { addGivenTable } from '../../engine/statements/create.ts';
import { contextFor, execute, type Request } from '../../engine/statements/execute.ts';
import { type Block, blockBytes } from '../../runtime/columns/column.ts';
import { fail, type MillraceError } from '../../runtime/errors.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import { blockMethodNamed } from '../../storage/compression/blocks.ts';
import { asFields, headerOf, NO_BLOCK, type TypedBlock } from '../../storage/outside/native/blocks.ts';
import type { Channel } from '../../storage/outside/native/channel.ts';
import { type ReceivedQuery, writeProfile, writeProgress } from '../../storage/outside/native/packets.ts';
import { COMPLETE, FROM_SERVER, SINCE } from '../../storage/outside/native/protocol.ts';
import { blocksTable } from '../../storage/tables/blocks.ts';
import { LONGEST_NAME } from '../sessions.ts';
import { runStatement, type Visit } from '../visit.ts';
import type { Incoming } from './incoming.ts';

export interface Peer {
  readonly visit: Visit;
  readonly channel: Channel;
  readonly incoming: Incoming;
  readonly session: Session;
  readonly user: string;
  readonly program: string;
  readonly quotaKey: string;
}

const PROGRESS_MS = 100;
const CANCELLED = 'The client has cancelled the query';

/** Up to the block without columns. */
async function* receivedBlocks({ channel, incoming }: Peer): AsyncGenerator<TypedBlock & { readonly table: string }> {
  for (;;) {
    await channel.line.reply(incoming.peek().catch(() => {}));
    const packet = await incoming.take();
    if (packet.kind === 'cancel') fail('QUERY_WAS_CANCELLED', CANCELLED);
    if (packet.kind === 'scalar') continue;
    if (packet.kind !== 'data') fail('UNEXPECTED_PACKET_FROM_CLIENT', `Expected data, not a ${packet.kind}`);
    if (packet.fields.length === 0) return;
    yield packet;
  }
}

async function externalTables(peer: Peer): Promise<Map<string, TypedBlock[]>> {
  const most = peer.visit.service.config.settings.http_max_multipart_form_data_size || Infinity;
  const tables = new Map<string, TypedBlock[]>();
  let bytes = 0;
  for await (const block of receivedBlocks(peer)) {
    bytes += blockBytes(block) + block.fields.length * LONGEST_NAME;
    if (bytes > most)
      fail('LIMIT_EXCEEDED', `The external tables are larger than http_max_multipart_form_data_size, ${most}`);
    if (!tables.get(block.table)?.push(block)) tables.set(block.table, [block]);
  }
  return tables;
}

/** What has happened since the last time. */
function progressReporter(channel: Channel, process: Process): () => Promise<void> {
  let before = [0, 0, 0, 0, 0, 0];
  return () => {
    const { rowsRead, bytesRead, rowsExpected, rowsWritten, bytesWritten } = process.execution;
    const now = [
      rowsRead,
      bytesRead,
      Number.isSafeInteger(rowsExpected) ? rowsExpected : 0,
      rowsWritten,
      bytesWritten,
      Math.round(process.seconds * 1e9),
    ].map((count, i) => Math.max(count, before[i]));
    const since = now.map((count, i) => count - before[i]);
    before = now;
    return channel.send(FROM_SERVER.progress, (out) => writeProgress(out, since, channel.revision));
  };
}

async function sendRows(
  channel: Channel,
  { fields, blocks, trailer, startTally }: Rows,
  process: Process,
): Promise<void> {
  const send = (kind: number, block: Block) => process.execution.waitFor(channel.sendBlock(kind, { ...block, fields }));
  let count = 0;
  startTally?.();
  await send(FROM_SERVER.data, headerOf(fields));
  for await (const block of blocks) {
    if (block.rows === 0) continue;
    process.addResult(block.rows, blockBytes(block));
    count++;
    await send(FROM_SERVER.data, block);
  }
  const { totals, extremes, rowsBeforeLimit } = (await trailer?.()) ?? {};
  if (totals) await send(FROM_SERVER.totals, totals);
  if (extremes) await send(FROM_SERVER.extremes, extremes);
  await channel.send(FROM_SERVER.profile, (out) =>
    writeProfile(out, process.resultRows, count, process.resultBytes, rowsBeforeLimit),
  );
  await channel.sendBlock(FROM_SERVER.data, NO_BLOCK);
}

async function perform(
  peer: Peer,
  request: Request,
  tables: ReadonlyMap<string, readonly TypedBlock[]>,
  process: Process,
): Promise<void> {
  const { channel, incoming, session } = peer;
  const context = contextFor(session, request, process.execution);
  const { formats } = context.environment;
  const report = progressReporter(channel, process);
  let [isReceiving, isRunning] = [false, true];
  async function* receive(fields: readonly Field[]): AsyncGenerator<Block> {
    isReceiving = true;
    await channel.sendBlock(FROM_SERVER.data, headerOf(fields));
    for await (const block of receivedBlocks(peer)) yield asFields(block, fields, formats);
  }
  // An insert's client expects nothing between its blocks, and ends a cancelled one itself.
  const timer = setInterval(() => process.kind === 'Insert' || report().catch(() => {}), PROGRESS_MS);
  const stop = (message: string) => isRunning && !isReceiving && process.cancel(message);
  incoming.peek().then(
    ({ kind }) => kind === 'cancel' && stop(CANCELLED),
    () => stop('The client has gone'),
  );
  const added: string[] = [];
  try {
    for (const [name, received] of tables) {
      const { fields } = received[0];
      const blocks = received.map((block) => asFields(block, fields, formats));
      await addGivenTable(
        context,
        name,
        blocksTable(name, fields, () => blocks),
        false,
      );
      added.push(name);
    }
    session.input = { receive };
    const rows = await execute(session, request, process.execution);
    if (rows) await sendRows(channel, rows, process);
    if (!isReceiving || channel.revision >= SINCE.writtenProgress) await report();
  } finally {
    isRunning = false;
    clearInterval(timer);
    session.input = undefined;
    for (const name of added) if (session.temporary.has(name)) await session.dropTemporary(name);
  }
}

/** Another server sends all that its own user has changed, of which only what is marked has to be understood. */
function changesIn({ settings, isSecondary }: ReceivedQuery): SettingChanges {
  return settings.flatMap(({ name, value, isImportant }) =>
    isImportant || (isSecondary ? isOwnSetting(name) : isSetting(name)) ? [[name, value] as const] : [],
  );
}

export async function runQuery(peer: Peer, query: ReceivedQuery): Promise<void> {
  const { visit, channel, session, user, program } = peer;
  const tables = await externalTables(peer);
  if (query.stage !== COMPLETE)
    fail(
      'NOT_IMPLEMENTED',
      "Millrace gives only a query's final rows, so it can be the only shard of ClickHouse's remote(), but not one of several",
    );
  const { id, sql } = query;
  const changes = changesIn(query);
  const parameters = new Map([...query.parameters].map(([name, text]) => [name, new EscapedText(text)]));
  const statement = { id, sql, changes, user, program, quotaKey: query.quotaKey || peer.quotaKey };
  await runStatement(visit, session, statement, (process) => {
    if (query.compresses) channel.compression = blockMethodNamed(process.settings.network_compression_method);
    return perform(peer, { sql, settings: changes, parameters }, tables, process);
  }).catch((error: MillraceError) => {
    // A client that has asked for it takes an error for a failure.
    const isAsked = error.codeName === 'QUERY_WAS_CANCELLED' && error.message === CANCELLED;
    if (!isAsked) throw error;
  });
}

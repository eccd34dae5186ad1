import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { blockToRows } from '../../runtime/columns/reader.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import type { Rows, StatementContext } from '../statements/context.ts';
import { processListing } from '../system/server-tables.ts';

/** Anyone may stop their own queries. Without the privilege, the condition sees no others. */
export async function kill(outer: StatementContext, { where, mode, settings, format }: ast.Kill): Promise<Rows> {
  const context = await outer.withSettings(settings);
  const { environment, execution, session } = context;
  const { principal, catalog } = session;
  const reachesAll = environment.settings.readonly === 0 && principal?.holds('KILL QUERY');
  const reachable = [...(catalog.host?.monitor.processes.values() ?? [])].filter(
    (process) => process.execution !== execution && (reachesAll || process.client.user === principal?.name),
  );
  const table = processListing(() => reachable)('system.processes', environment);
  const ids = new Set<string>();
  for await (const block of context.run(
    await context.planOwn(`SELECT query_id FROM source WHERE ${formatExpression(where)}`, table),
  )) {
    for (const [id] of blockToRows(block, [STRING])) ids.add(decodeUtf8(id as string));
  }
  const chosen = reachable.filter(({ id }) => ids.has(id));
  for (const process of mode === 'TEST' ? [] : chosen) process.cancel('The query was killed');
  if (mode === 'SYNC') await execution.waitFor(Promise.all(chosen.map(({ ended }) => ended)));
  const status = { TEST: 'unknown_status', ASYNC: 'waiting', SYNC: 'finished' }[mode];
  const rows = chosen.map(({ id, client, sql }) => [status, id, client.user, sql]);
  return context.textRows(['kill_status', 'query_id', 'user', 'query'], rows, format);
}

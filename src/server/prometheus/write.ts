/** Remote write: a request is one insert into a TimeSeries table. */
import { checkMode } from '../../engine/access/modes.ts';
import { fill } from '../../engine/tables/insertion.ts';
import { outerFields, type SeriesRow } from '../../engine/time-series/rows.ts';
import { SeriesSink } from '../../engine/time-series/sink.ts';
import { rowsToBlock } from '../../runtime/columns/builder.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { fail } from '../../runtime/errors.ts';
import { privateMemory } from '../../runtime/memory.ts';
import type { Element } from '../config/element.ts';
import type { Handler } from '../http/handlers.ts';
import { WriteRequest } from './messages.ts';
import { messageOf, type RemoteCall, remoteHandler } from './remote.ts';

const FIELDS = outerFields();
/** Rows, labels and samples together. */
const BLOCK_ITEMS = 1 << 16;

function* blocksOf(rows: Iterable<SeriesRow>): Generator<Block> {
  const [types, batch] = [FIELDS.map(({ type }) => type), [] as SeriesRow[]];
  let items = 0;
  for (const row of rows) {
    batch.push(row);
    items += 1 + row[1].length + row[2].length;
    if (items < BLOCK_ITEMS) continue;
    yield rowsToBlock(batch.splice(0), types, privateMemory);
    items = 0;
  }
  if (batch.length > 0) yield rowsToBlock(batch, types, privateMemory);
}

async function write({ exchange, context, table }: RemoteCall): Promise<void> {
  const { environment, session } = context;
  checkMode(environment.settings, 'data');
  environment.require('INSERT', table);
  const request = new WriteRequest(await messageOf(exchange, context));
  await fill(context, await SeriesSink.open(context, session.entry(table), [], FIELDS), blocksOf(request.rows()));
  if (request.histograms > 0)
    fail('NOT_IMPLEMENTED', `Native histograms are not supported: all was stored but ${request.histograms} of them`);
}

export const remoteWrite = (element: Element): Handler =>
  remoteHandler(element, 'INSERT /* remote write */ INTO', write);

/** A table that another server holds. */
import type { Block } from '../../runtime/columns/column.ts';
import { plainLayout } from '../../runtime/columns/layout.ts';
import type { ScanRequest, Table } from '../../runtime/table.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import type { ObjectSink } from '../objects/object-sink.ts';

export interface OutsideTable extends Table {
  /** It takes every field. */
  sink(): Promise<ObjectSink>;
}

/** How many rows are asked for, or sent, at a time. */
export const BATCH_ROWS = 8192;

/** A table that reads only as far as its rows are taken. The blocks have the wanted columns. */
export function streamedTable(
  name: string,
  fields: readonly Field[],
  open: (request: ScanRequest) => AsyncGenerator<Block>,
): Table {
  return {
    name,
    fields,
    async read(request) {
      const blocks = open(request);
      return {
        layouts: request.wanted.map((field) => plainLayout(fields[field].type)),
        maxRows: Infinity,
        // Its blocks are in this thread's memory, and getting them is most of the work.
        weight: BATCH_ROWS,
        ordered: true,
        feed: {
          async next() {
            const { done, value } = await blocks.next();
            return done ? undefined : { kind: 'blocks', blocks: [value] };
          },
          close: async () => void (await blocks.return(undefined)),
        },
      };
    },
  };
}

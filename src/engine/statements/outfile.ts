/** INTO OUTFILE. */
import type * as ast from '../../compiler/syntax/ast.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { fileLocation } from '../../storage/objects/files/location.ts';
import { objectSink } from '../../storage/objects/object-sink.ts';
import { formatOfName } from '../../storage/objects/table.ts';
import { describedBy } from '../../storage/table-functions/external.ts';
import type { Rows, StatementContext } from './context.ts';

const MODES = { APPEND: 'append', TRUNCATE: 'replace' } as const;

/** Writes the rows to the file. With AND STDOUT they are returned too, and written as they are read. */
export async function intoOutfile(
  { environment, execution }: StatementContext,
  { path, mode, andStdout, compression }: ast.Outfile,
  rows: Rows,
): Promise<Rows | undefined> {
  const format = rows.format ?? formatOfName(path) ?? 'TabSeparated';
  const destination = {
    ...describedBy([format, 'auto', compression]),
    location: fileLocation(path, environment.locations()),
    existing: mode ? MODES[mode] : ('refuse' as const),
    format,
    fields: rows.fields,
  };
  let trailing: Awaited<ReturnType<NonNullable<Rows['trailer']>>> = {};

  async function* written(): AsyncGenerator<Block> {
    const sink = await objectSink(destination, rows.formatOptions);
    let committed = false;
    rows.startTally?.();
    try {
      for await (const block of rows.blocks) {
        await sink.add(block);
        if (andStdout) yield block;
      }
      trailing = (await rows.trailer?.()) ?? {};
      const { rowsRead, bytesRead, startedAt } = execution;
      await sink.prepare({ rowsRead, bytesRead, elapsedSeconds: (performance.now() - startedAt) / 1000, ...trailing });
      execution.check();
      await sink.commit();
      committed = true;
    } finally {
      if (!committed) await sink.abort();
    }
  }

  if (andStdout) return { ...rows, format, blocks: written(), trailer: async () => trailing };
  // Nothing is yielded, so the first step runs to the end.
  await written().next();
  return undefined;
}

/** Dropping, detaching, attaching, copying and moving partitions. */
import { isStored } from '../../compiler/analyzer/schema.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import type { Part } from '../../storage/parts/part.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import { chooseParts, newPart, type PartFilter } from '../parts/partitions.ts';
import { type Contents, PartsTable } from '../parts/table.ts';
import type { StatementContext } from '../statements/context.ts';
import { entryNamed } from '../statements/names.ts';
import type { TableInstance } from '../tables/engine.ts';
import { fill } from '../tables/insertion.ts';
import { holderOf } from '../tables/view.ts';

export type TransferAction = ast.AlterActionOf<'copyPartition' | 'replacePartition' | 'movePartition'>;

export function alterPartitions(
  contents: Contents,
  { kind, partition }: ast.AlterActionOf<'dropPartition' | 'detachPartition' | 'attachPartition' | 'dropDetached'>,
  filter: PartFilter,
): Contents {
  const { parts, detached, nextBlock } = contents;
  const among = kind === 'attachPartition' || kind === 'dropDetached' ? detached : parts;
  const [chosen, rest] = [among.filter(({ info }) => filter(info)), among.filter(({ info }) => !filter(info))];
  if (partition.kind === 'part' && chosen.length === 0) fail('NO_SUCH_DATA_PART', `There is no part ${partition.name}`);
  switch (kind) {
    case 'dropPartition':
      return { ...contents, parts: rest };
    case 'detachPartition':
      return { ...contents, parts: rest, detached: [...detached, ...chosen] };
    case 'dropDetached':
      return { ...contents, detached: rest };
    case 'attachPartition': {
      const attached = chosen.map(({ info, data }, i) => newPart(info, data, nextBlock + i));
      return { ...contents, parts: [...parts, ...attached], detached: rest, nextBlock: nextBlock + attached.length };
    }
  }
}

function shapeOf({ columns, engine, timeZone }: TableDefinition): string {
  const stored = columns.filter(isStored).map(({ name, type }) => [name, type.name]);
  return JSON.stringify([
    stored.sort(),
    engine.orderBy,
    engine.descending,
    engine.partitionBy,
    engine.partitionBy && timeZone,
  ]);
}

/** A move is a copy and then a drop, so a crash between the two leaves the rows in both tables. */
export async function transferPartition(
  context: StatementContext,
  own: TableInstance,
  { kind, partition, other: name }: TransferAction,
): Promise<void> {
  const { instance: other } = holderOf(await entryNamed(context, name));
  if (
    !(own instanceof PartsTable && other instanceof PartsTable) ||
    shapeOf(other.contents.definition) !== shapeOf(own.contents.definition)
  ) {
    return fail('BAD_ARGUMENTS', 'Partitions pass only between tables with the same columns and keys');
  }
  const [source, target] = kind === 'movePartition' ? [own, other] : [other, own];
  const chosen = await context.analyse((scope) => chooseParts(scope, own.contents.definition, partition));
  await own.merger.alone(async () => {
    const contents = source.heldBy(context.environment);
    const parts: readonly Part[] = contents.parts.filter(({ info }) => chosen(info));
    const { columns } = target.versionOf();
    const root = await context.planOwn(
      `SELECT ${columns.map((column) => quoteName(column.name)).join(', ')} FROM source`,
      source.versionOf(contents).snapshotOf(parts),
      columns,
    );
    await fill(
      context,
      await target.sinkReplacing(context, kind === 'replacePartition' ? chosen : () => false),
      context.run(root),
    );
    if (kind === 'movePartition')
      await source.commit([], (now) => ({ ...now, parts: now.parts.filter((part) => !parts.includes(part)) }));
  });
}

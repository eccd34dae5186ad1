/** CHECK TABLE, which reads all of each part and so tests its checksums. */
import type * as ast from '../../compiler/syntax/ast.ts';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { rowsToBlock } from '../../runtime/columns/builder.ts';
import { fail, MillraceError } from '../../runtime/errors.ts';
import { privateMemory } from '../../runtime/memory.ts';
import { STRING, UINT8 } from '../../runtime/types/data-type.ts';
import { partName } from '../../storage/parts/part.ts';
import { chooseParts } from '../parts/partitions.ts';
import { PartsTable } from '../parts/table.ts';
import { holderOf } from '../tables/view.ts';
import type { Rows, StatementContext } from './context.ts';
import { entryNamed } from './names.ts';

const OF_PARTS = [
  { name: 'part_path', type: STRING },
  { name: 'is_passed', type: UINT8 },
  { name: 'message', type: STRING },
];

export async function checkTable(outer: StatementContext, statement: ast.Check): Promise<Rows> {
  const context = await outer.withSettings(statement.settings);
  const { environment } = context;
  const { instance: table, name, definition } = holderOf(await entryNamed(context, statement.name));
  if (!(table instanceof PartsTable))
    return fail('NOT_IMPLEMENTED', `${name} has no parts to check: its engine is ${definition.engine.name}`);
  const chosen = await context.analyse((scope) => chooseParts(scope, definition, statement.partition));
  const contents = table.heldBy(environment);
  const parts = contents.parts.filter(({ info }) => chosen(info));
  if (statement.partition?.kind === 'part' && parts.length === 0)
    fail('NO_SUCH_DATA_PART', `There is no part ${statement.partition.name}`);
  const results: [name: string, passed: number, message: string][] = [];
  for (const part of parts) {
    try {
      const root = await context.planOwn('SELECT * FROM source', table.versionOf(contents).snapshotOf([part]));
      for await (const _ of context.run(root));
      results.push([partName(part.info), 1, '']);
    } catch (error) {
      if (!(error instanceof MillraceError) || !/^(CORRUPTED_DATA|CHECKSUM_DOESNT_MATCH)$/.test(error.codeName))
        throw error;
      results.push([partName(part.info), 0, encodeUtf8(error.message)]);
    }
  }
  const [fields, rows] = environment.settings.check_query_single_value_result
    ? [[{ name: 'result', type: UINT8 }], [[Number(results.every(([, passed]) => passed))]]]
    : [OF_PARTS, results];
  const block = rowsToBlock(
    rows,
    fields.map(({ type }) => type),
    privateMemory,
  );
  return { fields, blocks: [block], format: statement.format, formatOptions: environment.formats };
}

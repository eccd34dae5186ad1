/** `millrace compare` */
import { buffer } from 'node:stream/consumers';
import { compareEngines } from '../engine/comparison/compare.ts';
import { describeComparison } from '../engine/comparison/describe.ts';
import { parseWithinLimits } from '../engine/limits/text.ts';
import { contextFor } from '../engine/statements/execute.ts';
import { fail } from '../runtime/errors.ts';
import { bytesSource } from '../storage/sources/bytes.ts';
import type { Arguments } from './arguments.ts';
import { standardInput, withDatabase } from './local.ts';
import { print } from './output.ts';
import { statementsOf } from './statements.ts';

export async function runCompare(args: Arguments): Promise<void> {
  if (args.scripts.length === 0 && process.stdin.isTTY) fail('BAD_ARGUMENTS', 'Give a query: millrace compare -q SQL');
  const statements: string[] = [];
  for await (const sql of statementsOf(args)) statements.push(sql);
  // A pipe can be read only once, and each engine must read it.
  const readsInput = !args.options.has('file') && statements.some((sql) => /\b(FROM|JOIN)\s+["`]?table\b/i.test(sql));
  const input = readsInput ? bytesSource('standard input', await buffer(standardInput())) : undefined;
  let compared = 0;
  await withDatabase(
    args,
    async (database) => {
      for (const sql of statements) {
        const statement = parseWithinLimits(sql, database.session.settings);
        if (statement.kind !== 'query') {
          await database.query(sql);
          continue;
        }
        await database.whole(async (...request) => {
          const comparison = await compareEngines(contextFor(...request).forSql(sql), statement);
          if (!comparison.same) process.exitCode = 1;
          await print(
            args.options.has('json')
              ? `${JSON.stringify(comparison)}\n`
              : `${compared > 0 ? '\n' : ''}${describeComparison(comparison).join('\n')}\n`,
          );
        }, {});
        compared++;
      }
    },
    input,
  );
  if (compared === 0) fail('BAD_ARGUMENTS', 'There is no SELECT to compare');
}

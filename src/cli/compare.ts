/** `millrace compare` */
import { buffer } from 'node:stream/consumers';
import { type Comparison, compareEngines, type Difference, type EngineRun } from '../engine/comparison/compare.ts';
import { parseWithinLimits } from '../engine/limits/text.ts';
import { contextFor } from '../engine/statements/execute.ts';
import { fail } from '../runtime/errors.ts';
import { bytesSource } from '../storage/sources/bytes.ts';
import type { Arguments } from './arguments.ts';
import { standardInput, withDatabase } from './local.ts';
import { print } from './output.ts';
import { statementsOf } from './statements.ts';

const totalOf = ({ planMs, compileMs, runMs }: EngineRun): number => planMs + compileMs + runMs;

function describeDifference({ step, excuse, inOrderOnly, only }: Difference): string[] {
  const sides = Object.entries(only).flatMap(([engine, { count, rows }]) =>
    count === 0
      ? []
      : [`Only ${engine} (${count}):`, ...rows.map((row) => `  ${row}`), ...(count > rows.length ? ['  …'] : [])],
  );
  return [
    inOrderOnly ? 'The rows come in different orders.' : 'The results differ.',
    ...sides,
    step
      ? `First step that differs: ${step}`
      : 'No step differs: the cause is a subquery that ran during planning, or chance.',
    ...(excuse ? [excuse] : []),
  ];
}

function describe({ compiled, interpreted, difference }: Comparison): string {
  const line = (title: string, ...cells: readonly string[]) =>
    title.padEnd(11) + cells.map((cell) => cell.padStart(12)).join('');
  const runs = Object.entries({ compiled, interpreted });
  const lines = [
    line('engine', 'rows', 'plan ms', 'compile ms', 'run ms', 'total ms'),
    ...runs.map(([engine, run]) =>
      line(
        engine,
        String(run.rows),
        ...[run.planMs, run.compileMs, run.runMs, totalOf(run)].map((time) => time.toFixed(1)),
      ),
    ),
    ...runs.flatMap(([engine, { error }]) => (error ? `${engine} failed: ${error}` : [])),
    ...(difference ? describeDifference(difference) : ['The results are the same.']),
  ];
  return `${lines.join('\n')}\n`;
}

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
              : `${compared > 0 ? '\n' : ''}${describe(comparison)}`,
          );
        }, {});
        compared++;
      }
    },
    input,
  );
  if (compared === 0) fail('BAD_ARGUMENTS', 'There is no SELECT to compare');
}

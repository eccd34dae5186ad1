/** `millrace run`: a query of an artefact, on a database's tables. */
import { artefactWork, exportedQuery } from '../engine/artefacts/run.ts';
import { statementOf } from '../engine/library/database.ts';
import { fail } from '../runtime/errors.ts';
import type { Arguments } from './arguments.ts';
import { withDatabase } from './local.ts';
import { printResult, statementsOf } from './statements.ts';

export async function runArtefact(args: Arguments): Promise<void> {
  const [path = fail('BAD_ARGUMENTS', 'Give a module: millrace run MODULE.mjs [QUERY]'), name] = args.operands;
  const query = await exportedQuery(path, name);
  await withDatabase(args, async (database) => {
    for await (const sql of args.scripts.length > 0 ? statementsOf(args) : [])
      await printResult(args, (asking) => database.batches(statementOf(sql), asking));
    await printResult(args, (asking) => database.batches(artefactWork(query), asking));
  });
}

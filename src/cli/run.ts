/** `millrace run`: a query of an artefact, on a database's tables. */
import { pathToFileURL } from 'node:url';
import { artefactWork } from '../engine/artefacts/run.ts';
import { statementOf } from '../engine/library/database.ts';
import { fail } from '../runtime/errors.ts';
import { suggestion } from '../runtime/suggest.ts';
import type { Arguments } from './arguments.ts';
import { withDatabase } from './local.ts';
import { printResult, statementsOf } from './statements.ts';

async function queryIn(path: string, name: string | undefined): Promise<unknown> {
  const exported = await import(pathToFileURL(path).href).catch((error: Error) =>
    fail('CANNOT_OPEN_FILE', `Cannot load ${path}: ${error.message}`),
  );
  const queries = new Map(Object.entries(exported));
  const names = [...queries.keys()];
  if (name === undefined && names.length !== 1)
    fail('BAD_ARGUMENTS', `Name one of the queries of ${path}: ${names.join(', ')}`);
  return (
    queries.get(name ?? names[0]) ??
    fail('BAD_ARGUMENTS', `${path} has no query ${name}${suggestion(name ?? '', names)}`)
  );
}

export async function runArtefact(args: Arguments): Promise<void> {
  const [path = fail('BAD_ARGUMENTS', 'Give a module: millrace run MODULE.mjs [QUERY]'), name] = args.operands;
  const query = await queryIn(path, name);
  await withDatabase(args, async (database) => {
    for await (const sql of args.scripts.length > 0 ? statementsOf(args) : [])
      await printResult(args, (asking) => database.batches(statementOf(sql), asking));
    await printResult(args, (asking) => database.batches(artefactWork(query), asking));
  });
}

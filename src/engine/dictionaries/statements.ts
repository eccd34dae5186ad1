/** CREATE DICTIONARY and SYSTEM RELOAD. */
import { nameOf } from '../../compiler/analyzer/expressions.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { mapClauses } from '../../compiler/syntax/dictionaries.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { fail } from '../../runtime/errors.ts';
import { fieldsOf } from '../../storage/dictionaries/contents.ts';
import { allEnded } from '../pool/pool.ts';
import { changeSettings } from '../settings.ts';
import type { StatementContext } from '../statements/context.ts';
import { addTable, isSettled } from '../statements/create.ts';
import { constantText } from '../statements/engine-clause.ts';
import { qualifiedName } from '../statements/names.ts';
import { argumentText } from '../tables/engine.ts';
import { layoutOf, shapeOf } from './layout.ts';
import { dictionariesIn, findDictionary } from './registry.ts';
import { sourceOf } from './sources.ts';

/** It is loaded on first use. */
export async function createDictionary(context: StatementContext, statement: ast.CreateDictionary): Promise<void> {
  const { session, environment } = context;
  const name = await context.analyse((scope) => qualifiedName(scope, statement.name));
  if (session.has(name) && !statement.orReplace && !statement.ifNotExists)
    fail('DICTIONARY_ALREADY_EXISTS', `${name[1]} already exists`);
  if (isSettled(context, name, statement)) return;
  if (statement.source.name === 'executable')
    fail('SUPPORT_IS_DISABLED', 'Only a dictionary of the configuration may run a command');
  const definition = await context.analyse((scope) => {
    const clauses = mapClauses(statement, (node, parameter) =>
      parameter === undefined ? formatExpression(node) : constantText(scope, node),
    );
    const dictionary = { ...clauses, database: name[0], definer: session.principal?.name };
    changeSettings(
      environment.settings,
      clauses.settings.map(([setting, sql]) => [setting, argumentText(sql)]),
    );
    const shape = shapeOf(scope, name.join('.'), dictionary, layoutOf(name.join('.'), dictionary));
    sourceOf(context, dictionary, shape);
    const engine = { name: 'Dictionary', args: [], settings: [] };
    return {
      columns: fieldsOf(shape),
      constraints: [],
      engine,
      dictionary,
      comment: statement.comment,
      timeZone: environment.context.timeZone,
    };
  });
  await addTable(context, name, definition, statement);
}

/** Without a name, those that have been used. */
export async function reloadDictionaries(context: StatementContext, { name }: ast.System): Promise<void> {
  const written =
    name &&
    (await context.analyse((scope) => [name.database ?? [], name.table].flat().map((part) => nameOf(scope, part))));
  const chosen = written
    ? [findDictionary(context.environment, written.join('.'))]
    : dictionariesIn(context.session.catalog).flatMap(({ dictionary }) =>
        dictionary.startedAt > 0 ? [dictionary] : [],
      );
  await context.execution.waitFor(allEnded(chosen.map((dictionary) => dictionary.reload())));
}

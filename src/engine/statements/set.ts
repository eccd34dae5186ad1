import { analyseSettings, nameOf } from '../../compiler/analyzer/expressions.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { plainWriter } from '../../runtime/text/write.ts';
import { changeSettings, settingValueOf } from '../settings.ts';
import type { StatementContext } from './context.ts';

const PARAMETER_PREFIX = 'param_';

/** Changes all the settings or, on an error, none. */
export async function set(context: StatementContext, { settings }: ast.SetStatement): Promise<void> {
  const { session } = context;
  await context.analyse((scope) => {
    const changes = analyseSettings(scope, settings);
    session.settings = changes.reduce((changed, change, i) => {
      if (change[0].startsWith(PARAMETER_PREFIX)) return changed;
      return scope.at(settings[i].at, () => changeSettings(changed, [[change[0], settingValueOf(change)]]));
    }, session.settings);
    for (const [name, given] of changes) {
      if (!name.startsWith(PARAMETER_PREFIX) || !given) continue;
      const text = plainWriter(given.type, scope.build.context.timeZone)(given.value);
      session.parameters.set(name.slice(PARAMETER_PREFIX.length), given.value === null ? '\\N' : decodeUtf8(text));
    }
  });
}

export async function use(context: StatementContext, statement: ast.Use): Promise<void> {
  const database = await context.analyse((scope) => nameOf(scope, statement.database));
  context.session.catalog.checkDatabase(database);
  context.session.database = database;
}

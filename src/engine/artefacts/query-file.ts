/** A `.sql` file of schemas and named queries. */

import { splitStatements } from '../../compiler/syntax/parse.ts';
import { failAt, inPlace } from '../../compiler/syntax/source.ts';
import type { PlannedQuery } from '../../packaging/queries-module.ts';
import { fail } from '../../runtime/errors.ts';
import type { Int64Mode } from '../../runtime/javascript/recipes.ts';
import { Planner } from './planner.ts';

const NAME_LINE = /--[ \t]*name:[ \t]*(.*?)\s*$/gm;

/** Words that cannot name a constant in a module. */
const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield __proto__`.split(/\s+/),
);

export function planFile(text: string, int64: Int64Mode): Promise<PlannedQuery[]> {
  return Planner.use(async (planner) => {
    const queries = new Map<string, PlannedQuery>();
    const statements: string[] = [];
    let end = 0;
    for (const { sql, offset } of splitStatements(text)) {
      const refuse = (message: string) => failAt(text, offset, 'BAD_ARGUMENTS', message);
      const name = [...text.slice(end, offset).matchAll(NAME_LINE)].at(-1)?.[1];
      const placed = inPlace(text, sql, offset);
      const statement = planner.parse(placed);
      end = offset + sql.length;
      if (name === undefined) {
        if (statement.kind === 'query') refuse('A query needs a line before it that says -- name: itsName');
        if (!Planner.defines(statement)) refuse('Only SELECT, CREATE without rows, DROP, SET and USE can be compiled');
        await planner.define(placed);
        statements.push(sql);
        continue;
      }
      if (statement.kind !== 'query') refuse(`${name} must be a SELECT`);
      if (!/^[A-Za-z_]\w*$/.test(name) || RESERVED.has(name)) refuse(`'${name}' cannot be the name of a function`);
      if (queries.has(name)) refuse(`Two queries are called ${name}`);
      queries.set(name, await planner.plan(name, { statements, before: statements.length, sql }, int64, placed));
    }
    return queries.size > 0 ? [...queries.values()] : fail('BAD_ARGUMENTS', 'There is no query to compile');
  });
}

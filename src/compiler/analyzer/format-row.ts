import { checkArity } from '../../functions/resolve.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import type { Expr } from '../plan/expression.ts';
import type * as ast from '../syntax/ast.ts';
import { columnName } from './column-names.ts';
import { analyseExpression, analyseValue } from './expressions.ts';
import { expandItem, type Named } from './matchers.ts';
import type { Scope } from './scope.ts';

export const isFormatRow = (name: string): boolean => name === 'formatRow' || name === 'formatRowNoNewline';

/** Unlike other functions, it needs the names of its arguments. */
export function analyseFormatRow(scope: Scope, { name, args }: ast.Call): Expr {
  checkArity({ name, arity: [2, Infinity] }, args.length);
  const { value: format } = analyseValue(scope, args[0]);
  if (typeof format !== 'string') fail('ILLEGAL_TYPE_OF_ARGUMENT', `${name} takes the name of a format first`);
  const items = args
    .slice(1)
    .flatMap(
      (node): Named[] =>
        expandItem(scope, node) ?? [{ value: analyseExpression(scope, node), name: columnName(scope, node) }],
    );
  const fields = items.map((item) => ({ name: item.name, type: item.value.type }));
  const formatter = scope.environment.rowFormatter(decodeUtf8(format), fields, name === 'formatRow');
  return scope.build.apply(
    formatter,
    items.map(({ value }) => value),
  );
}

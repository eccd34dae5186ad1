import { fail } from '../../runtime/errors.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import type { Expr } from '../plan/expression.ts';
import type { SortKey } from '../plan/step.ts';
import type * as ast from '../syntax/ast.ts';
import { analyseList } from './expressions.ts';
import { findIdentifier } from './identifiers.ts';
import type { Named } from './matchers.ts';
import type { Scope } from './scope.ts';

export interface OrderKey extends SortKey {
  readonly item: ast.OrderItem;
}

/** A key of GROUP BY, ORDER BY or LIMIT BY, where a bare number is a position in the select list. */
export function analyseKey(scope: Scope, node: ast.Expression, outputs: readonly Named[]): Expr[] {
  const positional = scope.environment.settings.enable_positional_arguments;
  if (!positional || node.kind !== 'literal' || node.value.kind !== 'integer') return analyseList(scope, [node]);
  const position = Number(node.value.value);
  const output = position === 0 ? undefined : outputs.at(position > 0 ? position - 1 : position);
  if (output) return [output.value];
  return scope.fail(node.at, 'BAD_ARGUMENTS', `There is no column ${position}: the query selects ${outputs.length}`);
}

export function isAllKeyword(scope: Scope, node: ast.Expression): boolean {
  const isAll = node.kind === 'identifier' && node.parts.join().toUpperCase() === 'ALL';
  return isAll && scope.environment.settings.enable_order_by_all && !findIdentifier(scope, node.parts);
}

function holdsString(type: DataType): boolean {
  if (type.kind === 'Nullable') return holdsString(type.inner);
  if (type.kind === 'Array') return holdsString(type.element);
  return type.kind === 'Tuple' ? type.elements.some(holdsString) : type.kind === 'String';
}

/** A language, with a script, a region and the Unicode options that Intl.Collator reads from a tag. */
const LOCALE = /^[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2}|-\d{3})?(-u(-(co|kf|kn)(-[a-z\d]{3,8})?)+)?$/;

function languageTag(locale: string): string {
  const tag = locale.toLowerCase().replaceAll('_', '-');
  const [supported] = LOCALE.test(tag) ? Intl.Collator.supportedLocalesOf(tag) : [];
  return supported ?? fail('UNSUPPORTED_COLLATION_LOCALE', `Unsupported collation locale '${locale}'`);
}

/** An item of the ORDER BY of a query or a window, as a key on an expression that it stands for. */
export function sortKeyOf(scope: Scope, item: ast.OrderItem, expr: Expr): SortKey {
  const { expression: node, descending, nullsFirst, collation: locale } = item;
  if (locale === undefined) return { expr, descending, nullsFirst };
  const collation = scope.at(node.at, () => languageTag(locale));
  if (!holdsString(expr.type)) {
    scope.fail(
      node.at,
      'BAD_COLLATION',
      `COLLATE needs a String, or an array or tuple with one, not ${expr.type.name}`,
    );
  }
  return { expr, descending, nullsFirst, collation };
}

export function analyseOrder(scope: Scope, items: readonly ast.OrderItem[], outputs: readonly Named[]): OrderKey[] {
  return items.flatMap((item) => {
    const node = item.expression;
    const exprs = isAllKeyword(scope, node) ? outputs.map(({ value }) => value) : analyseKey(scope, node, outputs);
    return exprs.map((expr) => ({ ...sortKeyOf(scope, item, expr), item }));
  });
}

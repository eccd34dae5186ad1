/** A text index stores nothing here, but it says how a filter's searches for tokens read their text. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { isText, STRING, withoutNull } from '../../runtime/types/data-type.ts';
import { type Call, type Column, columnsIn, type Expr } from '../plan/expression.ts';
import type * as ast from '../syntax/ast.ts';
import { formatExpression } from '../syntax/format.ts';
import { parseExpression } from '../syntax/parse.ts';
import { analyseStored, namesUsedIn } from './schema.ts';
import type { Scope } from './scope.ts';

/** An index, in one reading of its table. */
interface Declared extends ast.Index {
  analyse(scope: Scope, sql: string): Expr;
}

const TOKEN_SEARCH = /^has(Token|AnyTokens|AllTokens|Phrase)$/;
const DECLARED = new WeakMap<Column, readonly Declared[]>();

/** Notes each index on the columns that it reads. */
export function declareTextIndexes(
  indexes: readonly ast.Index[],
  names: readonly string[],
  columns: readonly Column[],
): void {
  const analyse = (scope: Scope, sql: string) =>
    analyseStored(scope, sql, names, (name) => columns[names.indexOf(name)]);
  for (const index of indexes.filter(({ type }) => /^text\(/i.test(type))) {
    const used = namesUsedIn(index.expression);
    for (const column of columns.filter((_, i) => used.includes(names[i])))
      DECLARED.set(column, [...(DECLARED.get(column) ?? []), { ...index, analyse }]);
  }
}

const indexesOn = (expr: Expr): Declared[] => columnsIn(expr).flatMap((column) => DECLARED.get(column) ?? []);

function optionOf({ type }: ast.Index, name: string): ast.Expression | undefined {
  for (const option of (parseExpression(type) as ast.Call).args) {
    if (option.kind !== 'call' || option.name !== 'equals') continue;
    const [key, value] = option.args;
    if (key.kind === 'identifier' && key.parts[0] === name) return value;
  }
  return undefined;
}

/** The tokenizer as the functions take it in their third argument. */
function tokenizerText(node: ast.Expression): string {
  if (node.kind === 'literal' && node.value.kind === 'string') return node.value.value;
  if (node.kind === 'identifier') return encodeUtf8(node.parts.join('.'));
  return encodeUtf8(node.kind === 'call' && node.args.length === 0 ? node.name : formatExpression(node));
}

/** The text and the needle, as the index has them prepared. An array of needles is taken as it is. */
function preprocessed(scope: Scope, index: Declared, [text, needle]: readonly Expr[]): Expr[] {
  const unsupported = (what: string) =>
    fail('NOT_IMPLEMENTED', `Index ${index.name} has ${what}, which is not supported`);
  if (optionOf(index, 'postprocessor')) unsupported('a postprocessor');
  const preprocessor = optionOf(index, 'preprocessor');
  if (!preprocessor) return [text, needle];
  if (!isText(withoutNull(text.type))) unsupported('a preprocessor of an array');
  const prepared = index.analyse(scope, formatExpression(preprocessor));
  if (needle.type.kind === 'Array') return [prepared, needle];
  const { build } = scope;
  const anew = (expr: Expr): Expr => {
    if (expr === text) return needle;
    return expr.kind === 'call' ? build.call(expr.function.definition.name, expr.args.map(anew)) : expr;
  };
  return [prepared, anew(prepared)];
}

function indexedSearch(scope: Scope, { function: { definition }, args }: Call): Expr | undefined {
  if (!TOKEN_SEARCH.test(definition.name) || args.length !== 2) return undefined;
  const index = indexesOn(args[0]).find((one) => one.analyse(scope, one.expression) === args[0]);
  if (!index) return undefined;
  const tokenizer = definition.name === 'hasToken' ? undefined : optionOf(index, 'tokenizer');
  const last = tokenizer ? [scope.build.constant(STRING, tokenizerText(tokenizer))] : [];
  return scope.build.call(definition.name, [...preprocessed(scope, index, args), ...last]);
}

export function withTextIndexes(scope: Scope, condition: Expr): Expr {
  if (indexesOn(condition).length === 0) return condition;
  return scope.build.rewriter((expr) => (expr.kind === 'call' ? indexedSearch(scope, expr) : undefined))(condition);
}

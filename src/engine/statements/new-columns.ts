/** What holds for a column when a statement declares it, and is not asked of it again. */
import { analyseExpression } from '../../compiler/analyzer/expressions.ts';
import type { ColumnSchema } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import { evaluateAlone } from '../../compiler/plan/evaluate.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import { childrenOf } from '../../compiler/syntax/walk.ts';
import { fail } from '../../runtime/errors.ts';
import { canBeNullable, type DataType, isText, nullable, withoutNull } from '../../runtime/types/data-type.ts';
import { integerShape } from '../../runtime/types/integers.ts';
import { parseDataType } from '../../runtime/types/parse-type.ts';

/** DEFAULT NULL makes a type Nullable. With `byDefault`, so does saying nothing. */
export function withImpliedNull(column: ast.ColumnDefinition, byDefault: boolean): ast.ColumnDefinition {
  const fallback = column.default?.expression;
  const isNull = fallback?.kind === 'literal' && fallback.value.kind === 'null';
  if (!column.type || column.notNull || !(isNull || byDefault)) return column;
  const type = parseDataType(column.type);
  return canBeNullable(type) ? { ...column, type: nullable(type).name } : column;
}

const LONGEST_FIXED = 256;
const PLAIN_CODECS = /^(NONE|LZ4|LZ4HC|ZSTD|Default|ALP)$/;
const OF_NUMBERS = /^(Delta|DoubleDelta|Gorilla|FPC|T64|GCD)$/;

function widthOf(type: DataType): number | undefined {
  if (type.kind === 'Array') return widthOf(type.element);
  const inner = withoutNull(type);
  const bits =
    inner.kind === 'Float' ? inner.bits : inner.kind === 'FixedString' ? inner.length * 8 : integerShape(inner)?.bits;
  return bits && bits / 8;
}

/** With the arguments that ClickHouse fills in. */
function spelledCodec(node: ast.Expression, type: DataType): string {
  const [written, args] = [formatExpression(node), childrenOf(node)];
  const name = written.replace(/\(.*/s, '');
  if (!PLAIN_CODECS.test(name) && !OF_NUMBERS.test(name)) fail('UNKNOWN_CODEC', `Unknown codec ${name}`);
  const given = args.length > 0 ? Number(formatExpression(args[0])) : undefined;
  if (name === 'ZSTD' && given !== undefined && given > 22)
    fail('ILLEGAL_CODEC_PARAMETER', 'The highest level of ZSTD is 22');
  if (name === 'T64' && withoutNull(type).kind === 'Float')
    fail('ILLEGAL_SYNTAX_FOR_CODEC_TYPE', `Codec T64 does not take ${type.name}`);
  if (OF_NUMBERS.test(name) && given === undefined && withoutNull(type).kind === 'String')
    fail('BAD_ARGUMENTS', `Codec ${name} does not take ${type.name}`);
  const takesWidth = name === 'Delta' || name === 'Gorilla';
  if (takesWidth && given !== undefined && ![1, 2, 4, 8].includes(given))
    fail('ILLEGAL_CODEC_PARAMETER', `Codec ${name} takes a width of 1, 2, 4 or 8`);
  const implied = takesWidth ? widthOf(type) : { ZSTD: 1, LZ4HC: 0, FPC: 12 }[name];
  return args.length > 0 ? written : implied === undefined ? name : `${name}(${implied})`;
}

function checkType(scope: Scope, type: DataType): void {
  const { settings } = scope.environment;
  const inner = withoutNull(type);
  if (
    type.lowCardinality &&
    !isText(inner) &&
    inner.kind !== 'UUID' &&
    !settings.allow_suspicious_low_cardinality_types
  )
    fail(
      'SUSPICIOUS_TYPE_FOR_LOW_CARDINALITY',
      `${type.name} needs the setting allow_suspicious_low_cardinality_types`,
    );
  if (inner.kind === 'FixedString' && inner.length > LONGEST_FIXED && !settings.allow_suspicious_fixed_string_types)
    fail('ILLEGAL_COLUMN', `${type.name} needs the setting allow_suspicious_fixed_string_types`);
  if (inner.kind === 'Array' || inner.kind === 'Map') checkType(scope, inner.element);
  if (inner.kind === 'Tuple') for (const element of inner.elements) checkType(scope, element);
}

const hasSubquery = (node: ast.Expression): boolean => node.kind === 'subquery' || childrenOf(node).some(hasSubquery);

/** Refuses what ClickHouse does of a column as it is written. */
export function checkWritten(scope: Scope, { name, type, default: given, at }: ast.ColumnDefinition): void {
  const declared = type === undefined ? undefined : parseDataType(type);
  const fallback = given?.expression;
  scope.at(at, () => {
    if (declared) checkType(scope, declared);
    if (fallback && hasSubquery(fallback))
      fail('THERE_IS_NO_DEFAULT_VALUE', `The default of ${name} cannot have a subquery`);
    if (declared && fallback?.kind === 'literal' && fallback.value.kind === 'string')
      evaluateAlone(scope.build.cast(analyseExpression(scope, fallback), declared));
  });
}

export function checkStorable({ name, type }: ColumnSchema): void {
  if (/\bNothing\b/.test(type.name.replace(/'(\\.|[^'])*'/g, '')))
    fail('DATA_TYPE_CANNOT_BE_USED_IN_TABLES', `Column ${name} cannot have the type ${type.name}`);
}

export function withCheckedCodec(column: ColumnSchema): ColumnSchema {
  if (!column.codec) return column;
  const codecs = childrenOf(parseExpression(`tuple(${column.codec})`));
  return { ...column, codec: codecs.map((node) => spelledCodec(node, column.type)).join(', ') };
}

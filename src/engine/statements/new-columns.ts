/** What holds for a column when a statement declares it, and is not asked of it again. */
import type { ColumnSchema } from '../../compiler/analyzer/schema.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import { childrenOf } from '../../compiler/syntax/walk.ts';
import { fail } from '../../runtime/errors.ts';
import { canBeNullable, type DataType, nullable, withoutNull } from '../../runtime/types/data-type.ts';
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

export function withCheckedCodec(column: ColumnSchema): ColumnSchema {
  if (!column.codec) return column;
  const codecs = childrenOf(parseExpression(`tuple(${column.codec})`));
  return { ...column, codec: codecs.map((node) => spelledCodec(node, column.type)).join(', ') };
}

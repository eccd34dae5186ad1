/** Expressions as SQL that means the same on any server, from ClickHouse 18.16 on. */
import { plainWriter } from '../../runtime/text/write.ts';
import { type DataType, STRING, withoutNull } from '../../runtime/types/data-type.ts';
import { fullType } from '../../runtime/types/rebuild.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { Call, Expr } from '../plan/expression.ts';
import type { ExpressionBuilder } from '../plan/expression-builder.ts';
import type { Scan } from '../plan/step.ts';

const COMPARISONS = /^(equals|notEquals|less|lessOrEquals|greater|greaterOrEquals)$/;
const PORTABLE =
  /^(and|or|not|isNull|isNotNull|plus|minus|multiply|divide|intDiv|modulo|negate|abs|if|like|notLike|length|lower|upper|empty|notEmpty|startsWith|endsWith)$/;
/** These take a time zone after a time. */
const ZONED = /^to(Date|Year|Month|DayOfMonth|Hour|Minute|YYYYMM|YYYYMMDD|Monday|StartOf(Year|Quarter|Month))$/;

/** Every byte but the plain ones is escaped, so that the text need not be UTF-8. */
const stringOf = (bytes: string): string =>
  `'${bytes.replace(/[^ -&(-[\]-~]/g, (sign) => `\\x${sign.charCodeAt(0).toString(16).padStart(2, '0')}`)}'`;

function constantSql(value: Value, declared: DataType): string | undefined {
  const type = withoutNull(fullType(declared));
  if (value === null) return undefined;
  if (type.kind === 'String') return stringOf(value as string);
  if (type.kind === 'Int') return type.bits <= 64 && !type.bool ? `to${type.name}(${value})` : undefined;
  if (type.kind === 'Date' || type.kind === 'DateTime')
    return `to${type.kind}(toUInt${type.kind === 'Date' ? 16 : 32}(${value}))`;
  return type.name === 'Float64' && Number.isFinite(value)
    ? `toFloat64(${plainWriter(type, 'UTC')(value)})`
    : undefined;
}

const kindOf = ({ type }: Expr): DataType['kind'] => withoutNull(type).kind;

function membersSql(value: Expr, { type, constant }: Expr): string | undefined {
  const [types, members] =
    type.kind === 'Tuple' ? [type.elements, constant as readonly Value[]] : [[type], [constant ?? null]];
  const isAlike =
    value.type.kind !== 'Nullable' &&
    /^(Int|String)$/.test(kindOf(value)) &&
    types.every(({ kind }) => kind === kindOf(value));
  return isAlike && members.length > 0
    ? `(${members.map((member) => (typeof member === 'string' ? stringOf(member) : member)).join(', ')})`
    : undefined;
}

/** Undefined for what has to be computed here. */
export function shardSql(expr: Expr, scan: Scan, build: ExpressionBuilder): string | undefined {
  const field = scan.reads.find(({ column }) => column === expr)?.field;
  if (field !== undefined) return scan.table.shards?.query.values[field];
  if (expr.constant !== undefined) return constantSql(expr.constant, expr.type);
  // An old server computes every branch and condition, so nothing that can fail goes to one.
  if (expr.kind !== 'call' || expr.function.definition.hosted || expr.traits.canThrow) return undefined;
  const { name } = expr.function.definition;
  if (name === 'in' || name === 'notIn') {
    const [value, members] = [shardSql(expr.args[0], scan, build), membersSql(expr.args[0], expr.args[1])];
    return value && members && `(${value} ${name === 'in' ? 'IN' : 'NOT IN'} ${members})`;
  }
  const args = portableArguments(expr, build)?.map((arg) => shardSql(arg, scan, build));
  return args?.every((arg) => arg !== undefined) ? `${name}(${args.join(', ')})` : undefined;
}

/** A shard may be in another time zone, and an old one has other rules for decimals and for mixing kinds. */
function portableArguments(
  {
    function: {
      definition: { name },
      signature,
    },
    args,
  }: Call,
  build: ExpressionBuilder,
): readonly Expr[] | undefined {
  const kinds = args.map(kindOf);
  if (ZONED.test(name) && args.length === 1) {
    const type = withoutNull(args[0].type);
    if (type.kind === 'DateTime') return [args[0], build.constant(STRING, type.timeZone ?? signature.context.timeZone)];
    return type.kind === 'Date' ? args : undefined;
  }
  const time = args.find((arg) => /^Date(Time)?$/.test(kindOf(arg)) && arg.constant === undefined);
  if (time && COMPARISONS.test(name)) {
    const alike = args.map((arg) =>
      kindOf(arg) === 'String' && arg.constant !== undefined ? build.cast(arg, withoutNull(fullType(time.type))) : arg,
    );
    return alike.every((arg) => kindOf(arg) === kindOf(time)) ? alike : undefined;
  }
  const isPlain =
    name.startsWith('is') ||
    kinds.every((kind) => kind === 'Int' || kind === 'Float') ||
    kinds.every((kind) => kind === 'String');
  return isPlain && (COMPARISONS.test(name) || PORTABLE.test(name)) ? args : undefined;
}

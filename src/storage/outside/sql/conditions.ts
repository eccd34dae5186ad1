/** A condition in a server's SQL, as far as the server keeps every row that Millrace would. */
import type { QueryContext } from '../../../functions/definition.ts';
import { isUtf8 } from '../../../runtime/regex/engines.ts';
import { type Condition, weakened } from '../../../runtime/table.ts';
import { type DataType, type Field, withoutNull } from '../../../runtime/types/data-type.ts';
import { fullType } from '../../../runtime/types/rebuild.ts';
import type { Value } from '../../../runtime/types/value.ts';
import type { Dialect, RemoteColumn, Spelling } from './dialect.ts';
import { valuePrinter } from './values.ts';

/** A longer list is not worth sending. */
const MOST_MEMBERS = 10_000;

export function constantWriter(
  dialect: Dialect,
  type: DataType,
  spelling: Spelling,
  context: QueryContext,
): (value: Value) => string {
  const print = valuePrinter(type, spelling, context, false);
  return /^(Int|Decimal)$/.test(withoutNull(type).kind) ? print : (value) => dialect.literal(print(value), spelling);
}

/** Whether a value that is read as `own` is the one that the server has. A time without a zone can be read two ways. */
function isFaithful(own: DataType, { type: declared, spelling }: RemoteColumn, context: QueryContext): boolean {
  const type = withoutNull(declared);
  if (own.kind === 'Int' && type.kind === 'Int')
    return (
      own.name !== 'Bool' && (own.signed === type.signed ? own.bits >= type.bits : own.signed && own.bits > type.bits)
    );
  return (
    own.name === type.name && (!own.kind.startsWith('DateTime') || spelling === 'instant' || context.timeZone === 'UTC')
  );
}

export interface Subject {
  readonly dialect: Dialect;
  readonly fields: readonly Field[];
  /** For each field. */
  readonly columns: readonly RemoteColumn[];
  readonly context: QueryContext;
}

export function conditionText(condition: Condition, subject: Subject): string | undefined {
  if ('parts' in condition) {
    const parts = weakened(
      condition.kind,
      condition.parts.map((part) => conditionText(part, subject)),
    );
    return parts && `(${parts.join(` ${condition.kind} `)})`;
  }
  const { dialect, context } = subject;
  const [type, column] = [fullType(subject.fields[condition.field].type), subject.columns[condition.field]];
  const name = dialect.quoteName(column.name);
  // A NULL is read as a default, which may pass.
  const hidesNulls = column.isNullable && type.kind !== 'Nullable';
  if (!('value' in condition || 'values' in condition)) return hidesNulls ? undefined : `${name} ${condition.kind}`;

  const values = 'values' in condition ? condition.values : [condition.value];
  const isSendable = (value: Value) =>
    typeof value !== 'string' ||
    (!value.includes('\0') && (column.compares === 'equal ASCII' ? !/[\x80-\xff]/.test(value) : isUtf8(value)));
  const compares = condition.kind === 'IN' ? column.compares !== undefined : column.compares === 'all';
  if (
    !compares ||
    !isFaithful(withoutNull(type), column, context) ||
    values.length > MOST_MEMBERS ||
    !values.every(isSendable)
  )
    return undefined;
  const texts = values.map(constantWriter(dialect, type, column.spelling, context));
  const test = condition.kind === 'IN' ? `${name} IN (${texts.join(', ')})` : `${name} ${condition.kind} ${texts[0]}`;
  return hidesNulls ? `(${test} OR ${name} IS NULL)` : test;
}

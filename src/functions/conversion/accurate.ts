/** The conversions of accurateCast, which refuse to wrap or round a number. */
import { fail } from '../../runtime/errors.ts';
import { MAX_DATETIME } from '../../runtime/time/calendar.ts';
import { type DataType, isText, withoutLowCardinality, withoutNull } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { QueryContext } from '../definition.ts';
import { type Attempt, type Conversion, plainConversion } from './conversion.ts';
import { conversionBy } from './convert.ts';
import { catching, exactNumber } from './exact.ts';
import { scalarConversion } from './scalars.ts';
import { parsing, textAttempt } from './text.ts';

/** The attempt for the pairs where accurateCast refuses a number that CAST would take. */
function strictNumber(from: DataType, to: DataType, context: QueryContext): Attempt | undefined {
  if (from.kind !== 'Int' && from.kind !== 'Float') return undefined;
  if (to.kind === 'Float' || (to.kind === 'Int' && !to.bool)) return exactNumber(from, to);
  if (to.kind !== 'Date' && to.kind !== 'DateTime') return undefined;
  const { run } = scalarConversion(from, to, context);
  return (value) => (Number(value) >= 0 && Number(value) <= MAX_DATETIME ? run(value) : undefined);
}

export function accurateConversion(from: DataType, to: DataType, context: QueryContext): Conversion {
  const rule = (source: DataType, target: DataType): Conversion => {
    if (isText(source) && target.kind !== 'String')
      return parsing(target, textAttempt(source, target, context, 'reject'));
    const strict = strictNumber(source, target, context);
    if (!strict) return scalarConversion(source, target, context);
    const refuse = (value: Value) => fail('CANNOT_CONVERT_TYPE', `${target.name} cannot hold ${value} exactly`);
    return plainConversion((value: Value) => strict(value) ?? refuse(value), true);
  };
  return conversionBy(rule, from, to);
}

/** Gives undefined for NULL, and where accurateConversion would throw. */
export function accurateAttempt(from: DataType, to: DataType, context: QueryContext): Attempt {
  const [source, target] = [from, to].map((type) => withoutLowCardinality(withoutNull(type)));
  const attempt =
    isText(source) && target.kind !== 'String'
      ? textAttempt(source, target, context, 'reject')
      : (strictNumber(source, target, context) ?? catching(accurateConversion(source, target, context).run));
  return (value) => (value === null ? undefined : attempt(value));
}

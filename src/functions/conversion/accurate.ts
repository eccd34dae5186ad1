/** The conversions of accurateCast, which refuse to wrap or round a number. */
import { js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asBoxed, numberOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { inexact } from '../../runtime/kernels/failures.ts';
import { MAX_DATETIME } from '../../runtime/time/calendar.ts';
import {
  type DataType,
  type IntType,
  isText,
  withoutLowCardinality,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { integerShape, rangeOfType } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { QueryContext } from '../definition.ts';
import { type Attempt, type Conversion, plainConversion } from './conversion.ts';
import { conversionBy, orNull, readsAsNull, type ScalarRule } from './convert.ts';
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

/** Between integers, for a value that is a number, or two words that stay two. */
function emitChecked(g: Emitter, operand: Operand, to: IntType): Operand | undefined {
  const refuse = () => g.line(js`${g.kernel('inexact')}(${g.bind(to.name)}, ${asBoxed(g, operand)});`);
  if (operand.form === 'words' && to.bits === 64) {
    if (integerShape(operand.type)?.signed !== to.signed) g.if(js`${operand.high} < 0`, refuse);
    return { ...operand, type: to };
  }
  if (operand.form !== 'number' || !operand.range) return undefined;
  const { value, range } = operand;
  const { min, max } = rangeOfType(to) ?? { min: to.signed ? -Infinity : 0, max: Infinity };
  if (range.min < min) g.if(js`${value} < ${min}`, refuse);
  if (range.max > max) g.if(js`${value} > ${max}`, refuse);
  const clamped = (bound: number) => Math.min(Math.max(bound, min), max);
  return numberOperand(g, to, value, { min: clamped(range.min), max: clamped(range.max) });
}

export function accurateConversion(from: DataType, to: DataType, context: QueryContext): Conversion {
  const rule: ScalarRule = (source, target, mayBeNull) => {
    if (isText(source) && target.kind !== 'String') {
      const attempt = textAttempt(source, target, context, 'reject');
      return mayBeNull && readsAsNull(target) ? orNull(attempt) : parsing(target, attempt);
    }
    const strict = strictNumber(source, target, context);
    if (!strict) return scalarConversion(source, target, context);
    const plain = plainConversion((value: Value) => strict(value) ?? inexact(target.name, value), true);
    return source.kind === 'Int' && target.kind === 'Int'
      ? { ...plain, emit: (g, operand) => emitChecked(g, operand, target) }
      : plain;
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

/** The conversion between any two types, with CAST's meaning. */
import { choose } from '../../fragments/choose.ts';
import { FALSE, js, not, TRUE } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { constantOperand, payloadOf, withNull } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { fail } from '../../runtime/errors.ts';
import { rejectNull } from '../../runtime/kernels/convert.ts';
import { type DataType, isText, withoutLowCardinality, withoutNull } from '../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import type { QueryContext } from '../definition.ts';
import { containerConversion } from './containers.ts';
import { type Attempt, type Conversion, plainConversion, relabelling } from './conversion.ts';
import { scalarConversion } from './scalars.ts';
import { textAttempt } from './text.ts';

export type { Conversion } from './conversion.ts';
export { exactConversion } from './exact.ts';

/** How values that are neither Nullable nor containers convert. `orNull` says that the result may be NULL. */
export type ScalarRule = (from: DataType, to: DataType, orNull: boolean) => Conversion;

/** NULL where the attempt fails. */
export function orNull(attempt: Attempt): Conversion {
  return plainConversion((value: Value) => attempt(value) ?? null);
}

function constantly(type: DataType): Conversion {
  const value = defaultValue(type);
  return { run: () => value, emit: (g) => constantOperand(g, type, value), canThrow: false, cheap: true };
}

/** Converts only where the operand is not NULL, because the filler under a NULL might not convert. */
function emitWherePresent(g: Emitter, operand: Operand, to: DataType, inner: Conversion): Operand | undefined {
  let converted: Operand | undefined;
  const absent = () => constantOperand(g, to, null);
  const present = () => {
    converted = inner.emit?.(g, payloadOf(operand));
    return converted ?? absent();
  };
  const result = choose(g, to, [{ test: () => not(operand.isNull ?? FALSE), value: present }], absent);
  return converted && result;
}

function keepingNull(to: DataType, inner: Conversion): Conversion {
  const { run, emit, canThrow } = inner;
  return {
    ...inner,
    run: (value) => (value === null ? null : run(value)),
    emit:
      emit &&
      ((g, operand) => {
        const isNull = operand.isNull ?? FALSE;
        if (canThrow && isNull !== FALSE) return emitWherePresent(g, operand, to, inner);
        const result = emit(g, payloadOf(operand));
        return result && withNull(g, result, to, isNull);
      }),
  };
}

function rejectingNull(inner: Conversion): Conversion {
  const { run, emit } = inner;
  return {
    ...inner,
    canThrow: true,
    run: (value) => (value === null ? rejectNull() : run(value)),
    emit:
      emit &&
      ((g, operand) => {
        g.if(operand.isNull ?? TRUE, () => g.line(js`${g.kernel('rejectNull')}();`));
        return emit(g, payloadOf(operand));
      }),
  };
}

/** Walks Nullable and containers, and leaves the rest to `rule`. */
export function conversionBy(rule: ScalarRule, given: DataType, to: DataType, mayBeNull = false): Conversion {
  const from = withoutLowCardinality(given);
  if (from.name === withoutLowCardinality(to).name) return relabelling(to);
  if (from.kind === 'Nothing') return constantly(to);
  if (withoutNull(from).kind === 'Nothing') {
    if (to.kind === 'Nullable') return constantly(to);
    return plainConversion(() => fail('CANNOT_CONVERT_TYPE', `Cannot convert NULL to ${to.name}`), true);
  }
  if (to.kind === 'Nullable') return keepingNull(to, conversionBy(rule, withoutNull(from), to.inner, true));
  if (from.kind === 'Nullable') return rejectingNull(conversionBy(rule, from.inner, to));
  return containerConversion(from, to, (a, b) => conversionBy(rule, a, b)) ?? rule(from, to, mayBeNull);
}

/** Whether text that does not parse is NULL in the type's Nullable form. */
export const readsAsNull = ({ kind, name }: DataType): boolean =>
  kind !== 'String' && kind !== 'Enum' && name !== 'Bool';

/** Throws at once if the types do not convert. */
export function conversion(from: DataType, to: DataType, context: QueryContext): Conversion {
  const rule: ScalarRule = (source, target, mayBeNull) => {
    if (isText(source) && mayBeNull && readsAsNull(target))
      return orNull(textAttempt(source, target, context, 'reject'));
    return scalarConversion(source, target, context);
  };
  return conversionBy(rule, from, to);
}

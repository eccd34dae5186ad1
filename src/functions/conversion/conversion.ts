/** What a conversion is, and the simplest ones. */
import type { Emitter } from '../../fragments/emitter.ts';
import type { Operand } from '../../fragments/operand.ts';
import type { ErrorName } from '../../runtime/error-codes.ts';
import { fail } from '../../runtime/errors.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { StrictBinding } from '../definition.ts';

export interface Conversion {
  readonly run: (value: Value) => Value;
  readonly emit?: (g: Emitter, operand: Operand) => Operand | undefined;
  readonly canThrow: boolean;
  readonly cheap: boolean;
}

/** A conversion that gives undefined for a value that it cannot convert. */
export type Attempt = (value: Value) => Value | undefined;

/** Between types whose values, and whose forms in generated code, are the same. */
export function relabelling(type: DataType): Conversion {
  return { run: (value) => value, emit: (_, operand) => ({ ...operand, type }), canThrow: false, cheap: true };
}

export function plainConversion(run: (value: never) => Value, canThrow = false): Conversion {
  return { run: run as Conversion['run'], canThrow, cheap: false };
}

export function composed(first: Conversion, second: Conversion): Conversion {
  return {
    run: (value) => second.run(first.run(value)),
    emit(g, operand) {
      const middle = first.emit?.(g, operand);
      return middle && second.emit?.(g, middle);
    },
    canThrow: first.canThrow || second.canThrow,
    cheap: first.cheap && second.cheap,
  };
}

/** A function that converts one of its arguments, and uses the others only to choose how. */
export function bindingOf(type: DataType, { run, emit, canThrow, cheap }: Conversion, index = 0): StrictBinding {
  return {
    type,
    canThrow,
    cheap,
    run: index === 0 ? run : (...args: Value[]) => run(args[index]),
    emit: emit && ((g, args) => emit(g, args[index])),
  };
}

/** ClickHouse has several codes for a pair of types that do not convert. */
function codeForPair(from: DataType, to: DataType): ErrorName {
  const isContainer = ({ kind }: DataType) => kind === 'Array' || kind === 'Tuple' || kind === 'Map';
  const isScaled = ({ kind }: DataType) => kind === 'Decimal' || kind === 'DateTime64';
  if (isContainer(to)) return 'TYPE_MISMATCH';
  if (from.kind === 'Time64') return 'CANNOT_CONVERT_TYPE';
  if (to.kind === 'FixedString') return 'NOT_IMPLEMENTED';
  if (to.kind === 'Decimal' && /^(Date|Time)/.test(from.kind)) return 'ILLEGAL_COLUMN';
  if (isScaled(to) || to.kind === 'Enum' || to.kind === 'Nothing') return 'CANNOT_CONVERT_TYPE';
  if (isContainer(from)) return 'ILLEGAL_TYPE_OF_ARGUMENT';
  if (from.kind === 'Decimal') return to.kind === 'Interval' ? 'ILLEGAL_TYPE_OF_ARGUMENT' : 'ILLEGAL_COLUMN';
  return from.kind === 'DateTime64' && to.kind === 'Interval' ? 'CANNOT_CONVERT_TYPE' : 'NOT_IMPLEMENTED';
}

export function cannotConvert(from: DataType, to: DataType): never {
  return fail(codeForPair(from, to), `Cannot convert ${from.name} to ${to.name}`);
}

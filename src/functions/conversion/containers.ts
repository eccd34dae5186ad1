/** Conversions of arrays, tuples and maps, element by element. */
import { type Code, js } from '../../fragments/code.ts';
import { asFields, asList, constantOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { fail } from '../../runtime/errors.ts';
import {
  type ArrayType,
  arrayType,
  type DataType,
  type MapType,
  type TupleType,
  tupleType,
} from '../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { type Conversion, cannotConvert, composed, plainConversion } from './conversion.ts';

type Converter = (from: DataType, to: DataType) => Conversion;
type List = readonly Value[];

/** A Map's pairs convert by position, whatever the names on the other side. */
export function elementOf(type: ArrayType | MapType): DataType {
  return type.kind === 'Map' ? tupleType([type.key, type.value]) : type.element;
}

function listConversion(element: Conversion, to: ArrayType | MapType): Conversion {
  return {
    canThrow: element.canThrow,
    cheap: false,
    run: (list) => (list as List).map((item) => element.run(item)),
    emit(g, operand) {
      // An element is converted only when it is read, which would hide an error in the others.
      if (element.canThrow) return undefined;
      const list = asList(g, operand);
      const convert = (position: Code) => element.emit?.(g, list.element(position));
      if (!g.within(g.branch(), () => convert(js`0`))) return undefined;
      const read = (position: Code) => ({ ...(convert(position) as Operand), type: to.element });
      return { type: to, form: 'list', start: list.start, end: list.end, element: read };
    },
  };
}

/** For each element of `to`, where it is in `from`: by name if both have names, and -1 if it is missing. */
export function tupleSources(from: TupleType, to: TupleType): readonly number[] {
  const { names } = from;
  if (names && to.names) return to.names.map((name) => names.indexOf(name));
  return from.elements.length === to.elements.length ? to.elements.map((_, i) => i) : cannotConvert(from, to);
}

function tupleConversion(from: TupleType, to: TupleType, convert: Converter): Conversion {
  const parts = tupleSources(from, to).map((source, i) => {
    const type = to.elements[i];
    return { source, type, conversion: source < 0 ? undefined : convert(from.elements[source], type) };
  });
  return {
    canThrow: parts.some(({ conversion }) => conversion?.canThrow),
    cheap: parts.every(({ conversion }) => conversion?.cheap ?? true),
    run: (tuple) =>
      parts.map(({ source, type, conversion }) =>
        conversion ? conversion.run((tuple as List)[source]) : defaultValue(type),
      ),
    emit(g, operand) {
      const given = asFields(g, operand);
      const fields = parts.map(({ source, type, conversion }) =>
        conversion ? conversion.emit?.(g, given[source]) : constantOperand(g, type, defaultValue(type)),
      );
      return fields.every((field) => field !== undefined) ? { type: to, form: 'tuple', fields } : undefined;
    },
  };
}

function zipPairs([keys, values]: readonly List[]): Value {
  if (keys.length !== values.length) fail('TYPE_MISMATCH', 'A Map needs as many values as keys');
  return keys.map((key, i) => [key, values[i]]);
}

function depthOf(type: DataType): number {
  return type.kind === 'Array' ? 1 + depthOf(type.element) : 0;
}

/** Undefined unless both types are containers. */
export function containerConversion(from: DataType, to: DataType, convert: Converter): Conversion | undefined {
  if (from.kind === 'Tuple' && to.kind === 'Tuple') return tupleConversion(from, to, convert);
  if (from.kind === 'Tuple' && to.kind === 'Map') {
    if (from.elements.length !== 2 || from.elements.some(({ kind }) => kind !== 'Array')) cannotConvert(from, to);
    const lists = tupleType([arrayType(to.key), arrayType(to.value)]);
    return composed(tupleConversion(from, lists, convert), plainConversion(zipPairs, true));
  }
  if ((from.kind !== 'Array' && from.kind !== 'Map') || (to.kind !== 'Array' && to.kind !== 'Map')) return undefined;
  const [source, target] = [elementOf(from), elementOf(to)];
  const isEmpty = /^(Array\()*Nothing\)*$/.test(source.name);
  const arePairs = source.kind === 'Tuple' && target.kind === 'Tuple';
  const needsPairs = from.kind === 'Map' || to.kind === 'Map';
  if (!isEmpty && (depthOf(source) !== depthOf(target) || (needsPairs && !arePairs))) cannotConvert(from, to);
  return listConversion(convert(source, target), to);
}

/** Making operands, and moving a value from one form to another. */
import { bytesOf } from '../runtime/bytes.ts';
import type { Dictionary } from '../runtime/columns/column.ts';
import { fail } from '../runtime/errors.ts';
import { type DataType, isText, UINT8, withoutNull } from '../runtime/types/data-type.ts';
import {
  fitsInt32,
  integerShape,
  type Range,
  rangeFits,
  rangeOfType,
  safeRange,
  usesBigInt,
} from '../runtime/types/integers.ts';
import { defaultValue, type Value } from '../runtime/types/value.ts';
import { all, type Code, FALSE, join, js, not, TRUE } from './code.ts';
import type { Emitter } from './emitter.ts';
import type { BytesForm, DictionaryAccess, ListForm, Operand, WordsForm } from './operand.ts';

export const TWO_TO_32 = 4294967296;

/** A float, or an integer that is already within its range (by default, that of a type of up to 32 bits). */
export function numberOperand(g: Emitter, type: DataType, value: Code, range = rangeOfType(type)): Operand {
  return { type, form: 'number', value: g.const('value', value), range };
}

/** A UInt8 (or Bool) of 0 or 1 from a JavaScript boolean. */
export function testOperand(g: Emitter, test: Code, type: DataType = UINT8): Operand {
  const name = g.const('test', test);
  return { type, form: 'number', value: js`(+${name})`, range: { min: 0, max: 1 }, test: name };
}

export function wordsOperand(g: Emitter, type: DataType, low: Code, high: Code): Operand {
  return { type, form: 'words', low: g.const('low', low), high: g.const('high', high) };
}

export function bytesOperand(g: Emitter, type: DataType, bytes: Code, start: Code, end: Code): Operand {
  return {
    type,
    form: 'bytes',
    bytes: g.const('bytes', bytes),
    start: g.const('start', start),
    end: g.const('end', end),
  };
}

/** An integer of any type from a whole number in `range`, wrapped if the type may not hold it. */
export function wrappedOperand(g: Emitter, type: DataType, value: Code, range: Range): Operand {
  const shape = integerShape(type) ?? fail('LOGICAL_ERROR', `${type.name} is not an integer`);
  if (rangeFits(range, shape)) return numberOperand(g, type, value, range);
  if (shape.bits <= 32) {
    const shift = 32 - shape.bits;
    if (shape.signed)
      return numberOperand(g, type, shift ? js`(${value}) << ${shift} >> ${shift}` : js`(${value}) | 0`);
    return numberOperand(g, type, shift ? js`(${value}) & ${2 ** shape.bits - 1}` : js`(${value}) >>> 0`);
  }
  const exact = numberOperand(g, type, value, range);
  if (shape.bits === 64) return { type, ...asWords(g, exact) };
  return fromBoxed(g, type, js`BigInt.asUintN(${shape.bits}, ${asBoxed(g, exact)})`);
}

export function sharedDictionary(g: Emitter, shared: Dictionary): DictionaryAccess {
  return g.within(g.prologue, () =>
    g.once(shared, () => {
      const object = g.bind(shared);
      const offsets = g.const('entryOffsets', js`${object}.entries.offsets`);
      return { object, offsets, bytes: g.const('entryBytes', js`${object}.entries.bytes`), shared };
    }),
  );
}

export function constantOperand(g: Emitter, type: DataType, constant: Value): Operand {
  if (type.kind === 'Nullable') {
    const inner = constantOperand(g, type.inner, constant ?? defaultValue(type.inner));
    return { ...inner, type, constant, isNull: constant === null ? TRUE : FALSE };
  }
  if (type.kind === 'Tuple') {
    const fields = type.elements.map((element, i) => constantOperand(g, element, (constant as readonly Value[])[i]));
    return { type, constant, form: 'tuple', fields };
  }
  if (type.kind === 'Float') return { type, constant, form: 'number', value: g.bind(constant) };
  const range = integerShape(type) && safeRange(Number(constant), Number(constant));
  if (range) return { type, constant, form: 'number', value: g.bind(range.min), range };
  if (integerShape(type)?.bits === 64) {
    const word = (shift: bigint) => g.bind(Number(BigInt.asIntN(32, (constant as bigint) >> shift)));
    return { type, constant, form: 'words', low: word(0n), high: word(32n) };
  }
  return { type, constant, form: 'boxed', value: g.bind(constant) };
}

/** An operand from an expression that gives a plain Value. */
export function fromBoxed(g: Emitter, type: DataType, expression: Code): Operand {
  const value = g.const('value', expression);
  if (type.kind === 'Nullable') {
    const inner = fromBoxed(g, type.inner, js`${value} ?? ${g.bind(defaultValue(type.inner))}`);
    return { ...inner, type, isNull: g.const('isNull', js`${value} === null`) };
  }
  if (type.kind === 'Float' || (integerShape(type) && !usesBigInt(type))) return numberOperand(g, type, value);
  return { type, form: 'boxed', value };
}

/** Computes in the prologue a value that is the same for every row, and leaves it in the form that loops read fastest. */
export function hoisted(g: Emitter, compute: () => Operand): Operand {
  return g.within(g.prologue, (): Operand => {
    const operand = compute();
    const { type, isNull } = operand;
    const inner = withoutNull(type);
    // This tells V8 once what each use would otherwise check.
    if (operand.form === 'number' && operand.range && !operand.test && fitsInt32(operand.range))
      return { ...operand, value: g.const('value', js`${operand.value} | 0`) };
    if (operand.form !== 'boxed') return operand;
    if (isText(inner)) return { type, isNull, ...asBytes(g, operand) };
    if (rangeOfType(inner)) return { ...numberOperand(g, inner, asDouble(g, operand)), type, isNull };
    return integerShape(inner)?.bits === 64 ? { type, isNull, ...asWords(g, operand) } : operand;
  });
}

/** The value of a Nullable operand where it is not NULL. */
export function payloadOf(operand: Operand): Operand {
  if (!operand.isNull) return operand;
  return { ...operand, type: withoutNull(operand.type), isNull: undefined, constant: operand.constant ?? undefined };
}

/** The operand as a value of a Nullable type, which is NULL where it already was or where `isNull` holds. */
export function withNull(g: Emitter, operand: Operand, type: DataType, isNull: Code): Operand {
  if (isNull === FALSE) return { ...operand, type, isNull: operand.isNull ?? FALSE };
  const combined = operand.isNull && operand.isNull !== FALSE ? js`${isNull} || ${operand.isNull}` : isNull;
  return { ...operand, type, constant: undefined, isNull: g.const('isNull', combined) };
}

/** The plain Value. */
export function asBoxed(g: Emitter, operand: Operand): Code {
  if (operand.constant !== undefined && operand.form !== 'boxed') return g.bind(operand.constant);
  if (operand.isNull) return g.const('value', js`${operand.isNull} ? null : ${asBoxed(g, payloadOf(operand))}`);
  switch (operand.form) {
    case 'boxed':
      return operand.value;
    case 'number':
      return usesBigInt(operand.type) ? g.const('value', js`${g.kernel('toBigInt')}(${operand.value})`) : operand.value;
    case 'words': {
      const convert = g.kernel(integerShape(operand.type)?.signed ? 'signedFromWords' : 'unsignedFromWords');
      return g.const('value', js`${convert}(${operand.low}, ${operand.high})`);
    }
    case 'bytes':
    case 'code': {
      const { bytes, start, end } = asBytes(g, operand);
      return g.const('text', js`${g.kernel('byteString')}(${bytes}, ${start}, ${end})`);
    }
    case 'lambda': {
      const [name, names] = [g.name('lambda'), operand.parameters.map(() => g.name('given'))];
      g.block(js`const ${name} = (${join(names)}) =>`, () => {
        const result = operand.apply(operand.parameters.map((type, i) => fromBoxed(g, type, names[i])));
        g.line(js`return ${asBoxed(g, result)};`);
      });
      return name;
    }
    case 'tuple':
      return g.const('tuple', js`[${join(operand.fields.map((field) => asBoxed(g, field)))}]`);
    case 'list': {
      const array = g.const('array', js`[]`);
      g.for(operand.start, operand.end, (i) => g.line(js`${array}.push(${asBoxed(g, operand.element(i))});`));
      return array;
    }
  }
}

/** The nearest double to a float or to an integer of any width. A Decimal is not scaled. */
export function asDouble(g: Emitter, operand: Operand): Code {
  if (operand.form === 'number') return operand.value;
  if (operand.form === 'boxed') return g.const('value', js`Number(${operand.value})`);
  const { low, high } = asWords(g, operand);
  const top = integerShape(withoutNull(operand.type))?.signed ? high : js`(${high} >>> 0)`;
  return g.const('value', js`${top} * ${TWO_TO_32} + (${low} >>> 0)`);
}

/** The low 64 bits of an integer, in two's complement. */
export function asWords(g: Emitter, operand: Operand): WordsForm {
  if (operand.form === 'words') return operand;
  if (operand.form === 'boxed') {
    const low = g.const('low', js`${g.kernel('lowWordOf')}(${operand.value})`);
    return { form: 'words', low, high: g.const('high', js`${g.kernel('highWordOf')}(${operand.value})`) };
  }
  if (operand.form !== 'number' || !operand.range) return fail('LOGICAL_ERROR', `${operand.type.name} has no words`);
  const { value, range } = operand;
  const low = fitsInt32(range) ? value : g.const('low', js`${value} | 0`);
  if (range.min >= 0 && range.max < TWO_TO_32) return { form: 'words', low, high: js`0` };
  const high = fitsInt32(range) ? js`${value} >> 31` : js`Math.floor(${value} / ${TWO_TO_32}) | 0`;
  return { form: 'words', low, high: g.const('high', high) };
}

export function asBytes(g: Emitter, operand: Operand): BytesForm {
  if (operand.form === 'bytes') return operand;
  if (operand.form === 'code') {
    const { offsets, bytes } = operand.dictionary;
    return g.once(operand.code, () => {
      const start = g.const('start', js`${offsets}[${operand.code}]`);
      return { form: 'bytes', bytes, start, end: g.const('end', js`${offsets}[${operand.code} + 1]`) };
    });
  }
  if (operand.form !== 'boxed' || !isText(withoutNull(operand.type))) {
    return fail('LOGICAL_ERROR', `${operand.type.name} has no bytes`);
  }
  if (typeof operand.constant === 'string') {
    const bytes = g.bind(bytesOf(operand.constant));
    return { form: 'bytes', bytes, start: js`0`, end: g.hoist('end', js`${bytes}.length`) };
  }
  return g.once(operand.value, () => {
    const bytes = g.const('bytes', js`${scratch(g)}.hold(${operand.value})`);
    return { form: 'bytes', bytes, start: js`0`, end: g.const('end', js`${operand.value}.length`) };
  });
}

/** A Scratch for this place in the code. */
export function scratch(g: Emitter): Code {
  return g.keep('scratch', () => js`new ${g.kernel('Scratch')}()`);
}

export function asList(g: Emitter, operand: Operand): ListForm {
  if (operand.form === 'list') return operand;
  const { type } = operand;
  if (operand.form !== 'boxed' || (type.kind !== 'Array' && type.kind !== 'Map')) {
    return fail('LOGICAL_ERROR', `${type.name} has no elements`);
  }
  const end = g.const('end', js`${operand.value}.length`);
  return { form: 'list', start: js`0`, end, element: (at) => fromBoxed(g, type.element, js`${operand.value}[${at}]`) };
}

export function asFields(g: Emitter, operand: Operand): readonly Operand[] {
  if (operand.form === 'tuple') return operand.fields;
  const type = withoutNull(operand.type);
  if (operand.form !== 'boxed' || type.kind !== 'Tuple') return fail('LOGICAL_ERROR', `${type.name} has no fields`);
  return type.elements.map((element, i) => fromBoxed(g, element, js`${operand.value}[${i}]`));
}

/** The boolean that a number means as a condition: not zero, and not NULL. */
export function asTest(g: Emitter, operand: Operand): Code {
  if (operand.constant !== undefined) return operand.constant === null || Number(operand.constant) === 0 ? FALSE : TRUE;
  if (operand.isNull) return all([not(operand.isNull), asTest(g, payloadOf(operand))]);
  if (operand.form === 'number') return operand.test ?? js`(${operand.value} !== 0)`;
  if (operand.form === 'words') return js`((${operand.low} | ${operand.high}) !== 0)`;
  return js`(${asBoxed(g, operand)} !== 0n)`;
}

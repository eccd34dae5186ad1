/** Reading and writing columns in generated code, specialised to their layout. */
import { type Code, FALSE, js } from '../fragments/code.ts';
import type { Emitter } from '../fragments/emitter.ts';
import {
  asBoxed,
  asBytes,
  asDouble,
  asFields,
  asList,
  asWords,
  bytesOperand,
  fromBoxed,
  numberOperand,
  payloadOf,
  sharedDictionary,
  wordsOperand,
} from '../fragments/forms.ts';
import type { Operand } from '../fragments/operand.ts';
import { arrayForRange, type Layout, layoutForRange, plainLayout } from '../runtime/columns/layout.ts';
import { fail } from '../runtime/errors.ts';
import type { DataType } from '../runtime/types/data-type.ts';
import { integerShape } from '../runtime/types/integers.ts';

export type ColumnReader = (row: Code) => Operand;

/** Loads the arrays of a column, given by an expression that is valid in the prologue. */
export function openColumn(g: Emitter, column: Code, layout: Layout, type: DataType): ColumnReader {
  if (layout.kind === 'numbers') {
    const values = g.hoist('values', js`${column}.values`);
    return (row) => numberOperand(g, type, js`${values}[${row}]`, layout.range);
  }
  if (layout.kind === 'words') {
    const words = g.hoist('words', js`${column}.words`);
    if (layout.width === 2)
      return (row) => wordsOperand(g, type, js`${words}[${row} << 1]`, js`${words}[(${row} << 1) + 1]`);
    const signed = integerShape(type)?.signed ? js`true` : js`false`;
    return (row) =>
      fromBoxed(
        g,
        type,
        js`${g.kernel('wideFromWords')}(${words}, ${row} * ${layout.width}, ${layout.width}, ${signed})`,
      );
  }
  if (layout.kind === 'strings') {
    const [offsets, bytes] = [g.hoist('offsets', js`${column}.offsets`), g.hoist('bytes', js`${column}.bytes`)];
    return (row) => bytesOperand(g, type, bytes, js`${offsets}[${row}]`, js`${offsets}[${row} + 1]`);
  }
  if (layout.kind === 'dictionary') {
    const codes = g.hoist('codes', js`${column}.codes`);
    const object = layout.shared ? js`` : g.hoist('dictionary', js`${column}.dictionary`);
    const dictionary = layout.shared
      ? sharedDictionary(g, layout.shared)
      : {
          object,
          offsets: g.hoist('entryOffsets', js`${object}.entries.offsets`),
          bytes: g.hoist('entryBytes', js`${object}.entries.bytes`),
        };
    return (row) => ({ type, form: 'code', code: g.const('code', js`${codes}[${row}]`), dictionary });
  }
  if (layout.kind === 'nullable' && type.kind === 'Nullable') {
    const nulls = g.hoist('nulls', js`${column}.nulls`);
    const inner = openColumn(g, js`${column}.inner`, layout.inner, type.inner);
    return (row) => ({ ...inner(row), type, isNull: g.const('isNull', js`${nulls}[${row}] !== 0`) });
  }
  if (layout.kind === 'list' && (type.kind === 'Array' || type.kind === 'Map')) {
    const offsets = g.hoist('offsets', js`${column}.offsets`);
    const element = openColumn(g, js`${column}.elements`, layout.elements, type.element);
    return (row) => ({
      type,
      form: 'list',
      start: g.const('start', js`${offsets}[${row}]`),
      end: g.const('end', js`${offsets}[${row} + 1]`),
      element,
    });
  }
  if (layout.kind === 'tuple' && type.kind === 'Tuple') {
    const fields = layout.fields.map((field, i) => openColumn(g, js`${column}.fields[${i}]`, field, type.elements[i]));
    return (row) => ({ type, form: 'tuple', fields: fields.map((field) => field(row)) });
  }
  return fail('LOGICAL_ERROR', `A ${layout.kind} column cannot hold ${type.name}`);
}

/** The layout that keeps what is known of an operand. */
export function layoutFor(operand: Operand): Layout {
  if (operand.isNull) return { kind: 'nullable', inner: layoutFor(payloadOf(operand)) };
  if (operand.form === 'number' && operand.range) return layoutForRange(operand.range);
  if (operand.form === 'tuple') return { kind: 'tuple', fields: operand.fields.map(layoutFor) };
  if (operand.form !== 'code' || !operand.dictionary.shared) return plainLayout(operand.type);
  const { shared } = operand.dictionary;
  return { kind: 'dictionary', array: arrayForRange({ min: 0, max: shared.size }), shared };
}

/** Appends to a ColumnBuilder, given by an expression that is valid in the prologue. */
export function appendTo(g: Emitter, path: Code, layout: Layout, operand: Operand): void {
  const builder = g.hoist('builder', js`${path}`);
  const appendNumber = (array: Code, value: Code) => {
    g.line(js`if (${builder}.length === ${builder}.${array}.length) ${builder}.reserve(1);`);
    g.line(js`${builder}.${array}[${builder}.length++] = ${value};`);
  };
  if (layout.kind === 'numbers') appendNumber(js`values`, asDouble(g, operand));
  else if (layout.kind === 'dictionary' && operand.form === 'code') appendNumber(js`values`, operand.code);
  else if (layout.kind === 'words' && layout.width === 2) {
    const { low, high } = asWords(g, operand);
    g.line(js`if (${builder}.length * 2 === ${builder}.words.length) ${builder}.reserve(1);`);
    g.line(js`${builder}.words[${builder}.length * 2] = ${low};`);
    g.line(js`${builder}.words[${builder}.length++ * 2 + 1] = ${high};`);
  } else if (layout.kind === 'strings' && operand.form !== 'boxed') {
    const { bytes, start, end } = asBytes(g, operand);
    g.line(js`${builder}.pushBytes(${bytes}, ${start}, ${end});`);
  } else if (layout.kind === 'nullable') {
    appendNumber(js`nulls`, js`+${operand.isNull ?? FALSE}`);
    appendTo(g, js`${builder}.inner`, layout.inner, payloadOf(operand));
  } else if (layout.kind === 'tuple') {
    for (const [i, field] of asFields(g, operand).entries())
      appendTo(g, js`${builder}.fields[${i}]`, layout.fields[i], field);
    g.line(js`${builder}.length++;`);
  } else if (layout.kind === 'list') {
    const { start, end, element } = asList(g, operand);
    g.for(start, end, (i) => appendTo(g, js`${builder}.elements`, layout.elements, element(i)));
    g.line(js`${builder}.endRow();`);
  } else g.line(js`${builder}.push(${asBoxed(g, operand)});`);
}

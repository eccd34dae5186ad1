/** Writing columns in generated code, specialised to their layout. */
import { type Code, FALSE, js } from '../fragments/code.ts';
import type { Emitter } from '../fragments/emitter.ts';
import { asBoxed, asBytes, asDouble, asFields, asList, asWords, payloadOf } from '../fragments/forms.ts';
import type { Operand } from '../fragments/operand.ts';
import { arrayForRange, type Layout, layoutForRange, plainLayout } from '../runtime/columns/layout.ts';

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

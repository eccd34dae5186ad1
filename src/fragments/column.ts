/** Reading a column in generated code, specialised to its layout. */
import type { Layout } from '../runtime/columns/layout.ts';
import { fail } from '../runtime/errors.ts';
import type { DataType } from '../runtime/types/data-type.ts';
import { integerShape } from '../runtime/types/integers.ts';
import { type Code, js } from './code.ts';
import type { Emitter } from './emitter.ts';
import { bytesOperand, fromBoxed, numberOperand, sharedDictionary, wordsOperand } from './forms.ts';
import type { Operand } from './operand.ts';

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

import type { ArrayKind } from '../memory.ts';
import type { DataType } from '../types/data-type.ts';
import { integerShape, type Range, rangeOfType } from '../types/integers.ts';
import type { Dictionary } from './column.ts';

/** What is known of a column before it is read: generated code is specialised to this. */
export type Layout =
  | { readonly kind: 'numbers'; readonly array: ArrayKind /** Always set for integers. */; readonly range?: Range }
  | { readonly kind: 'words'; readonly width: number }
  | { readonly kind: 'strings' }
  | {
      readonly kind: 'dictionary';
      readonly array: ArrayKind;
      /** The sorted dictionary of every block, if they all have the same. */
      readonly shared?: Dictionary;
    }
  | { readonly kind: 'nullable'; readonly inner: Layout }
  | { readonly kind: 'list'; readonly elements: Layout }
  | { readonly kind: 'tuple'; readonly fields: readonly Layout[] };

/** The narrowest array that holds every whole number of a range. */
export function arrayForRange({ min, max }: Range): ArrayKind {
  if (min >= 0 && max <= 0xff) return 'Uint8Array';
  if (min >= -0x80 && max <= 0x7f) return 'Int8Array';
  if (min >= 0 && max <= 0xffff) return 'Uint16Array';
  if (min >= -0x8000 && max <= 0x7fff) return 'Int16Array';
  if (min >= -0x80000000 && max <= 0x7fffffff) return 'Int32Array';
  return min >= 0 && max <= 0xffffffff ? 'Uint32Array' : 'Float64Array';
}

export function layoutForRange(range: Range): Layout {
  return { kind: 'numbers', array: arrayForRange(range), range };
}

/** The full-width layout that holds any value of the type. */
export function plainLayout(type: DataType): Layout {
  switch (type.kind) {
    case 'String':
    case 'FixedString':
    case 'AggregateFunction':
      return { kind: 'strings' };
    case 'Float':
      return { kind: 'numbers', array: type.bits === 32 ? 'Float32Array' : 'Float64Array' };
    case 'Nullable':
      return { kind: 'nullable', inner: plainLayout(type.inner) };
    case 'Array':
    case 'Map':
      return { kind: 'list', elements: plainLayout(type.element) };
    case 'Tuple':
      return { kind: 'tuple', fields: type.elements.map(plainLayout) };
    default: {
      const range = rangeOfType(type);
      return range ? layoutForRange(range) : { kind: 'words', width: (integerShape(type)?.bits ?? 64) / 32 };
    }
  }
}

/** The layout with every part of one kind in its plain form. */
export function withPlain(kind: 'numbers' | 'dictionary', layout: Layout, type: DataType): Layout {
  if (layout.kind === 'nullable' && type.kind === 'Nullable')
    return { ...layout, inner: withPlain(kind, layout.inner, type.inner) };
  if (layout.kind === 'list' && 'element' in type)
    return { ...layout, elements: withPlain(kind, layout.elements, type.element) };
  if (layout.kind === 'tuple' && type.kind === 'Tuple')
    return { ...layout, fields: layout.fields.map((field, i) => withPlain(kind, field, type.elements[i])) };
  return layout.kind === kind ? plainLayout(type) : layout;
}

export function hasSharedDictionary(layout: Layout): boolean {
  if (layout.kind === 'nullable' || layout.kind === 'list')
    return hasSharedDictionary(layout.kind === 'list' ? layout.elements : layout.inner);
  return layout.kind === 'tuple'
    ? layout.fields.some(hasSharedDictionary)
    : layout.kind === 'dictionary' && layout.shared !== undefined;
}

/** Whether code for the one is code for the other. A shared dictionary must be the very same. */
export function isSameLayout(a: Layout, b: Layout): boolean {
  switch (a.kind) {
    case 'numbers':
      return b.kind === a.kind && a.array === b.array && a.range?.min === b.range?.min && a.range?.max === b.range?.max;
    case 'words':
      return b.kind === a.kind && a.width === b.width;
    case 'strings':
      return b.kind === a.kind;
    case 'dictionary':
      return b.kind === a.kind && a.array === b.array && a.shared === b.shared;
    case 'nullable':
      return b.kind === a.kind && isSameLayout(a.inner, b.inner);
    case 'list':
      return b.kind === a.kind && isSameLayout(a.elements, b.elements);
    case 'tuple':
      return b.kind === a.kind && a.fields.every((field, i) => isSameLayout(field, b.fields[i]));
  }
}

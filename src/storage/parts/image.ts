/**
 * An encoded column as one stretch of bytes, which is how it lies both in a part's file and in memory.
 * Its shape is stored as JSON, so these names are part of the format on disk.
 */
import type { Column, StringsColumn } from '../../runtime/columns/column.ts';
import type { Layout } from '../../runtime/columns/layout.ts';
import { fail } from '../../runtime/errors.ts';
import { ARRAY_CLASSES, type ArrayClass, type ArrayKind, kindOfArray, type NumberArray } from '../../runtime/memory.ts';

/** An array's kind, its first byte, a multiple of eight, and its length. Values are little-endian. */
type Extent = readonly [kind: ArrayKind, offset: number, length: number];

type StringsShape = { readonly kind: 'strings'; readonly offsets: Extent; readonly bytes: Extent };

export type ImageShape =
  | { readonly kind: 'numbers'; readonly values: Extent; readonly range?: readonly [min: number, max: number] }
  | { readonly kind: 'words'; readonly width: number; readonly words: Extent }
  | StringsShape
  /** The entries are distinct and ascending. */
  | { readonly kind: 'dictionary'; readonly codes: Extent; readonly entries: StringsShape }
  | { readonly kind: 'nullable'; readonly nulls: Extent; readonly inner: ImageShape }
  | { readonly kind: 'list'; readonly offsets: Extent; readonly elements: ImageShape }
  | { readonly kind: 'tuple'; readonly fields: readonly ImageShape[] };

export interface Image {
  readonly bytes: Uint8Array;
  readonly shape: ImageShape;
}

function shapeOf(column: Column, layout: Layout, place: (array: NumberArray) => Extent): ImageShape {
  const strings = ({ offsets, bytes }: StringsColumn): StringsShape => ({
    kind: 'strings',
    offsets: place(offsets),
    bytes: place(bytes),
  });
  if (column.kind === 'numbers' && layout.kind === 'numbers') {
    return {
      kind: 'numbers',
      values: place(column.values),
      range: layout.range && [layout.range.min, layout.range.max],
    };
  }
  if (column.kind === 'words') return { kind: 'words', width: column.width, words: place(column.words) };
  if (column.kind === 'strings') return strings(column);
  if (column.kind === 'dictionary')
    return { kind: 'dictionary', codes: place(column.codes), entries: strings(column.dictionary.entries) };
  if (column.kind === 'nullable' && layout.kind === 'nullable') {
    return { kind: 'nullable', nulls: place(column.nulls), inner: shapeOf(column.inner, layout.inner, place) };
  }
  if (column.kind === 'list' && layout.kind === 'list') {
    return { kind: 'list', offsets: place(column.offsets), elements: shapeOf(column.elements, layout.elements, place) };
  }
  if (column.kind === 'tuple' && layout.kind === 'tuple') {
    return { kind: 'tuple', fields: column.fields.map((field, i) => shapeOf(field, layout.fields[i], place)) };
  }
  return fail('LOGICAL_ERROR', `A ${column.kind} column is not in a ${layout.kind} layout`);
}

export function toImage(column: Column, layout: Layout, allocate: (size: number) => Uint8Array): Image {
  const placed: (readonly [NumberArray, number])[] = [];
  let size = 0;
  const shape = shapeOf(column, layout, (array) => {
    const offset = size;
    placed.push([array, offset]);
    size += Math.ceil(array.byteLength / 8) * 8;
    return [kindOfArray(array), offset, array.length];
  });
  const bytes = allocate(size);
  for (const [array, offset] of placed) {
    const end = offset + array.byteLength;
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), offset);
    // The padding would otherwise hold whatever the memory was last used for.
    bytes.fill(0, end, Math.ceil(end / 8) * 8);
  }
  return { bytes, shape };
}

/** The column, as views of the image. With `borrowed`, the bytes will be reused once they are no longer pinned. */
export function viewImage({ bytes, shape }: Image, borrowed?: true): Column {
  const view = <T extends NumberArray>([kind, offset, length]: Extent) =>
    new (ARRAY_CLASSES[kind] as ArrayClass)(bytes.buffer, bytes.byteOffset + offset, length) as T;
  const strings = (of: StringsShape): StringsColumn => ({
    kind: 'strings',
    offsets: view(of.offsets),
    bytes: view(of.bytes),
  });
  const inner = (of: ImageShape) => viewImage({ bytes, shape: of }, borrowed);
  switch (shape.kind) {
    case 'numbers':
      return { kind: 'numbers', values: view(shape.values) };
    case 'words':
      return { kind: 'words', width: shape.width, words: view(shape.words) };
    case 'strings':
      return strings(shape);
    case 'dictionary':
      return {
        kind: 'dictionary',
        codes: view(shape.codes),
        dictionary: { entries: strings(shape.entries), size: entriesIn(shape), sorted: true, borrowed },
      };
    case 'nullable':
      return { kind: 'nullable', nulls: view(shape.nulls), inner: inner(shape.inner) };
    case 'list':
      return { kind: 'list', offsets: view(shape.offsets), elements: inner(shape.elements) };
    case 'tuple':
      return { kind: 'tuple', fields: shape.fields.map(inner) };
  }
}

export const entriesIn = ({ entries }: { readonly entries: StringsShape }): number => entries.offsets[2] - 1;

/** The layout of an image's column. Given that column, it names its dictionaries as the only ones. */
export function layoutOfImage(shape: ImageShape, column?: Column): Layout {
  switch (shape.kind) {
    case 'numbers':
      return {
        kind: 'numbers',
        array: shape.values[0],
        range: shape.range && { min: shape.range[0], max: shape.range[1] },
      };
    case 'words':
      return { kind: 'words', width: shape.width };
    case 'strings':
      return { kind: 'strings' };
    case 'dictionary':
      return {
        kind: 'dictionary',
        array: shape.codes[0],
        shared: column?.kind === 'dictionary' ? column.dictionary : undefined,
      };
    case 'nullable':
      return {
        kind: 'nullable',
        inner: layoutOfImage(shape.inner, column?.kind === 'nullable' ? column.inner : undefined),
      };
    case 'list':
      return {
        kind: 'list',
        elements: layoutOfImage(shape.elements, column?.kind === 'list' ? column.elements : undefined),
      };
    case 'tuple':
      return {
        kind: 'tuple',
        fields: shape.fields.map((field, i) =>
          layoutOfImage(field, column?.kind === 'tuple' ? column.fields[i] : undefined),
        ),
      };
  }
}

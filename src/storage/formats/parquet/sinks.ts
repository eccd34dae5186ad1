/** Where the values of a column chunk go. They arrive without the NULLs, which are made room for at the end. */
import type { Encoding } from 'hyparquet';
import { StringsBuilder } from '../../../runtime/columns/builder.ts';
import type { Column, StringsColumn } from '../../../runtime/columns/column.ts';
import { plainLayout } from '../../../runtime/columns/layout.ts';
import { ARRAY_CLASSES, type ArrayClass, type Memory, privateMemory } from '../../../runtime/memory.ts';
import { damaged } from '../columnar/damage.ts';
import type { PageCursor } from './bit-packing.ts';
import { Cells, spread, store, storeBigEndian } from './cells.ts';
import { readCodes, readEntries } from './dictionary.ts';
import { readByteArrays, readFixed } from './encodings.ts';
import type { LeafType } from './leaf-type.ts';
import type { Page } from './pages.ts';

export interface Sink {
  setDictionary(page: PageCursor, count: number): void;
  append(page: PageCursor, encoding: Encoding, count: number): void;
  finish(rows: number, nulls: Uint8Array | undefined): Column;
}

const usesDictionary = (encoding: Encoding) => encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY';

export function createSink(stored: LeafType, pages: readonly Page[], capacity: number, memory: Memory): Sink {
  if (stored.storage !== 'bytes') return numberSink(stored, capacity, memory);
  return stringSink(stored, pages, capacity, memory);
}

function numberSink(stored: LeafType, capacity: number, memory: Memory): Sink {
  const layout = plainLayout(stored.type);
  const array: ArrayClass = layout.kind === 'numbers' ? ARRAY_CLASSES[layout.array] : Int32Array;
  const width = layout.kind === 'words' ? layout.width : 1;
  const cells = new Cells(memory, array.BYTES_PER_ELEMENT * width, capacity);
  let dictionary: Cells | undefined;
  let filled = 0;

  function read(page: PageCursor, encoding: Encoding, count: number, into: Cells, at: number): void {
    if (stored.size > 0) {
      store(readFixed(page, encoding, count, stored), stored, into, at);
      return;
    }
    const strings = new StringsBuilder(privateMemory, count, 0);
    readByteArrays(page, encoding, count, strings);
    const { bytes, offsets } = strings;
    for (let i = 0; i < count; i++) storeBigEndian(bytes, offsets[i], offsets[i + 1], into, at + i);
  }

  return {
    setDictionary(page, count) {
      dictionary = new Cells(privateMemory, cells.size, count);
      read(page, 'PLAIN', count, dictionary, 0);
    },
    append(page, encoding, count) {
      if (usesDictionary(encoding)) {
        if (!dictionary) damaged('the dictionary is missing');
        readEntries(page, dictionary, cells, filled, filled + count);
      } else read(page, encoding, count, cells, filled);
      filled += count;
    },
    finish(rows, nulls) {
      if (nulls) spread(cells, filled, nulls, 0);
      if (layout.kind === 'words') return { kind: 'words', width, words: cells.words.subarray(0, rows * width) };
      return { kind: 'numbers', values: new array(cells.bytes.buffer, cells.bytes.byteOffset, rows) };
    },
  };
}

/** Dictionary pages pass through as codes; a value stored any other way becomes one more entry. */
function stringSink(stored: LeafType, pages: readonly Page[], capacity: number, memory: Memory): Sink {
  const spelled = pages.filter((page) => page.isDictionary || !usesDictionary(page.encoding));
  const total = (of: (page: Page) => number) => spelled.reduce((sum, page) => sum + of(page), 0);
  const entryMemory = stored.size > 0 ? privateMemory : memory;
  const entries = new StringsBuilder(
    entryMemory,
    total((page) => page.values) + 1,
    total((page) => page.size),
  );
  const codes = new Cells(entryMemory, 4, capacity);
  let dictionarySize = 0;
  let filled = 0;

  function addEntries(page: PageCursor, encoding: Encoding, count: number): void {
    if (stored.size === 0) {
      readByteArrays(page, encoding, count, entries);
      return;
    }
    const bytes = readFixed(page, encoding, count, stored);
    for (let at = 0; at < bytes.length; at += stored.size) entries.pushBytes(bytes, at, at + stored.size);
  }

  return {
    setDictionary(page, count) {
      addEntries(page, 'PLAIN', count);
      dictionarySize = count;
    },
    append(page, encoding, count) {
      const target = codes.words.subarray(filled, filled + count);
      filled += count;
      if (usesDictionary(encoding)) readCodes(page, dictionarySize, target);
      else {
        for (let i = 0, first = entries.length; i < count; i++) target[i] = first + i;
        addEntries(page, encoding, count);
      }
    },
    finish(rows, nulls) {
      if (nulls && filled < rows) {
        spread(codes, filled, nulls, entries.length);
        entries.push('\0'.repeat(stored.size));
      }
      const rowCodes = codes.words.subarray(0, rows);
      if (stored.size > 0) return fixedStrings(entries.finish(), rowCodes, stored.size, memory);
      return { kind: 'dictionary', codes: rowCodes, dictionary: { entries: entries.finish(), size: entries.length } };
    },
  };
}

function fixedStrings({ bytes }: StringsColumn, codes: Int32Array, size: number, memory: Memory): Column {
  const strings = new StringsBuilder(memory, codes.length, codes.length * size);
  for (const code of codes) strings.pushBytes(bytes, code * size, (code + 1) * size);
  return strings.finish();
}

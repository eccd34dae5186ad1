/** Decodes one column chunk. */
import type { Encoding } from 'hyparquet';
import type { Column } from '../../../runtime/columns/column.ts';
import { fail } from '../../../runtime/errors.ts';
import type { Memory } from '../../../runtime/memory.ts';
import { damaged } from '../columnar/damage.ts';
import { PageCursor, readHybrid, startsWithRun } from './bit-packing.ts';
import { type Chunk, contentOf, type Page, pagesOf } from './pages.ts';
import type { Leaf } from './schema.ts';
import { ScratchArray } from './scratch.ts';
import { createSink } from './sinks.ts';

/** The levels of every value; they are kept only for a leaf inside a list. */
export interface LevelArrays {
  readonly definitions: Uint8Array;
  readonly repetitions: Uint8Array;
}

export interface DecodedLeaf {
  readonly column: Column;
  readonly rows: number;
  readonly levels: LevelArrays;
}

const scratchLevels = new ScratchArray(Int32Array);

export function decodeLeaf(leaf: Leaf, chunk: Chunk, verifyChecksums: boolean, memory: Memory): DecodedLeaf {
  const pages = pagesOf(chunk, verifyChecksums);
  if (pages[0]?.isDictionary && pages[0].values > pages[0].size * 8) damaged('the dictionary ends too early');
  const sink = createSink(leaf.stored, pages, chunk.values, memory);
  const nested = leaf.repetition > 0;
  const kept = nested ? chunk.values : 0;
  const levels = { definitions: new Uint8Array(kept), repetitions: new Uint8Array(kept) };
  const nulls = leaf.definition > leaf.present ? memory.zeroed(Uint8Array, chunk.values) : undefined;
  let position = 0;
  let rows = 0;

  for (const page of pages) {
    if (page.values === 0 && !page.isDictionary) continue;
    const content = new PageCursor(contentOf(page));
    if (page.isDictionary) {
      if (page.values > 0) sink.setDictionary(content, page.values);
      continue;
    }
    if (nested) {
      const repetitions = readLevels(levelRuns(page, content, 'repetition'), leaf.repetition, page.values);
      levels.repetitions.set(repetitions, position);
    }
    const runs = leaf.definition > 0 ? levelRuns(page, content, 'definition') : undefined;
    let stored = page.values;
    if (!runs || (!nested && startsWithRun(runs, leaf.definition, page.values))) rows += page.values;
    else {
      const definitions = readLevels(runs, leaf.definition, page.values);
      if (nested) levels.definitions.set(definitions, position);
      stored = countEqual(definitions, leaf.definition);
      rows = nulls ? markNulls(definitions, leaf, nulls, rows) : rows + stored;
    }
    if (stored > 0) sink.append(content, page.encoding, stored);
    position += page.values;
  }

  if (!nulls) return { column: sink.finish(rows, undefined), rows, levels };
  const rowNulls = nulls.subarray(0, rows);
  return { column: { kind: 'nullable', nulls: rowNulls, inner: sink.finish(rows, rowNulls) }, rows, levels };
}

function levelRuns(page: Page, content: PageCursor, which: 'repetition' | 'definition'): PageCursor {
  if (page.levels) return new PageCursor(page.levels[which]);
  const encoding: Encoding | undefined = page.levelEncodings?.[which];
  if (encoding !== 'RLE') fail('NOT_IMPLEMENTED', `levels in the encoding ${encoding} are not supported`);
  return content.takePrefixed();
}

function readLevels(runs: PageCursor, greatest: number, count: number): Int32Array {
  const levels = scratchLevels.take(count);
  readHybrid(runs, 32 - Math.clz32(greatest), levels);
  return levels;
}

function countEqual(levels: Int32Array, level: number): number {
  let count = 0;
  for (let i = 0; i < levels.length; i++) count += +(levels[i] === level);
  return count;
}

/** Appends a flag for each value that is a row, as opposed to an empty list, and returns the new number of rows. */
function markNulls(definitions: Int32Array, { definition, present }: Leaf, nulls: Uint8Array, from: number): number {
  let rows = from;
  for (let i = 0; i < definitions.length; i++) {
    if (definitions[i] >= present) nulls[rows++] = +(definitions[i] !== definition);
  }
  return rows;
}

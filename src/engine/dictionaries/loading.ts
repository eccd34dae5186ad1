/** From a source to what a layout holds. */
import { tmpdir } from 'node:os';
import type { DictionaryShape } from '../../functions/dictionaries/access.ts';
import type { PatternNode } from '../../functions/dictionaries/patterns.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { copyBlock } from '../../runtime/columns/copy.ts';
import { blockToRows } from '../../runtime/columns/reader.ts';
import { sharedMemory } from '../../runtime/memory.ts';
import type { DataType, Field } from '../../runtime/types/data-type.ts';
import { integerShape, rangeOfType, usesBigInt } from '../../runtime/types/integers.ts';
import type { Value } from '../../runtime/types/value.ts';
import { type CacheOptions, KeyFetcher } from '../../storage/dictionaries/cache.ts';
import { type Cells, DiskCells, MemoryCells } from '../../storage/dictionaries/cells.ts';
import { type Contents, fieldsOf } from '../../storage/dictionaries/contents.ts';
import { PATTERN_FIELDS, type PatternRow, patternTree } from '../../storage/dictionaries/pattern-tree.ts';
import { UpdateQueue } from '../../storage/dictionaries/update-queue.ts';
import { writablePath } from '../../storage/objects/files/location.ts';
import { runOnce } from '../pool/pool.ts';
import type { StatementContext } from '../statements/context.ts';
import type { Dictionary } from './dictionary.ts';
import { type DictionarySource, sourceOf, type Wanted } from './sources.ts';

/** Exactly one of them. */
export interface Held {
  readonly contents?: Contents;
  readonly patterns?: { readonly roots: readonly PatternNode[]; readonly count: number };
  readonly fetcher?: KeyFetcher;
}

type Row = readonly Value[];

const FLAT_SIZE = 500_000;

/** The least and the greatest value, which stand for a range's open ends. */
function extremesOf(type: DataType): readonly [Value, Value] {
  const { min, max } = rangeOfType(type) ?? { min: -Infinity, max: Infinity };
  const shape = integerShape(type);
  if (!shape || !usesBigInt(type)) return [min, max];
  const count = 1n << BigInt(shape.bits);
  return shape.signed ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
}

/** The fields, and what a NULL in the source stands for in each. */
function wantedOf(shape: DictionaryShape, keys?: readonly Row[]): Wanted {
  const open = shape.range ? extremesOf(shape.range[0].type) : [];
  const fallbacks = [...shape.keys.map(() => undefined), ...open, ...shape.attributes.map(({ fallback }) => fallback)];
  return { fields: fieldsOf(shape), fallbacks, keys };
}

async function rowsOf(blocks: AsyncIterable<Block>, fields: readonly Field[]): Promise<Row[]> {
  const batches: Row[][] = [];
  for await (const block of blocks)
    batches.push(
      blockToRows(
        block,
        fields.map(({ type }) => type),
      ),
    );
  return batches.flat();
}

/** The rows for some keys, or all that the source has. */
export function askSource(dictionary: Dictionary, shape: DictionaryShape, keys?: readonly Row[]): Promise<Row[]> {
  const wanted = wantedOf(shape, keys);
  return dictionary.ask((context) =>
    rowsOf(sourceOf(context, dictionary.definition, shape).blocks(wanted), wanted.fields),
  );
}

async function cellsOf(
  { environment }: StatementContext,
  { layout: { kind, parameters } }: Dictionary,
): Promise<Cells> {
  const positive = (key: string, otherwise: number) =>
    parameters.integer(key, otherwise) || parameters.invalid(key, 'given, and above 0');
  if (kind === 'cache') return new MemoryCells(positive('size_in_cells', 0));
  const path = parameters.text('path');
  if (path) environment.requireSource('FILE');
  return new DiskCells(
    path ? await writablePath(path, environment.locations()) : tmpdir(),
    positive('file_size', 2 ** 32),
    positive('block_size', 4096),
  );
}

async function cacheOf(context: StatementContext, dictionary: Dictionary): Promise<CacheOptions> {
  const { parameters } = dictionary.layout;
  const grace = parameters.flag('allow_read_expired_keys')
    ? parameters.integer('strict_max_lifetime_seconds', dictionary.definition.lifetime?.[1] ?? 0)
    : 0;
  return {
    cells: await cellsOf(context, dictionary),
    queue: new UpdateQueue(parameters),
    lifetime: () => dictionary.lifetime(),
    grace: grace * 1000,
  };
}

export async function load(
  context: StatementContext,
  dictionary: Dictionary,
  shape: DictionaryShape,
  source: DictionarySource,
): Promise<Held> {
  const { kind, parameters } = dictionary.layout;
  if (kind === 'direct' || kind === 'cache' || kind === 'ssd_cache') {
    const cache = kind === 'direct' ? undefined : await cacheOf(context, dictionary);
    return { fetcher: new KeyFetcher((keys) => askSource(dictionary, shape, keys), cache) };
  }
  if (kind === 'regexp_tree') {
    const rows = await rowsOf(source.blocks({ fields: PATTERN_FIELDS, fallbacks: [] }), PATTERN_FIELDS);
    return {
      patterns: {
        roots: patternTree(rows as PatternRow[], shape, context.environment.tableContext),
        count: rows.length,
      },
    };
  }
  const prefers = parameters.choice('range_lookup_strategy', ['min', 'max']);
  const flatSize = kind === 'flat' ? parameters.integer('max_array_size', FLAT_SIZE) : undefined;
  const blocks: Block[] = [];
  for await (const block of source.blocks(wantedOf(shape))) blocks.push(copyBlock(block, sharedMemory));
  const rows = blocks.reduce((sum, block) => sum + block.rows, 0);
  return { contents: await runOnce({ kind: 'dictionary', shape, blocks, prefers, flatSize }, rows) };
}

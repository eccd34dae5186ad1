/** The rows that a query makes itself. */
import type { Block } from '../runtime/columns/column.ts';
import { numbersColumn } from '../runtime/columns/sequence.ts';
import { fail } from '../runtime/errors.ts';
import { privateMemory } from '../runtime/memory.ts';
import { BATCH_ROWS } from '../runtime/pipeline.ts';
import type { Recursion, Source } from './artefact.ts';
import { conformed } from './blocks.ts';
import { type Call, Run } from './run.ts';

function* rounds(call: Call, { name, first, next, mostRounds }: Recursion): Generator<Block> {
  let added: Block[] = [];
  for (let round = 0; round === 0 || added.length > 0; round++) {
    if (round > mostRounds)
      fail(
        'TOO_DEEP_RECURSION',
        `${name} has not ended after max_recursive_cte_evaluation_depth = ${mostRounds} rounds`,
      );
    call.kept.set(next, added);
    added = [];
    for (const block of new Run(call, round === 0 ? first : next).blocks()) {
      added.push(block);
      yield block;
    }
  }
}

function* picked(blocks: Iterable<Block>, wanted: readonly number[]): Generator<Block> {
  for (const { rows, columns } of blocks) yield { rows, columns: wanted.map((position) => columns[position]) };
}

export function* readOwn(call: Call, source: Exclude<Source, { kind: 'input' }>): Generator<Block> {
  const { layouts } = source;
  if (source.kind === 'blocks') yield* source.blocks;
  else if (source.kind === 'recursion') yield* conformed(picked(rounds(call, source), source.wanted), layouts);
  else if (source.kind === 'numbers') {
    for (let from = 0; from < source.rows; from += BATCH_ROWS) {
      const [first, rows] = [source.first + BigInt(from) * source.step, Math.min(BATCH_ROWS, source.rows - from)];
      yield { rows, columns: layouts.map((layout) => numbersColumn(first, source.step, rows, layout, privateMemory)) };
    }
  } else {
    const blocks = call.kept.get(source.program) ?? [...new Run(call, source.program).blocks()];
    call.kept.set(source.program, blocks);
    yield* conformed(picked(blocks, source.wanted), layouts);
  }
}

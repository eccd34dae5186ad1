/** Turning a portion into blocks, wherever its rows are to be worked on. */

import { type Block, sliceBlock } from '../runtime/columns/column.ts';
import { constantColumn } from '../runtime/columns/constant.ts';
import type { Layout } from '../runtime/columns/layout.ts';
import { numbersColumn } from '../runtime/columns/sequence.ts';
import type { Memory } from '../runtime/memory.ts';
import { MORSEL_ROWS } from '../runtime/pipeline.ts';
import type { Portion } from '../runtime/table.ts';
import type { ReadRequest } from './formats/format.ts';
import { findInputFormat } from './formats/index.ts';
import { omissionsIn } from './formats/omissions.ts';

export type MorselReader = (index: number, memory: Memory) => Block;

const morselsIn = (rows: number): number => Math.ceil(rows / MORSEL_ROWS);

export function countMorsels(portion: Portion): number {
  if (portion.kind === 'blocks') return portion.blocks.reduce((count, { rows }) => count + morselsIn(rows), 0);
  return portion.kind === 'numbers' ? morselsIn(portion.rows) : 1;
}

export async function openPortion(portion: Portion, layouts: readonly Layout[]): Promise<MorselReader> {
  switch (portion.kind) {
    case 'blocks': {
      const morsels = portion.blocks.flatMap((block) =>
        Array.from({ length: morselsIn(block.rows) }, (_, i) => ({ block, from: i * MORSEL_ROWS })),
      );
      return (index) => {
        const { block, from } = morsels[index];
        return sliceBlock(block, from, Math.min(from + MORSEL_ROWS, block.rows));
      };
    }
    case 'numbers':
      return (index, memory) => {
        const rows = Math.min(MORSEL_ROWS, portion.rows - index * MORSEL_ROWS);
        const first = portion.first + BigInt(index * MORSEL_ROWS) * portion.step;
        return { rows, columns: layouts.map((layout) => numbersColumn(first, portion.step, rows, layout, memory)) };
      };
    case 'encoded': {
      const format = await findInputFormat(portion.format);
      return (_, memory) => {
        const { rows, columns } = format.decode(portion.piece, portion.request as ReadRequest, memory);
        const omissions = portion.omissions?.map((of) => omissionsIn(columns[of], rows, memory)) ?? [];
        const constants = portion.constants?.map(({ type, value }) => constantColumn(type, value, rows, memory)) ?? [];
        return { rows, columns: [...columns, ...omissions, ...constants] };
      };
    }
  }
}

import { plainLayout } from '../../runtime/columns/layout.ts';
import { sharedMemory } from '../../runtime/memory.ts';
import type { Table } from '../../runtime/table.ts';
import { UINT8 } from '../../runtime/types/data-type.ts';

const BLOCK_ROWS = 2 ** 16;
const PORTION_BLOCKS = 256;

let zeros: Uint8Array | undefined;

export function zerosTable(name: string, count: number): Table {
  return {
    name,
    fields: [{ name: 'zero', type: UINT8 }],
    statistics: () => ({ rows: Math.min(count, Number.MAX_SAFE_INTEGER) }),
    async read({ wanted, limit = Infinity }) {
      zeros ??= sharedMemory.zeroed(Uint8Array, BLOCK_ROWS);
      const [values, rows] = [zeros, Math.min(count, limit, Number.MAX_SAFE_INTEGER)];
      let left = rows;
      const nextBlock = () => {
        const size = Math.min(left, BLOCK_ROWS);
        left -= size;
        return {
          rows: size,
          columns: wanted.map(() => ({ kind: 'numbers', values: values.subarray(0, size) }) as const),
        };
      };
      const feed = {
        get drained() {
          return left === 0;
        },
        async next() {
          const length = Math.min(Math.ceil(left / BLOCK_ROWS), PORTION_BLOCKS);
          return length > 0 ? ({ kind: 'blocks', blocks: Array.from({ length }, nextBlock) } as const) : undefined;
        },
        close: async () => {},
      };
      return { layouts: wanted.map(() => plainLayout(UINT8)), maxRows: rows, weight: rows, ordered: false, feed };
    },
  };
}

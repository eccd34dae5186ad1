import { explainPlan } from '../../compiler/plan/explain.ts';
import type { Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { copyBlock } from '../../runtime/columns/copy.ts';
import { plainLayout } from '../../runtime/columns/layout.ts';
import { fail } from '../../runtime/errors.ts';
import { privateMemory, sharedMemory } from '../../runtime/memory.ts';
import { type Feed, feedOf, type Table } from '../../runtime/table.ts';
import { SMALL_WORK } from '../pool/pool.ts';
import { withOrigin } from './origins.ts';
import type { SubqueryRunner } from './runner.ts';

const picked = ({ rows, columns }: Block, wanted: readonly number[]): Block => ({
  rows,
  columns: wanted.map((field) => columns[field]),
});

/** The rows of one round after another, until one gives none. `run` is given those of the round before, if there was one. */
export async function* rounds(
  name: string,
  most: number,
  run: (previous: readonly Block[] | undefined) => AsyncIterable<Block>,
): AsyncGenerator<Block> {
  let previous: Block[] | undefined;
  for (let round = 0; previous?.length !== 0; round++) {
    if (round > most)
      fail('TOO_DEEP_RECURSION', `${name} has not ended after max_recursive_cte_evaluation_depth = ${most} rounds`);
    const added: Block[] = [];
    for await (const block of run(previous)) {
      const kept = copyBlock(block, block.rows > SMALL_WORK ? sharedMemory : privateMemory);
      if (kept.rows > 0) added.push(kept);
      yield kept;
    }
    previous = added;
  }
}

export function blocksFeed(blocks: AsyncGenerator<Block>, wanted: readonly number[]): Feed {
  return {
    async next() {
      const { done, value } = await blocks.next();
      return done ? undefined : { kind: 'blocks', blocks: [picked(value, wanted)] };
    },
    close: async () => void (await blocks.return(undefined)),
  };
}

/** WITH RECURSIVE. A round runs only when its rows are asked for, so a LIMIT can end an endless recursion. */
export function recursiveTable(
  name: string,
  first: Step,
  planNext: (previous: Table) => Step,
  runner: SubqueryRunner,
): Table {
  const fields = columnsOf(first).map((column) => ({ name: column.name, type: column.type }));
  const layoutsOf = (wanted: readonly number[]) => wanted.map((field) => plainLayout(fields[field].type));
  let previous: readonly Block[] = [];
  const countPrevious = () => previous.reduce((sum, { rows }) => sum + rows, 0);
  const lastRound: Table = {
    name: `the last round of ${name}`,
    fields,
    statistics: () => ({ rows: countPrevious() }),
    async read({ wanted }) {
      const feed = feedOf([{ kind: 'blocks', blocks: previous.map((block) => picked(block, wanted)) }]);
      return { layouts: layoutsOf(wanted), maxRows: Infinity, weight: countPrevious(), ordered: true, feed };
    },
  };
  const next: Step = planNext(withOrigin({ kind: 'round', next: () => next }, lastRound));

  const table: Table = {
    name,
    fields,
    explain: () => [first, next].flatMap((plan) => explainPlan(runner.optimised(plan))),
    async read({ wanted }) {
      const blocks = rounds(name, runner.settings.max_recursive_cte_evaluation_depth, (added) => {
        previous = added ?? [];
        return runner.blocks(added ? next : first);
      });
      const feed = blocksFeed(blocks, wanted);
      return { layouts: layoutsOf(wanted), maxRows: Infinity, weight: SMALL_WORK + 1, ordered: true, feed };
    },
  };
  return withOrigin({ kind: 'recursion', first, next, runner }, table);
}

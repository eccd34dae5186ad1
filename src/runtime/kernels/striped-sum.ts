/**
 * A sum in sixteen stripes. Its cells are the totals, then each stripe's latest value, then whose turn
 * it is. A value joins its total only a round later, since those of an unfinished last round are added apart.
 */
const STRIPES = 16;
export const STRIPED_SIZE = STRIPES * 2 + 1;

type Cells = Float64Array | number[];

export function addStriped(cells: Cells, at: number, value: number): void {
  const turn = cells[at + 32] | 0;
  cells[at + turn] += cells[at + 16 + turn];
  cells[at + 16 + turn] = value;
  cells[at + 32] = (turn + 1) & 15;
}

export function stripedTotal(cells: Cells, at: number): number {
  let [total, lastRound] = [0, 0];
  for (let stripe = 0; stripe < STRIPES; stripe++) {
    const [sum, latest] = [cells[at + stripe], cells[at + STRIPES + stripe]];
    const unfinished = stripe < cells[at + STRIPES * 2];
    total += unfinished ? sum : sum + latest;
    if (unfinished) lastRound += latest;
  }
  return total + lastRound;
}

import { conjunctsOf } from '../compiler/plan/expression.ts';
import type { Scan, Step } from '../compiler/plan/step.ts';
import type { ScanShape } from '../runtime/table.ts';

export interface RowEstimate {
  /** Never exceeded, so code may rely on it. Infinity when unknown. */
  readonly most: number;
  /** A guess, which only chooses between correct alternatives. */
  readonly likely: number;
}

const UNKNOWN_ROWS = 131_072;
const CONDITION_SHARE = 0.3;
const ELEMENTS_PER_ARRAY = 4;

export function estimateRows(step: Step, shapeOf: (scan: Scan) => ScanShape): RowEstimate {
  if (step.kind === 'scan') {
    const most = shapeOf(step).maxRows;
    return { most, likely: most === Infinity ? UNKNOWN_ROWS : most };
  }
  const { most, likely } = estimateRows(step.input, shapeOf);
  const capped = (rows: number) => ({ most: Math.min(most, rows), likely: Math.min(likely, rows) });
  switch (step.kind) {
    case 'filter':
      return { most, likely: likely * CONDITION_SHARE ** conjunctsOf(step.condition).length };
    case 'arrayJoin':
      return { most: Infinity, likely: likely * ELEMENTS_PER_ARRAY };
    case 'aggregate':
      return step.keys.length === 0 ? { most: 1, likely: 1 } : { most, likely };
    case 'sort':
    case 'limit':
      return capped(step.limit ?? Infinity);
    case 'project':
    case 'distinct':
      return { most, likely };
  }
}

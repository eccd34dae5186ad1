import { statisticsOf } from '../compiler/plan/statistics.ts';
import type { Scan, Step } from '../compiler/plan/step.ts';
import { inputsOf } from '../compiler/plan/structure.ts';
import type { ScanShape } from '../runtime/table.ts';

export interface RowEstimate {
  /** Never exceeded, so code may rely on it. Infinity when unknown. */
  readonly most: number;
  /** A guess, which only chooses between correct alternatives. */
  readonly likely: number;
}

function mostRows(step: Step, shapeOf: (scan: Scan) => ScanShape): number {
  const [input, ...others] = inputsOf(step).map((inner) => mostRows(inner, shapeOf));
  switch (step.kind) {
    case 'scan':
      return shapeOf(step).maxRows;
    case 'arrayJoin':
    case 'fill':
      return Infinity;
    case 'join':
      return (
        (step.pairs === 'all' && input > 0 ? input * Math.max(others[0], 1) : input) +
        (step.keepsRight === 'none' ? 0 : others[0])
      );
    case 'union':
      return others.reduce((sum, rows) => sum + rows, input);
    case 'aggregate':
      return step.keys.length === 0 ? 1 : input;
    case 'sort':
    case 'limit':
      return Math.min(input, step.limit ?? Infinity);
    case 'filter':
    case 'project':
    case 'mergeAggregates':
    case 'window':
    case 'limitBy':
      return input;
  }
}

export function estimateRows(step: Step, shapeOf: (scan: Scan) => ScanShape): RowEstimate {
  const most = mostRows(step, shapeOf);
  return { most, likely: Math.min(most, statisticsOf(step).rows) };
}

/** A plan's program, which is generated again only if what it reads has another shape than the last time. */

import { generateProgram } from '../../codegen/generator.ts';
import type { Program } from '../../codegen/program.ts';
import type { GeneratorOptions } from '../../codegen/techniques.ts';
import type { Scan, Step } from '../../compiler/plan/step.ts';
import { isSameLayout } from '../../runtime/columns/layout.ts';
import type { ScanShape } from '../../runtime/table.ts';

interface Generated {
  readonly program: Program;
  readonly tallies: boolean | undefined;
  readonly shapes: ReadonlyMap<Scan, ScanShape>;
}

const generated = new WeakMap<Step, Generated>();

const isSameShape = (a: ScanShape, b: ScanShape): boolean =>
  a.maxRows === b.maxRows &&
  a.ordered === b.ordered &&
  a.layouts.every((layout, i) => isSameLayout(layout, b.layouts[i]));

/** A plan is always run under the same settings, so only `tallies` can differ in its options. */
export function programOf(root: Step, shapeOf: (scan: Scan) => ScanShape, options: GeneratorOptions): Program {
  const known = generated.get(root);
  const { tallies } = options;
  if (
    known &&
    known.tallies === tallies &&
    [...known.shapes].every(([scan, shape]) => isSameShape(shape, shapeOf(scan)))
  )
    return known.program;
  const shapes = new Map<Scan, ScanShape>();
  const noted = (scan: Scan): ScanShape => {
    const { layouts, maxRows, ordered } = shapeOf(scan);
    shapes.set(scan, { layouts, maxRows, ordered });
    return { layouts, maxRows, ordered };
  };
  const program = generateProgram(root, noted, options);
  generated.set(root, { program, tallies, shapes });
  return program;
}

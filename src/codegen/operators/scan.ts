import { describeStep } from '../../compiler/plan/explain.ts';
import type { Column } from '../../compiler/plan/expression.ts';
import type { Scan } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { type Code, identifier, js } from '../../fragments/code.ts';
import { type ColumnReader, openColumn } from '../../fragments/column.ts';
import type { Layout } from '../../runtime/columns/layout.ts';
import { withoutNull } from '../../runtime/types/data-type.ts';
import type { Generator } from '../generator.ts';
import type { Pipeline } from '../module.ts';
import { Row } from '../row.ts';
import type { Source } from '../source.ts';

/** Rows from the columns of the morsel. */
export function columnSource(
  pipeline: Pipeline,
  columns: readonly Column[],
  layouts: readonly Layout[],
  defers = false,
): Source {
  const readers: (ColumnReader | undefined)[] = [];
  const read = (i: number, position: Code) => {
    readers[i] ??= openColumn(pipeline.g, js`morsel.columns[${i}]`, layouts[i], columns[i].type);
    return readers[i](position);
  };
  return {
    pipeline,
    afterFilters(selected, count) {
      const deferred = [...columns.keys()].filter((i) => !readers[i] && withoutNull(columns[i].type).kind === 'String');
      if (!defers || deferred.length === 0) return;
      pipeline.deferred = deferred;
      // The prologue has read the arrays of the old columns, and nothing has been written yet.
      pipeline.g.line(
        js`if (morsel.complete?.(${selected}, ${count})) return ${identifier('rows', pipeline.index)}(lane, morsel, from, to);`,
      );
    },
    stored(column) {
      const i = columns.indexOf(column);
      return i < 0 ? undefined : { path: js`morsel.columns[${i}]`, layout: layouts[i] };
    },
    rowAt: (position) =>
      new Row(
        pipeline,
        columns.map((column, i) => [column, () => read(i, position)]),
      ),
  };
}

export function scanSource(generator: Generator, scan: Scan): Source {
  const { layouts, ordered } = generator.shapeOf(scan);
  const pipeline = generator.module.addPipeline({ kind: 'scan', scan }, ordered);
  pipeline.begin(describeStep(scan));
  return columnSource(pipeline, columnsOf(scan), layouts, generator.options.defersStrings);
}

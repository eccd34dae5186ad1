/** What ALTER makes of a table's indexes, projections, constraints and statistics. */
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { fail } from '../../runtime/errors.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import { columnNamed } from './columns.ts';

type ElementAction = ast.AlterActionOf<'addIndex' | 'addProjection' | 'addConstraint' | 'dropElement' | 'statistics'>;

const LISTS = { INDEX: 'indexes', PROJECTION: 'projections', CONSTRAINT: 'constraints' } as const;

function added<Element extends { readonly name: string }>(
  what: keyof typeof LISTS,
  list: readonly Element[],
  element: Element,
  { optional, position }: { readonly optional: boolean; readonly position?: ast.ColumnPosition },
): readonly Element[] {
  if (list.some(({ name }) => name === element.name)) {
    if (optional) return list;
    fail(
      what === 'PROJECTION' ? 'ILLEGAL_PROJECTION' : 'ILLEGAL_COLUMN',
      `The table already has ${what} ${element.name}`,
    );
  }
  const last = position ? list.findIndex(({ name }) => name === position.after) : list.length - 1;
  if (position?.after !== undefined && last < 0) fail('BAD_ARGUMENTS', `The table has no ${what} ${position.after}`);
  return list.toSpliced(last + 1, 0, element);
}

function withStatistics(definition: TableDefinition, action: ast.AlterActionOf<'statistics'>): TableDefinition {
  const { verb, types, optional } = action;
  const chosen = action.columns.map((name) => columnNamed(definition.columns, name, 'ILLEGAL_STATISTICS'));
  const columns = definition.columns.map((column) => {
    if (!chosen.includes(column)) return column;
    const before = verb === 'ADD' ? (column.statistics?.split(', ') ?? []) : [];
    const after = [...before, ...(types?.split(', ') ?? [])];
    if (!optional && new Set(after).size < after.length)
      fail('ILLEGAL_STATISTICS', `Column ${column.name} already has those statistics`);
    return { ...column, statistics: [...new Set(after)].join(', ') || undefined };
  });
  return { ...definition, columns };
}

export function alterElements(definition: TableDefinition, action: ElementAction): TableDefinition {
  const { indexes = [], projections = [], constraints } = definition;
  switch (action.kind) {
    case 'addIndex':
      return { ...definition, indexes: added('INDEX', indexes, action.index, action) };
    case 'addProjection':
      return { ...definition, projections: added('PROJECTION', projections, action.projection, action) };
    case 'addConstraint': {
      const constraint = { ...action.constraint, check: formatExpression(action.constraint.check) };
      return { ...definition, constraints: added('CONSTRAINT', constraints, constraint, action) };
    }
    case 'dropElement': {
      const { what, name, optional } = action;
      const list = definition[LISTS[what]] ?? [];
      if (!optional && !list.some((element) => element.name === name))
        fail(
          what === 'PROJECTION' ? 'NO_SUCH_PROJECTION_IN_TABLE' : 'BAD_ARGUMENTS',
          `The table has no ${what} ${name}`,
        );
      return { ...definition, [LISTS[what]]: list.filter((element) => element.name !== name) };
    }
    case 'statistics':
      return withStatistics(definition, action);
  }
}

/** Which chart suits a result, from the types of its columns. */
import type { Cell, Column, Result, Row } from '../result.ts';

export type ChartKind = 'line' | 'bars';

export interface Series {
  readonly name: string;
  /** One for each point. */
  readonly cells: Cell[];
}

export interface Chart {
  readonly kind: ChartKind;
  readonly axis: Omit<Column, 'type'>;
  readonly labels: readonly string[];
  /** Where each point lies on the axis, ascending. */
  readonly places: readonly number[];
  readonly series: readonly Series[];
}

/** As many as there are colours. */
const MAX_SERIES = 8;
const FEW_POINTS = 12;

export const numberOf = (cell: Cell | undefined): number => Number(cell ?? Number.NaN);

/** A time is placed by its own clock, whatever its zone. */
function placeOf(cell: Cell, kind: Column['kind']): number {
  if (kind === 'number' || cell === null) return numberOf(cell);
  return Date.parse(cell.length > 10 ? `${cell.replace(' ', 'T').replace('Z', '')}Z` : cell);
}

/** A series for each value of a column, if it has few and each has one row for a point. */
function pivoted(rows: readonly Row[], axis: number, group: number, measure: number): [Row[], Series[]] | undefined {
  const points = new Map<Cell, number>();
  const firstRows: Row[] = [];
  const groups = new Map<Cell, Cell[]>();
  for (const row of rows) {
    const point = points.get(row[axis]) ?? firstRows.push(row) - 1;
    const cells = groups.get(row[group]) ?? [];
    points.set(row[axis], point);
    groups.set(row[group], cells);
    if (groups.size > MAX_SERIES || cells[point] !== undefined) return undefined;
    cells[point] = row[measure];
  }
  if (firstRows.length === rows.length) return undefined;
  return [firstRows, Array.from(groups, ([name, cells]) => ({ name: name ?? 'NULL', cells }))];
}

function sortedAlong(rows: readonly Row[], axis: number, kind: Column['kind']): Row[] {
  const placed = rows.map((row) => ({ row, place: placeOf(row[axis], kind) }));
  return placed
    .filter(({ place }) => Number.isFinite(place))
    .sort((a, b) => a.place - b.place)
    .map(({ row }) => row);
}

export function chooseChart({ columns, rows }: Result): Chart | undefined {
  const positionsOf = (kind: Column['kind']) => [...columns.keys()].filter((i) => columns[i].kind === kind);
  const [times, texts, numbers] = [positionsOf('time'), positionsOf('text'), positionsOf('number')];
  if (numbers.length === 0 || rows.length < 2) return undefined;
  const position = times.at(0) ?? texts.at(0) ?? (numbers.length > 1 ? numbers[0] : undefined);
  const axis: Chart['axis'] = position === undefined ? { name: 'row', kind: 'number' } : columns[position];
  const isScale = position !== undefined && axis.kind !== 'text';
  const ordered = isScale ? sortedAlong(rows, position, axis.kind) : rows;
  const measures = numbers.filter((i) => i !== position).slice(0, MAX_SERIES);
  const group = texts.find((i) => i !== position);
  const canPivot = position !== undefined && group !== undefined && measures.length === 1;
  const [points, series] = (canPivot && pivoted(ordered, position, group, measures[0])) || [
    ordered,
    measures.map((i) => ({ name: columns[i].name, cells: ordered.map((row) => row[i]) })),
  ];
  if (points.length === 0) return undefined;
  return {
    kind: axis.kind === 'time' || (axis.kind === 'number' && points.length > FEW_POINTS) ? 'line' : 'bars',
    axis,
    labels: points.map((row, i) => (position === undefined ? String(i + 1) : (row[position] ?? 'NULL'))),
    places: points.map((row, i) => (isScale ? placeOf(row[position], axis.kind) : i + 1)),
    series,
  };
}

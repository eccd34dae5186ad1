import { encodeUtf8 } from '../../runtime/bytes.ts';
import type { Table } from '../../runtime/table.ts';
import { type ArrayType, type DataType, withoutNull } from '../../runtime/types/data-type.ts';
import { parseDataType } from '../../runtime/types/parse-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { rowsTable } from '../../storage/tables/rows.ts';
import type { SessionEnvironment } from '../environment.ts';

export type SystemTable = (name: string, environment: SessionEnvironment) => Table;

type Cell = string | number | bigint | boolean | null | readonly Cell[];

/** For each column, its type and how to get it from an item. */
export type Columns<Item> = Readonly<
  Record<string, readonly [type: string, of: (item: Item, environment: SessionEnvironment) => Cell]>
>;

function cellValue(cell: Cell, type: DataType): Value {
  if (cell === null || typeof cell === 'string') return cell && encodeUtf8(cell);
  if (typeof cell === 'object')
    return cell.map((item, i) =>
      cellValue(item, type.kind === 'Tuple' ? type.elements[i] : (type as ArrayType).element),
    );
  return /Int64$|^DateTime64/.test(withoutNull(type).name) ? BigInt(cell) : Number(cell);
}

/** A table with a row for each item that there is when it is analysed. */
export function listing<Item>(
  items: (environment: SessionEnvironment) => readonly Item[],
  columns: Columns<Item>,
): SystemTable {
  return (name, environment) => {
    const fields = Object.entries(columns).map(([column, [type, of]]) => ({
      name: column,
      type: parseDataType(type),
      of,
    }));
    const rows = items(environment).map((item) => fields.map(({ type, of }) => cellValue(of(item, environment), type)));
    return rowsTable(name, fields, rows);
  };
}

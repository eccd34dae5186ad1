/** Finds the header of a table below a title or the details of an export. */
import { usualWidth } from './choose-dialect.ts';
import type { Dialect } from './dialect.ts';
import type { LeadingRow } from './header.ts';
import { hasTypedValue, isRowOfNames } from './sample.ts';

const filledCells = ({ texts }: LeadingRow): number => texts.filter((text) => text !== '').length;

/**
 * How many of the rows stand above the header. A row is left out only on good evidence, for it may be data: the rows
 * above must each be unlike the table's, and the header must be set off from them or have typed values below it.
 */
export function countTitleRows(rows: readonly LeadingRow[], dialect: Dialect): number {
  const width = usualWidth(rows.map(({ texts }) => texts.length));
  // A column of row numbers has no name, nor has what follows a delimiter at the end of the line.
  const isFull = ({ texts }: LeadingRow) => texts.length === width && !texts.slice(1, -1).includes('');
  const top = rows.findIndex((row) => isFull(row) && filledCells(row) > width / 2 && isRowOfNames(row, dialect));
  if (width < 2 || top < 1 || top === rows.length - 1) return 0;

  const above = rows.slice(0, top);
  const isSetOff = rows[top].followsBlankLine || filledCells(rows[top - 1]) === 0;
  const isConfirmed = rows.slice(top + 1).some((row) => hasTypedValue(row, dialect));
  const isTitle = (row: LeadingRow) => {
    if (row.texts.length !== width) return isSetOff || isConfirmed || row.texts.length === 1;
    if (!isConfirmed) return isSetOff && filledCells(row) <= 1;
    if (isSetOff) return filledCells(row) < width || (width === 2 && /:$/.test(row.texts[0]));
    return filledCells(row) <= width / 2 && !hasTypedValue(row, dialect);
  };
  return above.every(isTitle) ? top : 0;
}

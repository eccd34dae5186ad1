import { html } from './elements.ts';
import type { Cell, Result } from './result.ts';

/** An apostrophe keeps a spreadsheet from taking the text for a formula. */
function textField(text: string): string {
  return `"${/^[=+\-@\t\r]/.test(text) ? "'" : ''}${text.replaceAll('"', '""')}"`;
}

function field(cell: Cell, isNumber: boolean): string {
  if (cell === null) return '';
  return isNumber && /^-?\d[\d.e+-]*$/.test(cell) ? cell : textField(cell);
}

export function downloadCsv({ columns, rows }: Result): void {
  const heading = columns.map(({ name }) => textField(name));
  const records = rows.map((row) => row.map((cell, i) => field(cell, columns[i].kind === 'number')));
  const lines = [heading, ...records].map((fields) => `${fields.join()}\r\n`);
  const href = URL.createObjectURL(new Blob([lines.join('')], { type: 'text/csv' }));
  html('a', { href, download: 'result.csv' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

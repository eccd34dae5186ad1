/** A transparent text area over a coloured copy of its text, so that editing, undo and screen readers are the browser's. */
import { byId } from './elements.ts';
import { highlighted } from './highlight.ts';
import { statementAt } from './statements.ts';
import { SQL } from './tokens.ts';

const area = byId<HTMLTextAreaElement>('sql');

function paint(): void {
  // A last line that is empty has no height without the line break.
  byId('painted').replaceChildren(highlighted(area.value, SQL), '\n');
}

area.addEventListener('input', paint);

export function setSql(sql: string): void {
  area.value = sql;
  paint();
  area.focus();
}

export function chosenSql(): string {
  const { value, selectionStart, selectionEnd } = area;
  return value.slice(selectionStart, selectionEnd).trim() || statementAt(value, selectionStart);
}

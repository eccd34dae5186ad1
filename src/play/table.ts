/** The rows as a table, of which only those near the view are elements. */
import { byId, html, showText } from './elements.ts';
import { type Cell, type Column, emptyResult, type Result, type Row } from './result.ts';
import { shortened } from './wording.ts';

/** As in the style sheet. */
const ROW_HEIGHT = 28;
/** Rows are drawn in steps of this many, so that most scrolling changes nothing. */
const STEP = 20;
const SAMPLE_ROWS = 200;
const MAX_WIDTH = 48;
const MAX_WIDTH_ALONE = 200;

const scroller = byId('table');
let shown = emptyResult();
let drawn = '';

/** In characters. */
function widthsOf({ columns, rows, footers }: Result, first: number): number[] {
  const sample = [
    ...rows.slice(0, SAMPLE_ROWS),
    ...rows.slice(first, first + SAMPLE_ROWS),
    ...footers.map(([, row]) => row),
  ];
  return columns.map(({ name, type }, i) => {
    const longest = Math.max(name.length, Math.min(type.length, 20), ...sample.map((row) => row[i]?.length ?? 4));
    return Math.min(longest, columns.length === 1 ? MAX_WIDTH_ALONE : MAX_WIDTH);
  });
}

function cellOf(cell: Cell, { kind }: Column, width: number): HTMLElement {
  if (cell === null) return html('td', { class: `is-${kind} null` }, ['NULL']);
  const element = html('td', { class: `is-${kind}` }, [shortened(cell, MAX_WIDTH_ALONE).replace(/\r?\n|\r/g, '↵')]);
  if (cell.length > width || /[^ -~]/.test(cell)) {
    element.tabIndex = 0;
    element.addEventListener('focus', () => showText(byId('value'), cell));
  }
  return element;
}

function spacer(rows: number): HTMLElement {
  const element = html('tr', { 'aria-hidden': 'true' });
  element.style.height = `${rows * ROW_HEIGHT}px`;
  return element;
}

function draw(): void {
  const { columns, rows, footers } = shown;
  const first = Math.min(rows.length, Math.max(0, Math.floor(scroller.scrollTop / ROW_HEIGHT / STEP) - 1) * STEP);
  const end = Math.min(rows.length, first + 3 * STEP + Math.ceil(window.innerHeight / ROW_HEIGHT));
  const state = [first, end, rows.length, columns.length, footers.length].join();
  if (state === drawn) return;
  drawn = state;

  const widths = widthsOf(shown, first);
  const line = (label: string, row: Row, index: number) =>
    html('tr', { 'aria-rowindex': index + 2 }, [
      html('th', { scope: 'row' }, [label]),
      ...row.map((cell, i) => cellOf(cell, columns[i], widths[i])),
    ]);
  const headings = [
    html('th', { scope: 'col' }, ['#']),
    ...columns.map(({ name, type, kind }) =>
      html('th', { scope: 'col', class: `is-${kind}`, title: `${name} ${type}` }, [name, html('small', {}, [type])]),
    ),
  ];
  const labelWidth = footers.length > 0 ? 6 : String(rows.length).length;
  for (const [i, width] of [labelWidth, ...widths].entries()) headings[i].style.width = `${width + 4}ch`;
  const body = rows.slice(first, end).map((row, i) => line(String(first + i + 1), row, first + i));
  scroller.replaceChildren(
    html('table', { 'aria-rowcount': rows.length + footers.length + 1 }, [
      html('thead', {}, [html('tr', { 'aria-rowindex': 1 }, [...headings, html('td', { 'aria-hidden': 'true' })])]),
      html('tbody', {}, [spacer(first), ...body, spacer(rows.length - end)]),
      html(
        'tfoot',
        {},
        footers.map(([name, row], i) => line(name, row, rows.length + i)),
      ),
    ]),
  );
}

scroller.addEventListener('scroll', draw);

/** Called again with the same result as it grows. */
export function showTable(result: Result): void {
  if (result !== shown) {
    shown = result;
    drawn = '';
    scroller.scrollTo(0, 0);
    showText(byId('value'), '');
  }
  draw();
}

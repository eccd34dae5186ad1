/** Runs one statement at a time, and hands its answer to the panels. */
import { chooseChart } from './chart/choose.ts';
import { showChart } from './chart/view.ts';
import { Query } from './client.ts';
import { showComparison } from './comparison.ts';
import { downloadCsv } from './csv.ts';
import { chosenSql, setSql } from './editor.ts';
import { byId, showText } from './elements.ts';
import { EXAMPLES } from './examples.ts';
import { remember, storedHistory } from './history.ts';
import { setUpMenus } from './menus.ts';
import { showProgram } from './program.ts';
import { emptyResult, type Result } from './result.ts';
import { firstWord, isSelect, withoutFormat } from './statements.ts';
import { showBusy, showStatus } from './status.ts';
import { showTable } from './table.ts';
import { messageOf, rowCount } from './wording.ts';

const REFRESH_MS = 100;

let running: Query | undefined;
let shown = emptyResult();
let shownSql = '';
/** With more columns than this, the table takes the whole width and the chart goes below. */
const FEW_COLUMNS = 3;

const showError = (message: string) => showText(byId('error'), message);

function showResult(result: Result): void {
  shown = result;
  byId('table-panel').hidden = result.columns.length === 0;
  byId('table-panel').classList.toggle('wide', result.columns.length > FEW_COLUMNS);
  byId('count').textContent = rowCount(result.rows.length);
  showText(byId('text'), result.text ?? '');
  showTable(result);
}

function clearPanels(sql: string): void {
  shownSql = sql;
  showText(byId('notice'), '');
  showResult(emptyResult());
  showChart(undefined);
  showProgram(undefined);
}

/** Says whether the statement ran without an error. */
async function watch(query: Query, sql: string, refresh?: (result: Result) => void): Promise<boolean> {
  const startedAt = performance.now();
  const report = (state: string) => {
    showStatus(state, query.result, performance.now() - startedAt);
    refresh?.(query.result);
  };
  running = query;
  byId('welcome').hidden = true;
  byId('comparison').hidden = true;
  showError('');
  showBusy(true);
  report('Running');
  const timer = setInterval(report, REFRESH_MS, 'Running');
  try {
    await query.run(sql);
    report(query.result.isCut ? 'Stopped' : 'Done');
    return true;
  } catch (error) {
    report(query.isCancelled ? 'Cancelled' : 'Failed');
    if (!query.isCancelled) showError(messageOf(error));
    return false;
  } finally {
    clearInterval(timer);
    running = undefined;
    showBusy(false);
  }
}

function noticeFor(sql: string, { isCut, rows }: Result, succeeded: boolean): string {
  if (isCut) return 'The result is larger than this page holds, so only its start is here.';
  if (!succeeded) return rows.length > 0 ? 'These rows came before the query stopped. The result is incomplete.' : '';
  const needsSession = ['SET', 'USE'].includes(firstWord(sql));
  return needsSession
    ? 'Each statement runs on its own, so this has no effect on the next. Use a SETTINGS clause, or database.table.'
    : '';
}

async function run(): Promise<void> {
  const sql = chosenSql();
  if (running || sql === '') return;
  remember(sql, byId<HTMLInputElement>('password').value);
  clearPanels(sql);
  const query = new Query();
  const succeeded = await watch(query, sql, showResult);
  showText(byId('notice'), noticeFor(sql, query.result, succeeded));
  showChart(chooseChart(query.result));
  if (succeeded && isSelect(sql)) showProgram(withoutFormat(sql));
}

async function compare(): Promise<void> {
  const sql = chosenSql();
  if (running) return;
  if (!isSelect(sql)) return showError('Only a SELECT can be compared.');
  if (sql !== shownSql) clearPanels(sql);
  const query = new Query();
  if (await watch(query, `EXPLAIN COMPARE json = 1 ${withoutFormat(sql)}`))
    showComparison(query.result.rows[0][0] ?? '');
}

function cancel(): void {
  running?.cancel().catch((error) => showError(`The statement may still be running: ${messageOf(error)}`));
}

byId('run').addEventListener('click', run);
byId('compare').addEventListener('click', compare);
byId('cancel').addEventListener('click', cancel);
byId('download').addEventListener('click', () => downloadCsv(shown));
byId('credentials').addEventListener('submit', (event) => event.preventDefault());
byId('theme').addEventListener('click', () => document.documentElement.classList.toggle('inverted'));
document.addEventListener('keydown', (event) => {
  if (event.key === 'Escape' && !document.querySelector(':popover-open')) cancel();
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  void run();
});
if (navigator.userAgent.includes('Mac')) byId('shortcut').textContent = '⌘ ↵';
// The keyboard scrolls these, or moves through them.
for (const id of ['table', 'chart', 'text', 'graph', 'code']) byId(id).tabIndex = 0;
setUpMenus();
setSql(storedHistory().at(0) ?? EXAMPLES[0][1]);

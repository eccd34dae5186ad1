/** The pipelines and the generated code of the last query. Planning may run subqueries, so they load only when open. */
import { Query } from './client.ts';
import { byId, showText } from './elements.ts';
import { drawGraph } from './graph.ts';
import { highlighted } from './highlight.ts';
import { JAVASCRIPT } from './tokens.ts';
import { messageOf } from './wording.ts';

const panel = byId<HTMLDetailsElement>('program');
let waiting: string | undefined;
let loading: Query[] = [];

async function linesOf(query: Query, sql: string): Promise<string> {
  const { rows } = await query.run(sql);
  return rows.map(([line]) => line).join('\n');
}

async function load(): Promise<void> {
  if (!panel.open || waiting === undefined) return;
  const [sql, queries] = [waiting, [new Query(), new Query()]];
  waiting = undefined;
  loading = queries;
  try {
    const dot = await linesOf(queries[0], `EXPLAIN PIPELINE graph = 1 ${sql}`);
    const code = await linesOf(queries[1], `EXPLAIN CODE ${sql}`);
    if (loading !== queries) return;
    byId('graph').replaceChildren(drawGraph(dot));
    byId('code').replaceChildren(highlighted(code, JAVASCRIPT));
  } catch (error) {
    if (loading === queries) showText(byId('program-error'), messageOf(error));
  }
}

panel.addEventListener('toggle', load);

export function showProgram(sql: string | undefined): void {
  // Nobody waits for these any longer, and the closed connection ends them even if the server is not told.
  for (const query of loading) query.cancel().catch(() => {});
  loading = [];
  waiting = sql;
  panel.hidden = sql === undefined;
  for (const id of ['graph', 'code']) byId(id).replaceChildren();
  showText(byId('program-error'), '');
  void load();
}

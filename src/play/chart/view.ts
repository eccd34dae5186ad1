/** The chart's panel: its legend, its choice of kind, and the values under the pointer. */
import { byId, html, showText } from '../elements.ts';
import { shortened } from '../wording.ts';
import type { Chart, Series } from './choose.ts';
import { MAX_BARS, type Plot, plot } from './plot.ts';

const KINDS = ['line', 'bars'] as const;
const [area, tip] = [byId('chart'), byId('tip')];
const hidden = new Set<Series>();
let chart: Chart | undefined;
let drawn: Plot | undefined;
let current = -1;

const swatch = (position: number) => html('i', { class: `swatch series-${position}` });

function draw(): void {
  if (!chart || area.clientWidth === 0) return;
  drawn = plot(chart, hidden, area.clientWidth, area.clientHeight);
  area.replaceChildren(drawn.picture, tip);
  tip.hidden = true;
  for (const kind of KINDS) byId(`as-${kind}`).ariaPressed = String(kind === chart.kind);
  showText(byId('chart-note'), drawn.xs.length < chart.places.length ? `First ${MAX_BARS} only` : '');
}

function pointAt(point: number): void {
  if (!chart || !drawn) return;
  current = Math.max(0, Math.min(point, drawn.xs.length - 1));
  const x = drawn.xs[current];
  for (const [name, value] of Object.entries({ x1: x, x2: x, visibility: 'visible' }))
    drawn.cursor.setAttribute(name, String(value));
  const lines = chart.series.flatMap((series, i) =>
    hidden.has(series)
      ? []
      : html('div', {}, [swatch(i), shortened(series.name, 24), html('b', {}, [series.cells[current] ?? 'NULL'])]),
  );
  tip.replaceChildren(html('strong', {}, [shortened(chart.labels[current], 40)]), ...lines);
  tip.hidden = false;
  tip.style.left = `${Math.max(0, x > area.clientWidth / 2 ? x - tip.offsetWidth - 12 : x + 12)}px`;
}

function leave(): void {
  tip.hidden = true;
  drawn?.cursor.setAttribute('visibility', 'hidden');
}

function legendEntry(series: Series, position: number): HTMLElement {
  const button = html('button', { type: 'button', 'aria-pressed': 'true' }, [
    swatch(position),
    shortened(series.name, 24),
  ]);
  button.addEventListener('click', () => {
    if (!hidden.delete(series)) hidden.add(series);
    button.ariaPressed = String(!hidden.has(series));
    draw();
  });
  return button;
}

export function showChart(chosen: Chart | undefined): void {
  chart = chosen;
  current = -1;
  hidden.clear();
  byId('chart-panel').hidden = !chart;
  byId('legend').replaceChildren(...(chart?.series.map(legendEntry) ?? []));
  draw();
}

area.addEventListener('pointermove', ({ clientX }) => {
  const x = clientX - area.getBoundingClientRect().left;
  const xs = drawn?.xs ?? [];
  pointAt(xs.reduce((best, at, i) => (Math.abs(at - x) < Math.abs(xs[best] - x) ? i : best), 0));
});
area.addEventListener('keydown', ({ key }) => {
  if (key === 'ArrowRight') pointAt(current + 1);
  if (key === 'ArrowLeft') pointAt(current - 1);
});
area.addEventListener('pointerleave', leave);
area.addEventListener('blur', leave);
for (const kind of KINDS) {
  byId(`as-${kind}`).addEventListener('click', () => {
    chart &&= { ...chart, kind };
    draw();
  });
}
new ResizeObserver(draw).observe(area);

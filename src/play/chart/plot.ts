/** A chart's axes and marks, as SVG. */
import { svg } from '../elements.ts';
import { shortened } from '../wording.ts';
import { type Chart, numberOf, type Series } from './choose.ts';
import { linear, numberTicks, type Tick, timeTicks } from './scales.ts';

export const MAX_BARS = 60;
const CHARACTER_WIDTH = 6.6;
const TOP = 10;
const RIGHT = 26;
const BOTTOM = 40;

export interface Plot {
  readonly picture: SVGSVGElement;
  /** The pixel of each point that is drawn. */
  readonly xs: readonly number[];
  readonly cursor: SVGLineElement;
}

type Scale = (value: number) => number;

function rangeOf(series: readonly Series[], points: number): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const { cells } of series) {
    for (let i = 0; i < points; i++) {
      const value = numberOf(cells[i]);
      if (!Number.isFinite(value)) continue;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  return low <= high ? [low, high] : [0, 1];
}

/** Of the points in one column of pixels only the first, the extremes and the last can be seen. */
function linePath({ cells }: Series, xs: readonly number[], y: Scale): string {
  let path = '';
  for (let i = 0; i < xs.length; ) {
    const x = Math.round(xs[i]);
    const heights: number[] = [];
    for (; i < xs.length && Math.round(xs[i]) === x; i++) {
      const value = numberOf(cells[i]);
      if (Number.isFinite(value)) heights.push(y(value));
    }
    if (heights.length === 0) continue;
    const extremes = [heights.reduce((a, b) => Math.min(a, b)), heights.reduce((a, b) => Math.max(a, b))];
    for (const height of [heights[0], ...extremes, heights[heights.length - 1]])
      path += `${path ? 'L' : 'M'}${x} ${height.toFixed(1)}`;
  }
  return path;
}

function barsPath({ cells }: Series, lefts: readonly number[], width: number, y: Scale): string {
  const bars = lefts.map((left, i) => {
    const value = numberOf(cells[i]);
    return Number.isFinite(value) ? `M${left} ${y(0)}V${y(value)}h${width}V${y(0)}z` : '';
  });
  return bars.join('');
}

/** As many of the points' own labels as fit, by pixel. */
function pointLabels(labels: readonly string[], xs: readonly number[], band: number): Tick[] {
  const longest = labels.slice(0, MAX_BARS).reduce((most, { length }) => Math.max(most, length), 0);
  const every = Math.ceil(((Math.min(longest, 7) + 1) * CHARACTER_WIDTH) / band);
  const room = Math.floor((every * band) / CHARACTER_WIDTH) - 1;
  return xs.flatMap((x, i): Tick[] => (i % every === 0 ? [[x, shortened(labels[i], room)]] : []));
}

export function plot(chart: Chart, hidden: ReadonlySet<Series>, width: number, height: number): Plot {
  const isBars = chart.kind === 'bars';
  const places = isBars ? chart.places.slice(0, MAX_BARS) : chart.places;
  const visible = chart.series.filter((series) => !hidden.has(series));
  const [low, high] = rangeOf(visible, places.length);
  const levels =
    isBars || low === high ? numberTicks(Math.min(low, 0), Math.max(high, 0), 5) : numberTicks(low, high, 5);
  const left = 14 + CHARACTER_WIDTH * Math.max(...levels.map(([, label]) => label.length));
  const [right, bottom] = [width - RIGHT, height - BOTTOM];
  const y = linear(levels[0][0], levels[levels.length - 1][0], bottom, TOP);

  const [first, last] = [places[0], places[places.length - 1]];
  const x = linear(first, last, left, right);
  const band = Math.max(1, right - left) / places.length;
  const xs = places.map((place, i) => (isBars ? left + (i + 0.5) * band : x(place)));
  const ticksOf = chart.axis.kind === 'time' ? timeTicks : numberTicks;
  const labels =
    isBars || chart.axis.kind === 'text'
      ? pointLabels(chart.labels, xs, band)
      : ticksOf(first, last, Math.max(2, (right - left) / 90))
          .filter(([value]) => value >= first && value <= last)
          .map(([value, label]): Tick => [x(value), label]);

  const barWidth = Math.min(64, (band * 0.76) / visible.length);
  const marks = visible.map((series, i) => {
    const lefts = () => xs.map((centre) => centre + (i - visible.length / 2) * barWidth);
    const d = isBars ? barsPath(series, lefts(), barWidth * 0.94, y) : linePath(series, xs, y);
    return svg('path', { d, class: `${chart.kind} series-${chart.series.indexOf(series)}` });
  });
  const cursor = svg('line', { class: 'cursor', y1: TOP, y2: bottom, visibility: 'hidden' });
  const description = `${isBars ? 'Bars' : 'Lines'} of ${visible.map(({ name }) => name).join(', ')} by ${chart.axis.name}`;
  const picture = svg('svg', { width, height, role: 'img', 'aria-label': description }, [
    ...levels.flatMap(([value, label]) => [
      svg('line', { class: 'grid', x1: left, x2: right, y1: y(value), y2: y(value) }),
      svg('text', { x: left - 8, y: y(value) + 4, 'text-anchor': 'end' }, [label]),
    ]),
    ...labels.map(([at, label]) => svg('text', { x: at, y: bottom + 17, 'text-anchor': 'middle' }, [label])),
    svg('text', { x: (left + right) / 2, y: height - 6, 'text-anchor': 'middle' }, [shortened(chart.axis.name, 50)]),
    ...marks,
    cursor,
  ]);
  return { picture, xs, cursor };
}

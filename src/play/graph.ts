/** Lays out the DOT of EXPLAIN PIPELINE in layers, with the result at the bottom. */
import { svg } from './elements.ts';
import { shortened } from './wording.ts';

interface Box {
  readonly lines: readonly string[];
  readonly width: number;
  readonly height: number;
  /** Of the middle of its top. */
  x: number;
  y: number;
  /** The longest way to the result. */
  depth: number;
}

interface Edge {
  readonly from: Box;
  readonly to: Box;
  readonly isDashed: boolean;
}

const CHARACTER_WIDTH = 6.7;
const LINE_HEIGHT = 17;
const PADDING = 10;
const GAP = 26;
const MAX_CHARACTERS = 52;

function boxOf(label: string): Box {
  const lines = Array.from(label.matchAll(/((?:[^\\]|\\[^l])*)\\l/g), ([, line]) => line.replace(/\\(.)/g, '$1'));
  const characters = Math.min(MAX_CHARACTERS, Math.max(...lines.map(({ length }) => length)));
  return {
    lines,
    width: characters * CHARACTER_WIDTH + 2 * PADDING,
    height: lines.length * LINE_HEIGHT + PADDING,
    x: 0,
    y: 0,
    depth: 0,
  };
}

function parse(dot: string): [Box[], Edge[]] {
  const boxes = new Map(
    Array.from(dot.matchAll(/^ *(\w+) \[label="([^\n]*)"\];$/gm), ([, id, label]) => [id, boxOf(label)]),
  );
  const edges = [...dot.matchAll(/^ *(\w+) -> (\w+)( \[style=dashed\])?;$/gm)].flatMap(([, source, target, style]) => {
    const [from, to] = [boxes.get(source), boxes.get(target)];
    return from && to ? [{ from, to, isDashed: style !== undefined }] : [];
  });
  return [[...boxes.values()], edges];
}

/** Places the boxes, and gives the size of the whole. */
function layOut(boxes: readonly Box[], edges: readonly Edge[]): [width: number, height: number] {
  // No path has more edges than there are boxes.
  for (const _ of boxes) for (const { from, to } of edges) from.depth = Math.max(from.depth, to.depth + 1);
  const depths = [...new Set(boxes.map(({ depth }) => depth))].sort((a, b) => b - a);
  const layers = depths.map((depth) => boxes.filter((box) => box.depth === depth));
  const widthOf = (layer: readonly Box[]) => layer.reduce((sum, { width }) => sum + width + GAP, -GAP);
  const width = Math.max(...layers.map(widthOf)) + 2 * PADDING;
  let y = PADDING;
  for (const layer of layers) {
    let left = (width - widthOf(layer)) / 2;
    for (const box of layer) {
      box.x = left + box.width / 2;
      box.y = y;
      left += box.width + GAP;
    }
    y += Math.max(...layer.map(({ height }) => height)) + GAP;
  }
  return [width, y - GAP + PADDING];
}

function drawEdge({ from, to, isDashed }: Edge): SVGElement[] {
  const [start, end] = [from.y + from.height, to.y - 6];
  const middle = (start + end) / 2;
  const x = to.x + Math.max(-to.width / 3, Math.min(to.width / 3, from.x - to.x));
  return [
    svg('path', {
      class: isDashed ? 'edge dashed' : 'edge',
      d: `M${from.x} ${start}C${from.x} ${middle} ${x} ${middle} ${x} ${end}`,
    }),
    svg('path', { class: 'arrow', d: `M${x - 4} ${end}h8l-4 6z` }),
  ];
}

function drawBox({ lines, x, y, width, height }: Box): SVGElement {
  const texts = lines.map((line, i) =>
    svg('text', { x: PADDING, y: (i + 1) * LINE_HEIGHT, class: i === 0 ? 'heading' : '' }, [
      shortened(line, MAX_CHARACTERS),
    ]),
  );
  return svg('g', { transform: `translate(${x - width / 2} ${y})` }, [
    svg('title', {}, [lines.join('\n')]),
    svg('rect', { width, height, rx: 7 }),
    ...texts,
  ]);
}

export function drawGraph(dot: string): SVGElement {
  const [boxes, edges] = parse(dot);
  const [width, height] = layOut(boxes, edges);
  const picture = svg('svg', { width, viewBox: `0 0 ${width} ${height}` }, [
    ...edges.flatMap(drawEdge),
    ...boxes.map(drawBox),
  ]);
  // It shrinks to fit only while its text can be read.
  picture.style.minWidth = `${width * 0.75}px`;
  return picture;
}

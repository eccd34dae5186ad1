/** Draws each query's times as dots on a logarithmic axis. */
const COLOURS = { compiled: '#c2410c', interpreted: '#9ca3af', ClickHouse: '#ca8a04', DuckDB: '#1d4ed8' };
const LABELS = { compiled: 'Millrace', interpreted: 'Millrace, interpreted' };
const [WIDTH, LEFT, RIGHT, TOP, ROW] = [760, 140, 30, 56, 20];

const text = (x, y, words, anchor = 'start') => `<text x="${x}" y="${y}" text-anchor="${anchor}">${words}</text>`;
const dot = (x, y, engine) => `<circle cx="${x}" cy="${y}" r="4.5" fill="${COLOURS[engine]}"/>`;

export function chart({ queries }) {
  const powers = queries.flatMap(({ ms }) => Object.values(ms).map(Math.log10));
  const [least, most] = [Math.floor(Math.min(...powers)), Math.ceil(Math.max(...powers))];
  const xOf = (ms) => Math.round(LEFT + ((Math.log10(ms) - least) / (most - least)) * (WIDTH - LEFT - RIGHT));
  const height = TOP + queries.length * ROW + 10;
  const axis = Array.from({ length: most - least + 1 }, (_, i) => 10 ** (least + i)).flatMap((ms) => [
    `<path d="M${xOf(ms)} ${TOP - 6}V${height - 10}" stroke="#d1d5db"/>`,
    text(xOf(ms), TOP - 12, ms < 1000 ? `${ms} ms` : `${ms / 1000} s`, 'middle'),
  ]);
  const legend = Object.keys(COLOURS).flatMap((engine, i) => [
    dot(LEFT + i * 160, 16, engine),
    text(LEFT + i * 160 + 10, 20, LABELS[engine] ?? engine),
  ]);
  const rows = queries.flatMap(({ name, ms }, i) => {
    const y = TOP + (i + 0.5) * ROW;
    const dots = Object.keys(COLOURS)
      .reverse()
      .map((engine) => dot(xOf(ms[engine]), y, engine));
    return [
      `<path d="M${LEFT} ${y}H${WIDTH - RIGHT}" stroke="#f3f4f6"/>`,
      text(LEFT - 10, y + 4, name, 'end'),
      ...dots,
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12" role="img">`,
    '<title>Time of each query on each engine. Further left is faster.</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...axis,
    ...legend,
    ...rows,
    '</svg>\n',
  ].join('\n');
}

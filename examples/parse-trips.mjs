/** The rows of trips.csv, which has no quoted fields. */
export function parseTrips(text) {
  const [names, ...lines] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return lines.map((cells) => {
    const cell = (name) => cells[names.indexOf(name)];
    return { origin: cell('origin'), minutes: Number(cell('minutes')), member: cell('member') === 'true' };
  });
}

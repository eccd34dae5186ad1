#!/usr/bin/env node
// Writes examples/trips.csv: made-up bicycle hires in a made-up town. The same every time.
import { writeFileSync } from 'node:fs';

const STATIONS = [
  'Old Mill',
  'Weir Lane',
  'Corn Market',
  'North Lock',
  'Tannery Row',
  'Station Square',
  'Orchard Hill',
];
const TRIPS = 2000;

let seed = 7;
function random() {
  seed = (seed * 48_271) % 2_147_483_647;
  return seed / 2_147_483_647;
}
const station = () => STATIONS[Math.floor(random() ** 1.6 * STATIONS.length)];

const trips = Array.from({ length: TRIPS }, () => {
  const hour = 6 + (random() + random()) * 8;
  const started = new Date(Date.UTC(2025, 3, 1 + Math.floor(random() * 91)) + Math.floor(hour * 3600) * 1000);
  const [member, electric] = [random() < 0.65, random() < 0.3];
  const minutes = Math.ceil(3 + random() ** 2 * (member ? 35 : 80));
  const km = (minutes * (electric ? 0.26 : 0.19) * (0.7 + random() * 0.5)).toFixed(2);
  const rating = random() < 0.4 ? '' : 5 - Math.floor(random() ** 3 * 5);
  const time = started.toISOString().slice(0, 19).replace('T', ' ');
  return [time, station(), station(), electric ? 'electric' : 'classic', member, minutes, km, rating].join();
});

const header = 'started,origin,destination,bike,member,minutes,km,rating';
writeFileSync(new URL('../examples/trips.csv', import.meta.url), `${[header, ...trips.sort()].join('\n')}\n`);

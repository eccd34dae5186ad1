// First: npx millrace compile examples/trips.sql --out examples/generated
// Then:  node examples/artefact.mjs
import { readFileSync } from 'node:fs';
import { busiestOrigins } from './generated/trips.mjs';
import { parseTrips } from './parse-trips.mjs';

const trips = parseTrips(readFileSync(new URL('trips.csv', import.meta.url), 'utf8'));

for (const { origin, trips: count, meanMinutes } of busiestOrigins({ trips }, { least: 20 }))
  console.log(`${origin}: ${count} trips of ${meanMinutes.toFixed(1)} minutes`);

import { busiestOrigins } from './generated/trips.mjs';
import { parseTrips } from './parse-trips.mjs';

const trips = parseTrips(await (await fetch('trips.csv')).text());
const [least, body] = [document.querySelector('#least'), document.querySelector('tbody')];

function show() {
  body.replaceChildren();
  for (const row of busiestOrigins({ trips }, { least: Math.floor(least.valueAsNumber) || 0 })) {
    const line = body.insertRow();
    for (const value of [row.origin, row.trips, row.meanMinutes.toFixed(1)]) line.insertCell().textContent = value;
  }
}

least.addEventListener('input', show);
show();

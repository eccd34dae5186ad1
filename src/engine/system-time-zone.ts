import { readlinkSync } from 'node:fs';
import { hostTimeZone } from '../runtime/time/zone.ts';

let known: { readonly variable: string | undefined; readonly name: string } | undefined;

function linkedZone(): string | undefined {
  try {
    return /zoneinfo\/((?:[A-Z][\w+-]*\/?)+)$/.exec(readlinkSync('/etc/localtime'))?.[1].replace(/^Etc\/UTC$/, 'UTC');
  } catch {
    return undefined;
  }
}

/** Asking Intl takes longer than a small query, so that comes last. */
export function systemTimeZone(): string {
  const variable = process.env.TZ;
  if (!known || known.variable !== variable) {
    known = { variable, name: (variable === undefined ? linkedZone() : undefined) ?? hostTimeZone() };
  }
  return known.name;
}

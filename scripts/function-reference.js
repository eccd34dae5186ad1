#!/usr/bin/env node
// Writes docs/functions/ from the catalogue. A test holds the two equal.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { AGGREGATES, CORE, loadLibrary } from '../dist/functions/catalogue.js';
import { WINDOW_FUNCTIONS } from '../dist/functions/windows/index.js';

export const FOLDER = new URL('../docs/functions/', import.meta.url);
const NOTICE = '<!-- Generated from the catalogue by scripts/function-reference.js. -->';

const fileOf = (title) => `${title.toLowerCase().replace(/\W+/g, '-')}.md`;

/** Outside code spans, which Markdown leaves alone. */
const escaped = (text) => text.replace(/`[^`]*`|[<*_\\]/g, (found) => (found.length > 1 ? found : `\\${found}`));

function countOf([min, max]) {
  if (max === Infinity) return `${min} or more arguments`;
  return min === max ? `${min} argument${min === 1 ? '' : 's'}` : `${min} to ${max} arguments`;
}

function entryOf({ name, aliases = [], description, differs, setup = [], example: [query, output], arity }) {
  const also = aliases.length > 0 ? ` Also ${aliases.map((alias) => `\`${alias}\``).join(', ')}.` : '';
  const answer = output.split('\n').map((line) => `-- ${line}`.trimEnd());
  return [
    `## ${escaped(name)}`,
    `${escaped(description)} Takes ${countOf(arity)}.${also}`,
    ...(differs ? [`Unlike ClickHouse's: ${escaped(differs)}`] : []),
    ['```sql', ...setup.map((statement) => `${statement};`), query, ...answer, '```'].join('\n'),
  ].join('\n\n');
}

/** The text of each file, by its name. */
export async function referencePages() {
  const library = await loadLibrary();
  const families = new Map([
    ['Aggregates', AGGREGATES],
    ['Windows', WINDOW_FUNCTIONS],
  ]);
  for (const [title, family] of [...CORE.scalars, ...library.scalars])
    families.set(title, [...(families.get(title) ?? []), ...family]);
  const titles = [...families.keys()].sort();
  const byName = (a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1);
  const page = (title, ...sections) => `${[`# ${title}`, NOTICE, ...sections].join('\n\n')}\n`;
  const index = page(
    'Functions',
    "Names, result types and errors are ClickHouse's, except where an entry or [Compatibility](../compatibility.md#functions) says\notherwise. Under each example is what it prints, in the time zone UTC. `system.functions` has the same entries.",
    [
      '| Family | Functions |',
      '|---|---|',
      ...titles.map((title) => `| [${title}](${fileOf(title)}) | ${families.get(title).length} |`),
    ].join('\n'),
  );
  const pages = titles.map((title) => [
    fileOf(title),
    page(title, ...families.get(title).toSorted(byName).map(entryOf)),
  ]);
  return new Map([['README.md', index], ...pages]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  for (const [name, text] of await referencePages()) writeFileSync(new URL(name, FOLDER), text);
}

import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { FORMAT_VERSION } from '../../dist/storage/durable/document.js';
import { openForTest, temporaryFolder } from '../support/folders.js';
import { MODES } from '../support/modes.js';
import { comparableLines, parseSqlFile } from '../support/sql-file.js';

const FIXTURES = new URL('../fixtures/', import.meta.url);
const versions = readdirSync(FIXTURES).filter((name) => name.startsWith('format-'));

function copyOf(version) {
  const path = temporaryFolder();
  cpSync(new URL(`${version}/folder`, FIXTURES), path, { recursive: true });
  return path;
}

test('the present version has a fixture', () => {
  expect(versions).toContain(`format-${FORMAT_VERSION}`);
});

test.each(versions.flatMap((version) => Object.keys(MODES).map((mode) => [version, mode])))(
  '%s opens whole, %s',
  async (version, mode) => {
    const { db } = await openForTest({ path: copyOf(version), settings: MODES[mode] });
    const cases = parseSqlFile(readFileSync(new URL(`${version}/contents.sql`, FIXTURES), 'utf8'));
    for (const { sql, output, error } of cases.slice(cases.findIndex((one) => one.sql.startsWith('SELECT')))) {
      const answer = await db.query(sql).then(
        (result) => comparableLines(sql, result.text()),
        ({ codeName }) => codeName,
      );
      expect(answer, sql).toEqual(error ?? output);
    }
  },
);

test('a folder of a later version is refused and left alone', async () => {
  const path = copyOf(versions[0]);
  const catalog = join(path, 'catalog.json');
  writeFileSync(catalog, readFileSync(catalog, 'utf8').replace(/"format": \d+/, '"format": 9999'));
  const before = readdirSync(join(path, 'data'), { recursive: true });
  await expect(open({ path })).rejects.toMatchObject({ codeName: 'UNKNOWN_FORMAT_VERSION' });
  expect(readdirSync(join(path, 'data'), { recursive: true })).toEqual(before);
});

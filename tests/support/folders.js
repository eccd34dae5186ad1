import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, onTestFinished } from 'vitest';
import { open } from '../../dist/index.js';

/** An empty folder that is removed after the test. */
export function temporaryFolder() {
  const path = mkdtempSync(join(tmpdir(), 'millrace-test-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** Likewise for a whole file of tests. */
export function sharedFolder() {
  const path = mkdtempSync(join(tmpdir(), 'millrace-test-'));
  afterAll(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** A database that is closed after the test, with `run`, which gives the text of the last of some statements. */
export async function openForTest(options) {
  const db = await open(options);
  onTestFinished(() => db.close());
  const run = async (...statements) => {
    let text;
    for (const sql of statements) text = (await db.query(sql)).text().trimEnd();
    return text;
  };
  return { db, run };
}

/** For `beforeAll`: while one database is open, the workers are not started anew for each test. */
export async function keepWorkers() {
  const db = await open();
  return () => db.close();
}

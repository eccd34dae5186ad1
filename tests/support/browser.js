import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);

/** Tests in a browser are skipped on a machine without one, but never in CI. */
export const LACKS_BROWSER = !executablePath && !process.env.CI;

/** A page, and the errors that it logs or throws. */
export async function openPage() {
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-quic'],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  return { page, errors };
}

import { appendFileSync, readFileSync } from 'node:fs';
import { mayHoldSecret } from '../../compiler/syntax/source.ts';
import { errorCode } from '../../storage/durable/files.ts';
import { remark } from '../output.ts';

export const HISTORY_SIZE = 1000;

/** A line for each entry, in a file that only its owner can read. */
export class History {
  /** The latest first. */
  readonly entries: string[] = [];
  #path: string | undefined;

  constructor(path: string) {
    this.#path = path;
    this.#trying(() =>
      this.entries.push(...readFileSync(path, 'utf8').split('\n').filter(Boolean).slice(-HISTORY_SIZE).reverse()),
    );
  }

  add(entry: string): void {
    if (entry === '' || entry === this.entries[0]) return;
    this.entries.unshift(entry);
    const path = this.#path;
    if (path && !mayHoldSecret(entry)) this.#trying(() => appendFileSync(path, `${entry}\n`, { mode: 0o600 }));
  }

  /** The shell is of use without its file, so a failure is told once. */
  #trying(use: () => void): void {
    try {
      use();
    } catch (error) {
      if (errorCode(error) === 'ENOENT' && this.entries.length === 0) return;
      void remark(`The history is not kept: ${(error as Error).message}\n`);
      this.#path = undefined;
    }
  }
}

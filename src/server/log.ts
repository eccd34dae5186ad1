import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';

export interface LogOptions {
  readonly level: string;
  readonly path?: string;
  readonly toConsole: boolean;
}

/** ClickHouse's names, each with how much it lets through. */
export const LEVELS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    none: 0,
    fatal: 1,
    critical: 1,
    error: 1,
    warning: 2,
    notice: 2,
    information: 3,
    debug: 4,
    trace: 4,
    test: 4,
  }),
);

/** The server's own log. Callers give it no secrets. */
export class Log {
  options: LogOptions = { level: 'information', toConsole: true };

  /** An entry is one line, whatever a client has put in it. */
  write(level: 'error' | 'warning' | 'information' | 'debug', message: string): void {
    const { level: most, path, toConsole } = this.options;
    if ((LEVELS.get(level) ?? 0) > (LEVELS.get(most) ?? 0)) return;
    const line = `${new Date().toISOString()} <${level}> ${message.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')}\n`;
    if (!(path && this.#append(path, line)) || toConsole) process.stderr.write(line);
  }

  /** The file is opened each time, so that it can be rotated. */
  #append(path: string, line: string): boolean {
    try {
      mkdirSync(dirname(path), { recursive: true });
      appendFileSync(path, line, { mode: 0o640 });
      return true;
    } catch {
      return false;
    }
  }
}

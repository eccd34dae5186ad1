/** Work that the engine does on its own behalf, outside any statement. */
import type { Catalog } from './catalog/catalog.ts';
import { Execution } from './execution.ts';
import { Session } from './session.ts';
import type { SettingChanges } from './settings.ts';
import type { StatementContext } from './statements/context.ts';
import { contextFor } from './statements/execute.ts';

export interface Standing {
  readonly database: string;
  /** The user whose rights and settings it has, on a server. Without one it may do anything. */
  readonly definer?: string;
  readonly isConfigured?: boolean;
  readonly settings: SettingChanges;
}

export class Background {
  readonly #catalog: Catalog;
  readonly #running = new Map<Execution, Promise<unknown>>();
  #isClosed = false;

  constructor(catalog: Catalog) {
    this.#catalog = catalog;
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  run<Result>(standing: Standing, work: (context: StatementContext) => Promise<Result>): Promise<Result> {
    const execution = new Execution();
    const running = this.#perform(standing, execution, work).finally(() => {
      execution.end();
      this.#running.delete(execution);
    });
    this.#running.set(execution, running);
    return running;
  }

  /** Cancels what is running, and waits for it. */
  async close(): Promise<void> {
    this.#isClosed = true;
    for (const execution of this.#running.keys()) execution.cancel('Its table has been closed');
    await Promise.allSettled(this.#running.values());
  }

  async #perform<Result>(
    { database, definer, isConfigured, settings }: Standing,
    execution: Execution,
    work: (context: StatementContext) => Promise<Result>,
  ): Promise<Result> {
    if (this.#isClosed) execution.cancel('Its table has been closed');
    const catalog = this.#catalog;
    const session = new Session(catalog);
    session.database = database;
    session.isConfined = !isConfigured;
    session.principal = definer && catalog.host ? (await catalog.access()).principal(definer) : undefined;
    session.settings = session.principal?.settings ?? session.settings;
    execution.check();
    return work(contextFor(session, { settings, parameters: new Map() }, execution));
  }
}

import type { Principal } from '../engine/access/principal.ts';
import type { Catalog } from '../engine/catalog/catalog.ts';
import { Session } from '../engine/session.ts';
import { fail } from '../runtime/errors.ts';
import type { ServerConfig } from './config/config.ts';

/** Which session a request asks for. */
export interface SessionChoice {
  /** Without one, the session ends with the request. */
  readonly id?: string;
  /** In seconds. */
  readonly timeout: number;
  readonly mustExist: boolean;
  readonly closes: boolean;
}

interface Named {
  readonly session: Session;
  /** Absent while a request uses the session. */
  timer?: NodeJS.Timeout;
}

/** For what a client calls itself, its query and its quota's key. */
export const LONGEST_NAME = 1024;

/** A session that has set nothing follows the profiles of its user and roles as they are now. */
export function actAs(session: Session, principal: Principal): void {
  if (!session.principal || session.settings === session.principal.settings) session.settings = principal.settings;
  session.principal = principal;
}

/** The sessions that last from one request to the next. Each user has their own names for them. */
export class Sessions {
  readonly #catalog: Catalog;
  readonly #named = new Map<string, Named>();

  constructor(catalog: Catalog) {
    this.#catalog = catalog;
  }

  get count(): number {
    return this.#named.size;
  }

  /** Lends a session to one request at a time. */
  async use(
    principal: Principal,
    choice: SessionChoice,
    config: ServerConfig,
    work: (session: Session) => Promise<void>,
  ): Promise<void> {
    const key = JSON.stringify([principal.name, choice.id]);
    const known = this.#named.get(key);
    if (known && !known.timer) fail('SESSION_IS_LOCKED', `Session ${choice.id} is in use by another request`);
    if (!known && choice.id !== undefined) {
      if (choice.mustExist) fail('SESSION_NOT_FOUND', `There is no session ${choice.id}`);
      if (this.count >= config.numbers.max_sessions)
        fail('LIMIT_EXCEEDED', `There are too many sessions: max_sessions is ${this.count}`);
    }
    clearTimeout(known?.timer);
    const named: Named = { session: known?.session ?? this.#open(principal, config) };
    if (choice.id !== undefined) this.#named.set(key, named);
    try {
      await work(named.session);
    } finally {
      if (choice.id === undefined || choice.closes) await this.#close(key, named);
      else named.timer = setTimeout(() => this.#close(key, named), choice.timeout * 1000);
    }
  }

  async closeAll(): Promise<void> {
    for (const [key, named] of this.#named) await this.#close(key, named);
  }

  #open({ user }: Principal, config: ServerConfig): Session {
    return Object.assign(new Session(this.#catalog), { database: user.defaultDatabase || config.defaultDatabase });
  }

  async #close(key: string, { session, timer }: Named): Promise<void> {
    clearTimeout(timer);
    this.#named.delete(key);
    await session.close();
  }
}

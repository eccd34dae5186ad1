import { join } from 'node:path';
import { fail } from '../../runtime/errors.ts';
import { LruCache } from '../../runtime/lru-cache.ts';
import { Mutex } from '../../runtime/mutex.ts';
import { readDocument, writeDocument } from '../../storage/durable/document.ts';
import type { Entity } from './entity.ts';
import { type AccessOptions, Principal } from './principal.ts';
import { QuotaLedger } from './quotas.ts';

const KEPT_PRINCIPALS = 1024;
/** The file has the hashes of passwords. */
const OWNER_ONLY = 0o600;

/** The entities of a database: those that SQL has made, which last in `access.json`, and those of the configuration. */
export class AccessControl {
  readonly ledger = new QuotaLedger();
  readonly #path: string | undefined;
  readonly #changes = new Mutex();
  #stored: readonly Entity[];
  #configured: readonly Entity[] = [];
  #options: AccessOptions = { defaultProfile: 'default', readsWithoutPolicy: true };
  #principals = new LruCache<string, Principal>(KEPT_PRINCIPALS);

  private constructor(path: string | undefined, stored: readonly Entity[]) {
    this.#path = path;
    this.#stored = stored;
  }

  static async open(folder: string | undefined): Promise<AccessControl> {
    const path = folder && join(folder, 'access.json');
    const document = path ? await readDocument<{ entities: Entity[] }>(path) : undefined;
    return new AccessControl(path, document?.entities ?? []);
  }

  /** Where two have one name, the configured one comes first, and is the one that is found. */
  get entities(): readonly Entity[] {
    return [...this.#configured, ...this.#stored];
  }

  configure(entities: readonly Entity[], options: AccessOptions): void {
    this.#configured = entities.map((entity) => ({ ...entity, configured: true }));
    this.#options = options;
    this.#principals = new LruCache(KEPT_PRINCIPALS);
  }

  /** Makes the edited list current, durably, all at once. */
  change(edit: (entities: readonly Entity[]) => readonly Entity[]): Promise<void> {
    return this.#changes.run(async () => {
      const entities = edit(this.entities).filter(({ configured }) => !configured);
      if (this.#path) await writeDocument(this.#path, { entities }, OWNER_ONLY);
      this.#stored = entities;
      this.#principals = new LruCache(KEPT_PRINCIPALS);
    });
  }

  /** The same object until some entity changes. */
  principal(user: string, roles?: readonly string[]): Principal {
    return this.#principals.obtain(
      JSON.stringify([user, roles]),
      () => new Principal(this.entities, this.#options, user, roles),
    );
  }

  /** Refuses a role that the user cannot switch on. */
  checkGranted({ user }: Principal, roles: readonly string[]): void {
    for (const name of roles) {
      if (user.roles?.some((role) => role.name === name)) continue;
      const exists = this.entities.some((entity) => entity.kind === 'ROLE' && entity.name === name);
      fail(
        exists ? 'SET_NON_GRANTED_ROLE' : 'UNKNOWN_ROLE',
        exists ? `Role ${name} has not been granted to ${user.name}` : `There is no role ${name}`,
      );
    }
  }
}

/** The named collections: those of the configuration, and those that SQL has made. */
import type { CollectionChange, CollectionEntry } from '../../compiler/syntax/ast.ts';
import { collectionLine } from '../../compiler/syntax/collections.ts';
import { parseStatement } from '../../compiler/syntax/parse.ts';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { CollectionFinder } from '../../storage/outside/parameters.ts';
import type { Cipher, CollectionStore } from './store.ts';

export type Collection = readonly CollectionEntry[];

export const statementOf = (name: string, entries: Collection): string =>
  collectionLine({ verb: 'CREATE', name, optional: false, entries, deleted: [] });

function altered(before: Collection, { name, entries, deleted }: CollectionChange): Collection {
  const after = new Map(before.map((entry) => [entry.key, entry]));
  for (const entry of entries)
    after.set(entry.key, { ...entry, overridable: entry.overridable ?? after.get(entry.key)?.overridable });
  for (const key of deleted)
    if (!after.delete(key)) fail('BAD_ARGUMENTS', `Named collection ${name} has no key ${key}`);
  return after.size > 0
    ? [...after.values()]
    : fail('BAD_ARGUMENTS', `Named collection ${name} would have no keys left`);
}

export class NamedCollections {
  configured: ReadonlyMap<string, Collection> = new Map();
  store: CollectionStore;
  /** Without one, collections are stored as plain text. */
  cipher: Cipher | undefined;

  constructor(store: CollectionStore) {
    this.store = store;
  }

  get names(): string[] {
    return [...new Set([...this.configured.keys(), ...this.store.texts.keys()])].sort();
  }

  get(name: string): Collection {
    return this.configured.get(name) ?? this.#decoded(name, this.store.texts.get(name) ?? this.#missing(name));
  }

  /** `byDefault` says whether a key may be overridden that does not say. */
  finder(byDefault: boolean): CollectionFinder {
    return (name) => ({
      entries: this.get(name).map(({ key, value, overridable = byDefault }) => [key, value, overridable]),
      adds: byDefault,
    });
  }

  async change(change: CollectionChange): Promise<void> {
    const { verb, name, optional } = change;
    const exists = () => fail('NAMED_COLLECTION_ALREADY_EXISTS', `Named collection ${name} already exists`);
    if (this.configured.has(name)) {
      if (verb === 'CREATE') return optional ? undefined : exists();
      fail('NAMED_COLLECTION_IS_IMMUTABLE', `Named collection ${name} is in the configuration, and is changed there`);
    }
    await this.store.change(name, (text) => {
      if ((text === undefined) !== (verb === 'CREATE'))
        return optional ? text : text === undefined ? this.#missing(name) : exists();
      if (verb === 'DROP') return undefined;
      const sql = statementOf(name, altered(text === undefined ? [] : this.#decoded(name, text), change));
      return this.cipher?.encrypt(sql) ?? sql;
    });
  }

  #decoded(name: string, text: string): Collection {
    const sql = text.startsWith('CREATE ') ? text : this.cipher?.decrypt(text);
    if (sql === undefined)
      fail(
        'DATA_ENCRYPTION_ERROR',
        `Named collection ${name} is encrypted, and the configuration does not have its key`,
      );
    const statement = parseStatement(sql);
    return statement.kind === 'collection'
      ? statement.entries
      : fail('CORRUPTED_DATA', `Named collection ${name} is damaged`);
  }

  #missing(name: string): never {
    return fail('NAMED_COLLECTION_DOESNT_EXIST', `There is no named collection ${name}${suggestion(name, this.names)}`);
  }
}

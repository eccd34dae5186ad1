/** Where the collections that SQL makes are kept, each as the statement that would make it. */
import { join } from 'node:path';
import { Mutex } from '../../runtime/mutex.ts';
import { readDocument, writeDocument } from '../../storage/durable/document.ts';

export interface CollectionStore {
  /** By name. */
  readonly texts: ReadonlyMap<string, string>;
  /** Replaces a text, durably, by what `edit` makes of the latest one. Undefined stands for none. */
  change(name: string, edit: (text: string | undefined) => string | undefined): Promise<void>;
  close?(): void;
}

export interface Cipher {
  encrypt(text: string): string;
  /** Undefined if another key encrypted it. */
  decrypt(text: string): string | undefined;
}

/** In a database's folder, or without one in memory. */
export async function localStore(folder: string | undefined): Promise<CollectionStore> {
  const path = folder && join(folder, 'collections.json');
  let texts = new Map(path ? await readDocument<[string, string][]>(path) : []);
  const changes = new Mutex();
  return {
    get texts() {
      return texts;
    },
    change: (name, edit) =>
      changes.run(async () => {
        const [after, text] = [new Map(texts), edit(texts.get(name))];
        if (text === undefined) after.delete(name);
        else after.set(name, text);
        if (path) await writeDocument(path, [...after], 0o600);
        texts = after;
      }),
  };
}

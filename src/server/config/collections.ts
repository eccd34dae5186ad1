/** Named collections in the configuration, and where those that SQL makes are kept. */
import type { CollectionEntry } from '../../compiler/syntax/ast.ts';
import { counterCipher } from '../../engine/collections/cipher.ts';
import type { Collection } from '../../engine/collections/collections.ts';
import type { KeeperOptions } from '../../engine/collections/keeper-store.ts';
import type { Cipher } from '../../engine/collections/store.ts';
import type { Element } from './element.ts';

export interface CollectionsConfig {
  readonly collections: ReadonlyMap<string, Collection>;
  readonly cipher?: Cipher;
  /** Without it, they are in the database's folder. */
  readonly keeper?: KeeperOptions;
}

function entriesOf(element: Element, prefix: string, inherited: boolean | undefined): CollectionEntry[] {
  const said = element.attributes.get('overridable');
  if (said !== undefined && !/^(0|1|true|false)$/i.test(said))
    element.invalid('has an overridable that is not true or false');
  const [key, overridable] = [prefix + element.name, said === undefined ? inherited : /^(1|true)$/i.test(said)];
  return element.children.length === 0
    ? [{ key, value: element.text, overridable }]
    : element.children.flatMap((child) => entriesOf(child, `${key}.`, overridable));
}

function cipherOf(storage: Element): Cipher {
  const bits =
    /^aes_(128|192|256)_ctr$/i.exec(storage.string('algorithm') ?? 'aes_128_ctr')?.[1] ??
    storage.required('algorithm').invalid('must be aes_128_ctr, aes_192_ctr or aes_256_ctr');
  const key = storage.required('key_hex');
  if (!/^[\da-f]+$/i.test(key.text) || key.text.length * 4 !== Number(bits))
    key.invalid(`must be ${Number(bits) / 4} hexadecimal digits`);
  return counterCipher(Buffer.from(key.text, 'hex'));
}

function keeperOf(zookeeper: Element, storage: Element): KeeperOptions {
  zookeeper.required('node');
  const path = (zookeeper.string('root') ?? '').replace(/\/$/, '') + storage.required('path').text;
  if (!/^(\/[^/]+)+\/?$/.test(path))
    storage.required('path').invalid('must be a path in ZooKeeper, such as /collections');
  return {
    nodes: zookeeper.all('node').map((node) => {
      const [host, port] = [node.required('host').text, node.integer('port', 65_535) ?? 2181];
      return { host, port, text: `${host}:${port}` };
    }),
    path,
    identity: zookeeper.string('identity'),
    timeoutMs: zookeeper.integer('operation_timeout_ms', 2 ** 31 - 1) ?? 10_000,
    updateMs: storage.integer('update_timeout_ms', 2 ** 31 - 1) || 5000,
  };
}

export function collectionsOf(root: Element): CollectionsConfig {
  const collections = new Map(
    root
      .within('named_collections')
      .map(({ name, children }) => [name, children.flatMap((child) => entriesOf(child, '', undefined))]),
  );
  const storage = root.child('named_collections_storage');
  if (!storage) return { collections };
  const [, place, encrypted] =
    /^(local|keeper|zookeeper)(_encrypted)?$/.exec(storage.string('type') ?? 'local') ??
    storage.required('type').invalid('must be local, keeper or zookeeper, with or without _encrypted');
  return {
    collections,
    cipher: encrypted ? cipherOf(storage) : undefined,
    keeper: place === 'local' ? undefined : keeperOf(root.required('zookeeper'), storage),
  };
}

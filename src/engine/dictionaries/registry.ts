/** Finding a dictionary by its name. */
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { Catalog } from '../catalog/catalog.ts';
import type { DictionaryDefinition, QualifiedName } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { SessionEnvironment } from '../environment.ts';
import { Dictionary, type Loaded } from './dictionary.ts';

export function dictionaryOf(entry: TableEntry, definition: DictionaryDefinition): Dictionary {
  entry.dictionary ??= new Dictionary(entry.catalog, () => `${entry.database}.${entry.name}`, definition);
  return entry.dictionary;
}

export interface ListedDictionary {
  readonly dictionary: Dictionary;
  /** One of the configuration's is in no database. */
  readonly path: QualifiedName;
  readonly comment?: string;
}

export function dictionariesIn(catalog: Catalog): ListedDictionary[] {
  const declared = catalog.entries.flatMap((entry): ListedDictionary[] => {
    const { dictionary, comment } = entry.definition;
    return dictionary
      ? [{ dictionary: dictionaryOf(entry, dictionary), path: [entry.database, entry.name], comment }]
      : [];
  });
  return [
    ...[...catalog.dictionaries].map(([name, dictionary]): ListedDictionary => ({ dictionary, path: ['', name] })),
    ...declared,
  ];
}

/** A name that may have a database before a dot. Either may have dots of its own. */
export function pathOf({ state, context }: SessionEnvironment, written: string): QualifiedName {
  const local: QualifiedName = [context.database, written];
  const splits = [...written.matchAll(/\./g)].map(
    ({ index }): QualifiedName => [written.slice(0, index), written.slice(index + 1)],
  );
  return [local, ...splits].find((path) => state.session.catalog.has(path)) ?? splits[0] ?? local;
}

/** The privilege is checked first, so that a refusal does not tell whether there is such a dictionary. */
export function findDictionary(environment: SessionEnvironment, written: string, privilege?: string): Dictionary {
  const { catalog } = environment.state.session;
  const [configured, path] = [catalog.dictionaries.get(written), pathOf(environment, written)];
  if (privilege) environment.require(privilege, configured ? [] : path);
  if (configured) return configured;
  const entry = catalog.has(path) ? catalog.entry(path) : undefined;
  if (entry?.definition.dictionary) return dictionaryOf(entry, entry.definition.dictionary);
  const known = dictionariesIn(catalog).flatMap(({ path: other }) => (environment.sees(...other) ? [other[1]] : []));
  return fail('BAD_ARGUMENTS', `There is no dictionary ${written}${suggestion(path[1], known)}`);
}

/** As the statement first saw it. Called during analysis. */
export function loadedOf(environment: SessionEnvironment, dictionary: Dictionary): Loaded {
  const { state } = environment;
  dictionary.checkReader(state.session);
  const loaded = environment.snapshotOf(dictionary, () => dictionary.loaded);
  return loaded ?? environment.fetch(`dictionary ${dictionary.name}`, () => state.execution.waitFor(dictionary.load()));
}

/** Replaces those of the configuration. One whose definition is the same stays loaded. */
export async function configureDictionaries(
  catalog: Catalog,
  definitions: ReadonlyMap<string, DictionaryDefinition>,
): Promise<void> {
  const before = catalog.dictionaries;
  const after = [...definitions].map(([name, definition]) => {
    const old = before.get(name);
    return [
      name,
      old && JSON.stringify(old.definition) === JSON.stringify(definition)
        ? old
        : new Dictionary(catalog, () => name, definition),
    ] as const;
  });
  catalog.dictionaries = new Map(after);
  catalog.redefinitions++;
  for (const [name, old] of before) if (catalog.dictionaries.get(name) !== old) await old.close();
}

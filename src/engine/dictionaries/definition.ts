/** What a dictionary's declaration says, without loading anything. */
import type { Section } from '../../compiler/syntax/ast.ts';
import type { Entries } from '../../storage/outside/parameters.ts';
import type { DictionaryDefinition, QualifiedName } from '../catalog/definition.ts';
import { argumentText } from '../tables/engine.ts';

/** The values within a section, at any depth. */
export function entriesOf({ parts = [] }: Section<string>): Entries {
  return parts.flatMap(
    (part): Entries =>
      part.value === undefined
        ? entriesOf(part).map(([key, value]) => [`${part.name}.${key}`, value])
        : [[part.name, argumentText(part.value)]],
  );
}

const valueIn = (section: Section<string>, key: string) => entriesOf(section).find(([name]) => name === key)?.[1];

export const collectionOfSource = (source: Section<string>): string | undefined => valueIn(source, 'name');

export const isThisServer = (host = 'localhost', port = '9000'): boolean =>
  /^(localhost|127\.0\.0\.1|::1)$/.test(host) && port === '9000';

export function readsTable(dictionary: DictionaryDefinition | undefined, [database, table]: QualifiedName): boolean {
  if (
    dictionary?.source.name !== 'clickhouse' ||
    !isThisServer(valueIn(dictionary.source, 'host'), valueIn(dictionary.source, 'port'))
  )
    return false;
  return (
    valueIn(dictionary.source, 'table') === table &&
    (valueIn(dictionary.source, 'db') || dictionary.database) === database
  );
}

/** Dictionaries in the configuration, as the definitions that CREATE DICTIONARY would make. */

import { resolve } from 'node:path';
import type { DictionaryColumn, Section } from '../../compiler/syntax/ast.ts';
import { ATTRIBUTE_FLAGS } from '../../compiler/syntax/dictionaries.ts';
import type { DictionaryDefinition } from '../../engine/catalog/definition.ts';
import { fieldsIn, layoutOf } from '../../engine/dictionaries/layout.ts';
import { quoteString } from '../../runtime/text/quote.ts';
import type { Element } from './element.ts';
import type { ConfigFiles } from './files.ts';

/** A relative path starts at the folder. */
function sectionOf({ name, text, children }: Element, folder: string): Section<string> {
  if (text === '') return { name: name.toLowerCase(), parts: children.map((child) => sectionOf(child, folder)) };
  return { name: name.toLowerCase(), value: quoteString(name === 'path' ? resolve(folder, text) : text) };
}

function onlyChild(element: Element, folder: string): Section<string> {
  const [child, second] = element.children.filter(({ name }) => name !== 'settings');
  return child && !second ? sectionOf(child, folder) : element.invalid('must have exactly one child');
}

function columnOf(element: Element, standardType?: string): DictionaryColumn<string> {
  const [fallback, expression] = [element.string('null_value'), element.string('expression')];
  const type = element.string('type') ?? standardType ?? element.required('type').text;
  return {
    name: element.required('name').text,
    type,
    default: fallback
      ? type.startsWith('Nullable') && /^(NULL|\\N)$/.test(fallback)
        ? 'NULL'
        : quoteString(fallback)
      : undefined,
    expression: expression ? quoteString(expression) : undefined,
    flags: ATTRIBUTE_FLAGS.filter((flag) => element.flag(flag.toLowerCase())),
  };
}

function lifetimeOf(dictionary: Element): readonly [number, number] | undefined {
  const lifetime = dictionary.child('lifetime');
  if (!lifetime?.children.length)
    return lifetime && [dictionary.integer('lifetime') ?? 0, dictionary.integer('lifetime') ?? 0];
  return [lifetime.integer('min') ?? 0, lifetime.integer('max') ?? lifetime.invalid('needs max')];
}

function definitionOf(element: Element, database: string, folder: string): DictionaryDefinition {
  const [structure, source] = [element.required('structure'), element.required('source')];
  const [id, key] = [structure.child('id'), structure.child('key')];
  if (!id === !key) structure.invalid('needs either id or key');
  const keys = id ? [columnOf(id, 'UInt64')] : (key?.all('attribute') ?? []).map((part) => columnOf(part));
  if (keys.length === 0) structure.invalid('needs an attribute in its key');
  const range = structure.child('range_min')
    ? ['range_min', 'range_max'].map((name) => columnOf(structure.required(name), 'Date'))
    : undefined;
  return {
    columns: [...keys, ...(range ?? []), ...structure.all('attribute').map((attribute) => columnOf(attribute))],
    primaryKey: keys.map(({ name }) => name),
    source: onlyChild(source, folder),
    layout: onlyChild(element.required('layout'), folder),
    lifetime: lifetimeOf(element),
    range: range && [range[0].name, range[1].name],
    settings: [...element.within('settings'), ...source.within('settings')].map(({ name, text }) => [
      name,
      quoteString(text),
    ]),
    database,
    isConfigured: true,
  };
}

/** Those in the files that `dictionaries_config` names, and those in the main file. */
export async function dictionariesOf(
  root: Element,
  folder: string,
  files: ConfigFiles,
): Promise<Map<string, DictionaryDefinition>> {
  const elements = root.all('dictionary');
  for (const { text } of root.all('dictionaries_config'))
    for (const path of await files.matching(folder, text))
      elements.push(...((await files.element(path))?.all('dictionary') ?? []));
  const definitions = new Map<string, DictionaryDefinition>();
  for (const element of elements) {
    const [name, definition] = [
      element.required('name').text,
      definitionOf(element, root.string('default_database') ?? 'default', folder),
    ];
    if (definitions.has(name)) element.invalid(`${name} is there twice`);
    element.reading(() => fieldsIn(name, definition, layoutOf(name, definition)));
    definitions.set(name, definition);
  }
  return definitions;
}

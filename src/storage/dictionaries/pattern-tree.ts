/** The nodes of a regexp_tree, from a table's rows or from YAML. */
import type { DictionaryShape } from '../../functions/dictionaries/access.ts';
import { hasReferences, type PatternNode } from '../../functions/dictionaries/patterns.ts';
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { compileRegex } from '../../runtime/regex/engines.ts';
import { parseStructure } from '../../runtime/types/parse-type.ts';
import { cellReader, textReader } from '../outside/cells.ts';
import type { TableContext } from '../table-functions/definition.ts';

export const PATTERN_FIELDS = parseStructure(
  'id UInt64, parent_id UInt64, regexp String, keys Array(String), values Array(String)',
);

export type PatternRow = readonly [
  id: bigint,
  parent: bigint,
  pattern: string,
  keys: readonly string[],
  values: readonly string[],
];

export function patternTree(
  rows: readonly PatternRow[],
  { name, attributes }: DictionaryShape,
  { outside: settings, query }: Pick<TableContext, 'outside' | 'query'>,
): PatternNode[] {
  const invalid = (problem: string) => fail('INCORRECT_DICTIONARY_DEFINITION', `In dictionary ${name}, ${problem}`);
  const flags = `(?${settings.regexp_dict_flag_case_insensitive ? 'i' : ''}${settings.regexp_dict_flag_dotall ? 's' : '-s'})`;
  const readers = attributes.map((attribute) =>
    cellReader(attribute, `dictionary ${name}`, textReader(attribute, query)),
  );
  const sorted = rows.toSorted(([a], [b]) => Number(a - b));
  const children = new Map<bigint, PatternNode[]>([[0n, []]]);
  for (const [id] of sorted) children.set(id, children.has(id) ? invalid(`the id ${id} is 0 or is used twice`) : []);
  for (const [id, parent, text, keys, values] of sorted) {
    const { groupCount } = compileRegex(flags + text, 'INCORRECT_DICTIONARY_DEFINITION');
    if (keys.length !== values.length) invalid(`node ${id} does not have as many values as keys`);
    const own = attributes.map((attribute) => values[keys.indexOf(encodeUtf8(attribute.name))]);
    for (const [i, value] of own.entries()) if (value !== undefined && !hasReferences(value)) readers[i](value);
    for (const [, group] of own.join(' ').matchAll(/[\\$](\d)/g))
      if (Number(group) > groupCount) invalid(`the pattern ${decodeUtf8(text)} has no group ${group}`);
    (children.get(parent) ?? invalid(`node ${id} has the parent ${parent}, which is not there`)).push({
      pattern: flags + text,
      values: own,
      children: children.get(id) ?? [],
    });
  }
  const count = (nodes: readonly PatternNode[]): number =>
    nodes.reduce((sum, node) => sum + 1 + count(node.children), 0);
  const roots = children.get(0n) ?? [];
  return count(roots) === rows.length ? roots : invalid('a node is among its own parents');
}

/** A node is a mapping with the pattern under `key`, a text for each attribute, and under any name a list of children. */
export async function yamlPatterns(path: string, bytes: Uint8Array, key: string): Promise<PatternRow[]> {
  const invalid = (problem: string) => fail('CANNOT_PARSE_YAML', `${path} ${problem}`);
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
  if (text.includes('\ufffd')) invalid('is not text in UTF-8');
  const documents = (await import('yaml')).parseAllDocuments(text, { schema: 'failsafe' });
  const rows: PatternRow[] = [];
  const add = (node: unknown, parent: bigint, depth: number): void => {
    if (depth > 1000) invalid('has a node within itself');
    if (Array.isArray(node)) {
      for (const item of node) add(item, parent, depth + 1);
      return;
    }
    const entries = node instanceof Map ? [...(node as Map<string, unknown>)] : [];
    const texts = entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string');
    const pattern = texts.find(([name]) => name === key)?.[1] ?? invalid(`has a node without ${key}`);
    const id = BigInt(rows.length + 1);
    rows.push([
      id,
      parent,
      encodeUtf8(pattern),
      texts.map(([name]) => encodeUtf8(name)),
      texts.map(([, value]) => encodeUtf8(value)),
    ]);
    for (const [, value] of entries) if (value && typeof value === 'object') add(value, id, depth + 1);
  };
  for (const document of documents) {
    const [error] = document.errors;
    if (error) invalid(`is not well-formed YAML (line ${error.linePos?.[0].line}: ${error.code})`);
    add(document.toJS({ mapAsMap: true }) || [], 0n, 0);
  }
  // As a file is while it is written.
  return rows.length > 0 ? rows : invalid('has no patterns');
}

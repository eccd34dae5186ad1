/** ClickHouse's two ways of writing a configuration. In YAML, a list repeats its key, and `@name` is an attribute. */
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { LineCounter, parseDocument } from 'yaml';
import { fail } from '../../runtime/errors.ts';
import { Element } from './element.ts';

type XmlNode = { readonly [name: string]: unknown };

const PREFIX = '@';
/** Before every name, so that the parser takes none for a property that objects have. */
const GUARD = '_';

const placeOf = (parent: string | undefined, name: string): string =>
  parent === undefined ? '' : parent === '' ? name : `${parent}.${name}`;

function fromXml(node: XmlNode, parent?: string): Element {
  const key = Object.keys(node).find((name) => name !== ':@') ?? '';
  const name = key.slice(key.indexOf(':') + 1);
  const [place, content] = [placeOf(parent, name), node[key] as XmlNode[]];
  const text = content.map((child) => child['#text'] ?? '').join('');
  const children = content.filter((child) => !('#text' in child)).map((child) => fromXml(child, place));
  const attributes = Object.entries(node[':@'] ?? {}).map(
    ([attribute, value]) => [attribute.slice(PREFIX.length), String(value)] as const,
  );
  return new Element(place, name, text.trim(), children, new Map(attributes));
}

function parseXml(path: string, text: string): Element {
  if (/<!DOCTYPE/i.test(text)) fail('CANNOT_LOAD_CONFIG', `${path} has a DOCTYPE, which a configuration may not`);
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) fail('CANNOT_LOAD_CONFIG', `${path} is not well-formed XML (line ${verdict.err.line})`);
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: PREFIX,
    ignoreDeclaration: true,
    ignorePiTags: true,
    parseTagValue: false,
    trimValues: false,
    htmlEntities: true,
    transformTagName: (name) => (name.startsWith(`${GUARD}:`) ? name : `${GUARD}:${name}`),
  });
  const roots = (parser.parse(text) as XmlNode[]).filter((node) => !('#text' in node));
  return roots.length === 1 ? fromXml(roots[0]) : fail('CANNOT_LOAD_CONFIG', `${path} must have one root element`);
}

function fromYaml(name: string, value: unknown, parent?: string): Element[] {
  if (Array.isArray(value)) return value.flatMap((item) => fromYaml(name, item, parent));
  const place = placeOf(parent, name);
  if (!(value instanceof Map)) return [new Element(place, name, String(value ?? ''))];
  const entries = [...value].map(([key, item]) => [String(key), item] as const);
  const attributes = entries.flatMap(([key, item]) =>
    key.startsWith(PREFIX) ? [[key.slice(PREFIX.length), String(item)] as const] : [],
  );
  const children = entries.flatMap(([key, item]) =>
    key.startsWith(PREFIX) || key === '#text' ? [] : fromYaml(key, item, place),
  );
  return [new Element(place, name, String(value.get('#text') ?? ''), children, new Map(attributes))];
}

function parseYaml(path: string, text: string): Element {
  const lineCounter = new LineCounter();
  // Every value is text, so that a password such as 0123 stays as it was written.
  const document = parseDocument(text, { schema: 'failsafe', lineCounter, prettyErrors: false });
  const [error] = document.errors;
  if (error)
    fail(
      'CANNOT_LOAD_CONFIG',
      `${path} is not well-formed YAML (line ${lineCounter.linePos(error.pos[0]).line}: ${error.code})`,
    );
  const top: unknown = document.toJS({ mapAsMap: true }) || new Map();
  if (!(top instanceof Map)) return fail('CANNOT_LOAD_CONFIG', `${path} must be a mapping of names to values`);
  return fromYaml('clickhouse', top.size === 1 ? (top.get('clickhouse') ?? top) : top)[0];
}

export function parseConfiguration(path: string, text: string): Element {
  return /\.ya?ml$/i.test(path) ? parseYaml(path, text) : parseXml(path, text);
}

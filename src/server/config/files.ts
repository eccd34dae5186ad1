/** Reading a configuration file, with those in the folder beside it that amend it. */

import { readdir, readFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { fail, MillraceError } from '../../runtime/errors.ts';
import { errorCode } from '../../storage/durable/files.ts';
import { matchFiles } from '../../storage/objects/files/glob.ts';
import { Element } from './element.ts';
import { parseConfiguration } from './syntax.ts';

/** Attributes that say how an element is read or merged. The others tell elements of one name apart. */
const DIRECTIVES = /^(replace|remove|from_env|hide_in_preprocessed|overridable|optional)$/;

const MOST_PATTERNS = 1000;

const identityOf = ({ name, attributes }: Element): string =>
  JSON.stringify([name, [...attributes].filter(([attribute]) => !DIRECTIVES.test(attribute)).sort()]);

/** Each child of the amendment goes to the first child like it that has had none yet, or else is added. */
export function merged(base: Element, amendment: Element): Element {
  const children: (Element | undefined)[] = [...base.children];
  const taken = new Set<number>();
  for (const child of amendment.children) {
    const at = base.children.findIndex((other, i) => !taken.has(i) && identityOf(other) === identityOf(child));
    const blank = new Element(child.place, child.name);
    const start = at < 0 || child.attributes.has('replace') ? blank : base.children[at];
    children[at < 0 ? children.length : at] = child.attributes.has('remove') ? undefined : merged(start, child);
    taken.add(at);
  }
  const text = amendment.children.length > 0 ? amendment.text || base.text : amendment.text;
  return new Element(
    base.place,
    base.name,
    text,
    children.filter((child) => child !== undefined),
    amendment.attributes,
  );
}

function substituted(element: Element): Element {
  const { place, name, attributes } = element;
  for (const unsupported of ['incl', 'from_zk', 'encrypted_by']) {
    if (attributes.has(unsupported) && !(unsupported === 'incl' && attributes.has('optional')))
      element.invalid(`has ${unsupported}, which is not supported`);
  }
  const variable = attributes.get('from_env');
  const text = (variable && process.env[variable]) || element.text;
  if (variable && !text)
    element.invalid(`comes from the environment variable ${variable}, which is not set or is empty`);
  return new Element(place, name, text, element.children.map(substituted), attributes);
}

/** In the encoding that its byte-order mark or its XML declaration names, or else in UTF-8. */
function decoded(bytes: Buffer): string {
  const head = bytes.toString('latin1', 0, 200);
  const marked = head.startsWith('\xff\xfe') ? 'utf-16le' : head.startsWith('\xfe\xff') ? 'utf-16be' : undefined;
  const declared = /^<\?xml[^>]*\sencoding=["'](?!utf)([\w-]+)/i.exec(head)?.[1];
  return new TextDecoder(marked ?? declared ?? 'utf-8', { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
}

/** Notes what it reads, so that a change to any of it can be noticed. */
export class ConfigFiles {
  readonly #probes: (() => Promise<string>)[] = [];
  readonly #seen: string[] = [];

  /** Undefined if there is no such file. */
  async bytes(path: string): Promise<Buffer | undefined> {
    const read = () => readFile(path).catch((error: Error) => error);
    const digest = (found: Buffer | Error) =>
      found instanceof Error ? String(errorCode(found)) : found.toString('latin1');
    const found = await read();
    this.#watch(digest(found), async () => digest(await read()));
    if (!(found instanceof Error)) return found;
    return errorCode(found) === 'ENOENT'
      ? undefined
      : fail('CANNOT_LOAD_CONFIG', `Cannot read ${path}: ${found.message}`);
  }

  async required(path: string): Promise<Buffer> {
    return (await this.bytes(path)) ?? fail('CANNOT_LOAD_CONFIG', `There is no file ${path}`);
  }

  async element(path: string): Promise<Element | undefined> {
    const bytes = await this.bytes(path);
    // As a file is while an editor writes it.
    if (bytes?.length === 0) fail('CANNOT_LOAD_CONFIG', `${path} is empty`);
    try {
      return bytes && substituted(parseConfiguration(path, decoded(bytes)));
    } catch (error) {
      if (error instanceof MillraceError) throw error;
      const isEncoding = errorCode(error) === 'ERR_ENCODING_INVALID_ENCODED_DATA';
      return fail(
        'CANNOT_LOAD_CONFIG',
        `${path} ${isEncoding ? 'is not text in UTF-8' : 'cannot be read as a configuration'}`,
      );
    }
  }

  /** The base, amended by the files of `NAME.d` beside the path, in the order of their names. */
  async amended(base: Element, path: string): Promise<Element> {
    const { dir, name } = parse(path);
    const folder = join(dir, `${name}.d`);
    const list = async () => {
      const names = await readdir(folder).catch((error) =>
        errorCode(error) === 'ENOENT' ? [] : fail('CANNOT_LOAD_CONFIG', `Cannot read ${folder}: ${error.message}`),
      );
      return names.filter((file) => /^[^.].*\.(xml|conf|ya?ml)$/i.test(file)).sort();
    };
    const names = await list();
    this.#watch(names.join('/'), async () => (await list().catch(() => [])).join('/'));
    let whole = base;
    for (const file of names) {
      const amendment = await this.element(join(folder, file));
      if (amendment) whole = merged(whole, amendment);
    }
    return whole;
  }

  /** The files that a pattern stands for. */
  async matching(folder: string, pattern: string): Promise<string[]> {
    const list = async () => (await matchFiles(folder, pattern, MOST_PATTERNS)).map(({ path }) => path);
    const paths = await list();
    this.#watch(paths.join('\0'), async () => (await list().catch(() => [])).join('\0'));
    return paths;
  }

  async haveChanged(): Promise<boolean> {
    const now = await Promise.all(this.#probes.map((probe) => probe()));
    return now.some((state, i) => state !== this.#seen[i]);
  }

  #watch(state: string, probe: () => Promise<string>): void {
    this.#seen.push(state);
    this.#probes.push(probe);
  }
}
